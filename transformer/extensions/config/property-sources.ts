// `@PropertySource`.
import path from "node:path";
import { formatOf } from "../../../runtime/environment/locations.js";
import { isConstructed } from "../../graph/beans.js";
import { conditionText, looksAtBeans } from "../../graph/conditions.js";
import type { Bean, Condition } from "../../graph/graph.js";
import type { ApplicationLinker } from "../../link/linker.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { Place } from "../../model/place.js";
import type { TypeIndex } from "../../model/type-index.js";
import { constantOf, option, stringOf, stringsOf, usesOf } from "../../model/values.js";
import * as messages from "./messages.js";
import { placeholderProblem } from "./placeholders.js";

/** One `@PropertySource`. */
export interface PropertyFiles {
  readonly locations: readonly string[];
  readonly ignoreResourceNotFound?: true;
  readonly encoding?: string;
  readonly format?: string;
  /** For a library's: its name, then the folders in its package where the files may lie. */
  readonly library?: readonly string[];
  /** The bean that names the files, if it has conditions. They are read only if those hold. */
  readonly bean?: string;
  readonly conditions: readonly Condition[];
  readonly at: Place;
}

/** The uses of a decorator on a bean's class and on its superclasses, those of the base class first. */
export function classUses(types: TypeIndex, bean: Bean, name: string): AnnotationUse[] {
  if (!isConstructed(bean) || !bean.exact) return [];
  return types
    .lineage(bean.exact)
    .reverse()
    .flatMap((type) => usesOf(type, name));
}

function checkLocation(
  { model, report, readInput }: ApplicationLinker,
  use: AnnotationUse,
  written: string,
  options: { format?: string; optional: boolean },
): void {
  const { at } = use;
  const location = written.replace(/^optional:/, "");
  const malformed = placeholderProblem(location);
  if (malformed) return report(messages.malformedPlaceholder({ at, problem: malformed }));
  const scheme = /^([a-z][a-z\d+.*-]+):/i.exec(location)?.[1];
  if (scheme && !/^(classpath\*?|file|https?)$/i.test(scheme)) {
    return report(
      messages.invalidLocation({ at, location, problem: "Use a path, file:, classpath:, http: or https:." }),
    );
  }
  if (!options.format && !formatOf(location) && !/[}*]$/.test(location)) {
    const problem = "Its name does not tell its format. End it in .properties, .env, .json or .yaml, or give a format.";
    return report(messages.invalidLocation({ at, location, problem }));
  }
  if (scheme !== "classpath" || options.optional || written !== location || /\$\{|\*/.test(location)) return;
  const file = path.posix.join(model.sourceRoot || ".", location.slice("classpath:".length));
  if (!readInput(file)) report(messages.missingPropertyFile({ at, location, file }));
}

/** None stands for the usual files. */
export function locationsOf({ args: [argument] }: AnnotationUse): string[] {
  return argument?.kind === "object"
    ? stringsOf(option(argument, "value"), option(argument, "location"))
    : stringsOf(argument);
}

function propertyFilesOf(linker: ApplicationLinker, bean: Bean, use: AnnotationUse): PropertyFiles {
  const [argument] = use.args;
  const locations = locationsOf(use);
  const format = stringOf(option(argument, "format"));
  const optional = constantOf(option(argument, "ignoreResourceNotFound")) === true;
  const { library, libraryRoots } = linker.files.get(use.at.file) ?? {};
  // A library's file is looked for at start-up, wherever the package is installed by then.
  for (const location of locations) checkLocation(linker, use, location, { format, optional: optional || !!library });
  const late = bean.conditions.find(looksAtBeans);
  if (late) {
    const problem = `Files are read before ${conditionText(late)} can be decided. Move it to a class without that condition.`;
    linker.report(messages.nothingToBind({ at: use.at, name: use.name, problem }));
  }
  return {
    locations,
    ignoreResourceNotFound: optional || undefined,
    encoding: stringOf(option(argument, "encoding")),
    format,
    library: library === undefined ? undefined : [library, ...(libraryRoots ?? [])],
    bean: bean.conditions.length > 0 ? bean.name : undefined,
    conditions: bean.conditions,
    at: use.at,
  };
}

/** The files that an application names. */
export function propertySourcesOf(linker: ApplicationLinker): PropertyFiles[] {
  return linker.application.beans.flatMap((bean) =>
    classUses(linker.types, bean, "PropertySource").map((use) => propertyFilesOf(linker, bean, use)),
  );
}
