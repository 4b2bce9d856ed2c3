// Reads a context's bean files each time that it starts.
import { allCandidates } from "../../features/collections.js";
import type { Container } from "../../core/container.js";
import { unregister } from "../../core/registry.js";
import type { Definition } from "../../core/table.js";
import { ANY, type Classes, type TypeDescription } from "../descriptions.js";
import type { Statement, Text } from "../entries.js";
import { addPlaceholderFiles } from "../placeholder-files.js";
import { expandIn } from "../placeholders.js";
import { fail, ignore, placeText, reporting, type Report } from "../problem.js";
import type { FileSpace } from "../read/files.js";
import type { NamespaceHandler } from "../read/namespace-handler.js";
import type { Reading } from "../read/xml-file.js";
import { wireRegistration } from "../wire/bean.js";
import { defaultBeanType, typesWantedBy } from "../wire/default-beans.js";
import { placeholderFilesOf, placeholderStatements } from "../wire/placeholders.js";
import { indexNames, Registry } from "../wire/registry.js";
import { beanNamed } from "../wire/names.js";
import type { Surroundings } from "../wire/wired.js";
import { registerDefaultBeans } from "./default-beans.js";
import { definitionOf } from "./definition.js";
import type { OfferedClasses } from "./offered.js";

/** One call of `loadBeanDefinitions`. */
export interface Source {
  readonly space: FileSpace;
  readonly handlers: ReadonlyMap<string, NamespaceHandler>;
  read(reading: Reading): void;
}

const rethrow: Report = (problem) => {
  throw problem;
};

function read(container: Container, { space, handlers, read }: Source, report: Report): Statement[] {
  const reading: Reading = {
    space,
    handlers,
    accepts: (profile) => container.environment.acceptsProfiles(profile),
    expand: ({ text, at }) => expandIn(container, text, placeText(at), false),
    report,
    statements: [],
    files: [],
  };
  reporting(report, () => read(reading));
  return reading.statements;
}

function refuseWoven(statement: Statement): void {
  // Annotations always count, so there is nothing for this one to switch on.
  if (statement.kind !== "directive" || statement.tag === "context:annotation-config") return;
  fail(
    "wrong-route",
    statement.element.at,
    `<${statement.element.qualifiedName}> needs the compiler, so it cannot be read at run time.`,
    "Put it in a file that a root names with @ImportResource.",
    statement.tag.startsWith("aop:") && "To advise beans at run time, declare the classes of weftly/proxy.",
  );
}

/** The types of the beans that the context has from elsewhere are known only by their keys. */
function withOutsiders(container: Container, classes: OfferedClasses): Pick<Surroundings, "classes" | "outside"> {
  const keys = new Map<TypeDescription, readonly string[]>();
  const combined: Classes = {
    find: (name) => classes.find(name),
    typeNamed: (name) => classes.typeNamed(name),
    members: (type) => classes.members(type),
    fits: (have, wanted) => keys.get(have)?.includes(wanted.key) || classes.fits(have, wanted),
  };
  const outside = (name: string): TypeDescription | undefined => {
    // Beans with @ConditionalOnMissingBean are registered after these.
    const isLate = (each: Definition): boolean => each.name === name && !!each.when?.some(({ late }) => late);
    const definition = container.find(name)?.definition ?? container.definitions.find(isLate);
    const key = definition?.types?.[0];
    if (!definition) return defaultBeanType(name);
    if (key === undefined || !/^[^#]+#[^#]+$/.test(key)) return ANY;
    const type: TypeDescription = { kind: "object", key, text: key.slice(key.indexOf("#") + 1) };
    keys.set(type, definition.types!);
    return type;
  };
  return { classes: combined, outside };
}

/** Objects that were handed to the context have no declared type. The offered class that they are of gives them one. */
function typeRegisteredObjects(container: Container, classes: OfferedClasses): void {
  for (const { definition } of container.entries.values()) {
    if (definition.instance && !definition.types?.length)
      definition.types = classes.keysOfObject(definition.instance.value);
  }
  container.changed();
}

/** How many names the last source adds to those before it. What cannot be read yet is reported when the context starts. */
export function countNewBeans(container: Container, sources: readonly Source[]): number {
  const statements = sources.map((source) => read(container, source, ignore));
  const countOf = (all: readonly Statement[][]): number => {
    const names = indexNames(all.flat());
    const registry = new Registry(names, () => true);
    return new Set(names.beans.map((each) => registry.nameOf(each))).size;
  };
  return countOf(statements) - countOf(statements.slice(0, -1));
}

/**
 * Registers the beans of the sources from `first` on. Those before it are read for their parents and names.
 * A `preview` only shows definitions before the start. It passes over faults, which settings or later files may mend.
 */
export function load(
  container: Container,
  sources: readonly Source[],
  classes: OfferedClasses,
  { first = 0, preview = false } = {},
): void {
  const report = preview ? ignore : rethrow;
  const attempt = (work: () => unknown): unknown => reporting(report, work);
  const all = sources.map((source) => read(container, source, report));
  const statements = all.flat();
  const start = all.slice(0, first).flat().length;
  attempt(() => statements.forEach(refuseWoven));
  typeRegisteredObjects(container, classes);
  const names = indexNames(statements);
  const registry = new Registry(names, () => true);
  const space = { base: process.cwd(), classpath: [...new Set(sources.flatMap(({ space }) => space.classpath))] };
  attempt(() => {
    const files = placeholderStatements(statements).map(({ placeholders }) =>
      placeholderFilesOf(registry, placeholders),
    );
    addPlaceholderFiles(container, space, files);
  });

  const around: Surroundings = {
    ...withOutsiders(container, classes),
    registry,
    outsideNames: () => [...container.entries.keys()],
    hasOutsideBeanOf: ({ key }) => allCandidates(container, { type: key }).length > 0,
    expand: ({ text, at }: Text) => expandIn(container, text, placeText(at)),
    report,
    warn: preview ? undefined : (_kind, at, detail) => console.warn(`weftly: ${placeText(at)}: ${detail}`),
  };
  const beans = names.beans
    .filter(({ position }) => position >= start)
    .flatMap((each) => wireRegistration(around, each));
  const outsideAliases = names.aliases.filter(({ alias }) => !registry.find(alias).registration);
  for (const { target, at } of outsideAliases) attempt(() => beanNamed(around, { text: target, at }));
  for (const bean of beans.sort((a, b) => a.position - b.position)) {
    // At the start all files are read together, and a later definition replaces an earlier one.
    if (preview && container.own(bean.name)) unregister(container, bean.name);
    attempt(() => container.register(definitionOf(bean, classes, container.table)));
  }
  for (const { alias } of outsideAliases) container.alias(registry.find(alias).name, alias);
  const wants = beans.flatMap((bean) => [...typesWantedBy(bean), ...(classes.compiled(bean.type.key)?.wants ?? [])]);
  registerDefaultBeans(container, new Set([...classes.wants, ...wants]), space.classpath);
}
