// Reads the files that each @ImportResource names.
import path from "node:path";
import type { BeanEntry, Statement, Text, ValueEntry } from "../../../../runtime/xml/entries.js";
import { fail, reporting } from "../../../../runtime/xml/problem.js";
import { readBeanFile } from "../../../../runtime/xml/read/bean-file.js";
import type { XmlElement } from "../../../../runtime/xml/read/elements.js";
import { exists, findFiles, readProperties, requireFiles, type FileSpace } from "../../../../runtime/xml/read/files.js";
import { UnknownNamespaceError, type NamespaceHandler } from "../../../../runtime/xml/read/namespace-handler.js";
import type { Reading } from "../../../../runtime/xml/read/xml-file.js";
import type { AnnotationUse } from "../../../model/declarations.js";
import type { FileModel } from "../../../model/model.js";
import type { TypeIndex } from "../../../model/type-index.js";
import { entriesOf, option, stringsOf, usesOf } from "../../../model/values.js";
import { slashed } from "../../../scan/layout.js";
import type { Scanner } from "../../../scan/scanner.js";
import type { BeanFileImport, BeanFiles, ImportProblem } from "../bean-files.js";
import { findingOf } from "../messages.js";
import { classCatalogue } from "./catalogue.js";
import { loadHandler } from "./handlers.js";

const isKnownNow = ({ text }: Text): boolean => !text.includes("${") && !/^file:/i.test(text);

function refuseOpenLocation(location: Text, settings = false): string {
  if (settings && /^file:/i.test(location.text)) {
    const fix = "Use <context:property-placeholder>, which reads at start-up, or a path among the sources.";
    fail("wrong-route", location.at, `The values of ${location.text} would be compiled into the program.`, fix);
  }
  if (!location.text.includes("${")) return location.text;
  fail(
    "wrong-route",
    location.at,
    `The build reads this file, but ${location.text} has a value only at run time.`,
    "Write a <beans profile> for each case, or load the file with createXmlContext.",
  );
}

/** Files for placeholders are read at start-up. The build checks those that it can see, and says where they are. */
function withLocatedFiles(reading: Reading, statement: Statement): Statement {
  if (statement.kind !== "placeholders") return statement;
  const { space } = reading;
  const { placeholders } = statement;
  const { from, ignoreMissing, encoding } = placeholders;
  const locations = placeholders.locations.map((location): Text => {
    const check = (): string[] => {
      const files = (ignoreMissing ? findFiles : requireFiles)(space, location, from);
      for (const file of files)
        if (!ignoreMissing || exists(space, file)) readProperties(space, file, location.at, encoding);
      return files;
    };
    const found = isKnownNow(location)
      ? reporting((problem) => reading.report(problem, statement.when), check)
      : undefined;
    if (/^(\$\{|[a-z]+\*?:)/i.test(location.text) || (path.isAbsolute(location.text) && !found)) return location;
    const file = found?.length === 1 && !location.text.includes("*") ? found[0]! : path.resolve(from, location.text);
    if (file === path.resolve(location.text) && path.isAbsolute(location.text)) return location;
    return { ...location, text: `classpath:${path.relative(space.classpath[0]!, file).replaceAll(path.sep, "/")}` };
  });
  return { ...statement, placeholders: { ...placeholders, locations, from: "." } };
}

function readImport(
  scanner: Scanner,
  files: readonly FileModel[],
  space: FileSpace,
  use: AnnotationUse,
): Pick<BeanFileImport, "statements" | "problems" | "settingsFiles"> {
  const { at, args } = use;
  const handlers = new Map<string, NamespaceHandler>();
  const settingsFiles: string[] = [];
  const problems: ImportProblem[] = [];
  const reading: Reading = {
    space,
    handlers,
    accepts: () => true,
    expand(location, settings) {
      if (settings) settingsFiles.push(location.text);
      return refuseOpenLocation(location, settings);
    },
    report(problem, when = []) {
      const namespace = problem instanceof UnknownNamespaceError ? problem.namespace : undefined;
      problems.push({ finding: findingOf(problem, at), when, namespace });
    },
    statements: [],
    files: [],
  };
  for (const [uri, value] of entriesOf(option(args[0], "namespaces"))) {
    const declaration = value.kind === "reference" ? scanner.declarations.get(value.key) : undefined;
    reporting(reading.report, () => {
      try {
        if (declaration) handlers.set(uri, loadHandler(scanner, files, declaration));
      } catch (error) {
        fail("handler-failed", at, `The handler for ${uri} cannot be loaded: ${(error as Error).message}`);
      }
    });
  }
  const folder = path.dirname(path.resolve(space.base, at.file));
  for (const text of stringsOf(...args, option(args[0], "locations"))) {
    reporting(reading.report, () => readBeanFile(reading, { text: refuseOpenLocation({ text, at }), at }, folder));
  }
  for (const statement of reading.statements) {
    if (statement.kind === "placeholders")
      settingsFiles.push(...statement.placeholders.locations.map(({ text }) => text));
  }
  return {
    settingsFiles,
    statements: reading.statements.map((statement) => withLocatedFiles(reading, statement)),
    problems,
  };
}

function classNamesIn(bean: BeanEntry): string[] {
  const inValue = (value: ValueEntry | undefined): string[] => {
    if (value?.kind === "bean") return classNamesIn(value.bean);
    const parts = value && ("items" in value ? value.items : "entries" in value ? value.entries.flat() : []);
    return parts?.flatMap(inValue) ?? [];
  };
  const values = [...(bean.args ?? []), ...(bean.properties ?? []), bean].map(({ value }) => value);
  return [...(bean.class ? [bean.class.text] : []), ...values.flatMap(inValue)];
}

function unknownWordsIn(element: XmlElement, types: TypeIndex): string[] {
  const pointcut = element.getAttribute("pointcut") ?? element.getAttribute("expression") ?? "";
  const words = pointcut.slice(0, 10_000).match(/(?<![\w.*@])[A-Z]\w*(?![\w*])/g) ?? [];
  const unknown = words.filter((word) => ![...types.all()].some(({ name }) => name === word));
  return [...unknown, ...element.children.flatMap((child) => unknownWordsIn(child, types))];
}

export function readBeanFiles(scanner: Scanner, files: readonly FileModel[], types: TypeIndex): BeanFiles {
  const { layout } = scanner;
  const space = {
    base: layout.folder,
    classpath: [layout.sourceRoot],
    portable: true,
    onRead: (file: string) => void scanner.inputs.add(slashed(path.resolve(layout.folder, file))),
  };
  const imports = files.flatMap(({ classes, library }) =>
    classes
      .flatMap((key) => types.get(key) ?? [])
      .flatMap((type) => usesOf(type, "ImportResource").map((use) => ({ type, use })))
      .map(({ type, use }): BeanFileImport => {
        const folder = path.resolve(layout.folder, path.dirname(type.at.file), ...type.folders.map(() => ".."));
        const own = library ? { ...space, classpath: [...space.classpath, folder] } : space;
        return { owner: type.key, ...readImport(scanner, files, own, use), isForeign: !!library };
      }),
  );
  const classes = classCatalogue(scanner, types);
  // The rest of the scan should know the classes that come from packages, and the globals that pointcuts name.
  for (const { statements } of imports) {
    for (const statement of statements) {
      if (statement.kind === "bean") classNamesIn(statement.bean).forEach(classes.declarationNamed);
      if (statement.kind === "directive") unknownWordsIn(statement.element, types).forEach(classes.declarationNamed);
    }
  }
  return { imports, classes };
}
