import path from "node:path";
import { isAnnotatedAs } from "../../../runtime/decorators/stereotypes.js";
import * as messages from "../../messages/beans.js";
import type { AnnotationUse, TypeDeclaration, Value } from "../../model/declarations.js";
import type { FileModel, Model } from "../../model/model.js";
import type { Place } from "../../model/place.js";
import { fullName, selfType } from "../../model/type-index.js";
import { constantOf, itemsOf, option, referencesOf, stringOf, stringsOf, useOf, usesOf } from "../../model/values.js";
import { typePattern } from "../../pointcut/type-pattern.js";
import type { Linker } from "../linker.js";

type Filter = (type: TypeDeclaration) => boolean;

export const isRoot = (type: TypeDeclaration): boolean => !!useOf(type, "Application");
export const isComponent = ({ decorators }: Model, type: TypeDeclaration): boolean =>
  !!useOf(type, ...decorators.stereotypes);

export function classesIn({ types }: Linker, file: FileModel): TypeDeclaration[] {
  return file.classes.flatMap((key) => types.get(key) ?? []);
}

function filterOf({ types, report }: Linker, value: Value, at: Place): Filter {
  const [annotation] = referencesOf(option(value, "annotation"));
  if (annotation) return (type) => type.annotations.some(({ key }) => isAnnotatedAs(key, annotation));
  const [supertype] = referencesOf(option(value, "assignableTo"));
  if (supertype) return (type) => types.isSubtype(type.key, supertype);
  const regex = option(value, "regex");
  const pattern = stringOf(option(value, "pattern"));
  let problem = "It needs one of annotation, assignableTo, regex and pattern.";
  if (regex) {
    try {
      const expression =
        regex.kind === "regex" ? new RegExp(regex.source, regex.flags) : new RegExp(`^(?:${stringOf(regex)})$`);
      return (type) => fullName(type).search(expression) >= 0;
    } catch (error) {
      problem = (error as Error).message;
    }
  } else if (pattern !== undefined) {
    const compiled = typePattern(types, pattern);
    if ("matches" in compiled) return (type) => compiled.matches(selfType(type));
    problem = compiled.problem;
  }
  report(messages.invalidScanFilter({ at, problem }));
  return () => false;
}

/** The files that one entry of a scan covers, each with its path below the scanned folder. */
function filesUnder(linker: Linker, holder: TypeDeclaration, where: string): [FileModel, string][] {
  const { model, files } = linker;
  const library = files.get(holder.at.file)?.library;
  const own = model.files.filter((file) => file.library === library);
  if (/^\.\.?(\/|$)/.test(where)) {
    const folder = path.posix.join(path.posix.dirname(holder.at.file), where, "/").replace(/^\.\/$/, "");
    return own.filter((file) => file.path.startsWith(folder)).map((file) => [file, file.path.slice(folder.length)]);
  }
  const wanted = `${where.replaceAll("/", ".")}.`;
  const inPackage = own.flatMap((file): [FileModel, string][] => {
    const { folders } = file;
    const depth = folders.findIndex((_, index) => `${folders.slice(0, index + 1).join(".")}.` === wanted);
    return depth < 0 ? [] : [[file, [...folders.slice(depth + 1), path.posix.basename(file.path)].join("/")]];
  });
  if (inPackage.length > 0) return inPackage;
  return (model.libraryScans.get(where) ?? []).flatMap((file) =>
    files.has(file) ? [[files.get(file)!, path.posix.basename(file)]] : [],
  );
}

/** What to scan: entries as `@ComponentScan` takes them, relative to the class that asks. */
export interface ScanRequest {
  readonly holder: TypeDeclaration;
  readonly where: readonly string[];
  /** The options object with the filters, if there is one. */
  readonly options?: Value;
  readonly at: Place;
}

function scanRequestOf(holder: TypeDeclaration, { args: [argument], at }: AnnotationUse): ScanRequest {
  const where = stringsOf(argument?.kind === "object" ? option(argument, "basePackages") : argument);
  return { holder, where: where.length > 0 ? where : ["."], options: argument, at };
}

/** A root without `@ComponentScan` scans its own folder. */
export function scanRequestsOf(holder: TypeDeclaration): ScanRequest[] {
  const requests = usesOf(holder, "ComponentScan").map((use) => scanRequestOf(holder, use));
  return requests.length === 0 && isRoot(holder) ? [{ holder, where: ["."], at: holder.at }] : requests;
}

/** The classes that a scan finds for `root`. It skips test files and the files of other roots, but covers the root's own. */
export function componentScan(
  linker: Linker,
  root: TypeDeclaration,
  request: ScanRequest,
  only?: Filter,
): TypeDeclaration[] {
  const { holder, options, at } = request;
  const filters = (name: string): Filter[] =>
    itemsOf(option(options, name)).map((value) => filterOf(linker, value, at));
  const hasStereotype: Filter = (type) => isComponent(linker.model, type);
  const includes = only
    ? [only]
    : [
        ...filters("includeFilters"),
        ...(constantOf(option(options, "useDefaultFilters")) === false ? [] : [hasStereotype]),
      ];
  const excludes = filters("excludeFilters");
  const covered = new Set<FileModel>(holder === root ? [linker.files.get(root.at.file)!] : []);
  for (const where of request.where) {
    const found = filesUnder(linker, holder, where);
    if (found.length === 0) linker.report(messages.emptyScan({ at, where }));
    for (const [file, below] of found) {
      if (!linker.isTest(below) && !classesIn(linker, file).some(isRoot)) covered.add(file);
    }
  }
  return linker.model.files
    .filter((file) => covered.has(file))
    .flatMap((file) => classesIn(linker, file))
    .filter((type) => !isRoot(type) && !type.abstract && (hasStereotype(type) || type.source))
    .filter((type) => includes.some((filter) => filter(type)) && !excludes.some((filter) => filter(type)));
}
