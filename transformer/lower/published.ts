// The classes of a library that an application's table may have to name.
import type { AnnotationUse, TypeDeclaration, Value } from "../model/declarations.js";
import { classesIn } from "../model/described.js";
import type { FileModel, Model } from "../model/model.js";
import { memberKeysOf } from "../model/object-types.js";
import { settingsClassesOf } from "../model/settings.js";
import type { TypeIndex } from "../model/type-index.js";
import type { TypeKey } from "../model/types.js";
import { erasedUsesOf, option, partsOf, referencesOf, useOf } from "../model/values.js";

export interface Publication {
  readonly classes: readonly TypeDeclaration[];
  /** For each entry point: the classes that it lists. */
  readonly lists: ReadonlyMap<string, readonly TypeKey[]>;
}

const isErased = ({ origin }: AnnotationUse): boolean => origin !== "foreign";
const classesAmong = (values: readonly Value[]): TypeKey[] => referencesOf(...values.flatMap(partsOf));

/** What a table may name along with a class: its conditions, events, errors, settings and a selector's choices. */
function namedBy(type: TypeDeclaration): TypeKey[] {
  const { methods = [] } = type.members ?? {};
  const marked = methods.filter((method) => method.annotations.some(isErased) || method.name === "onApplicationEvent");
  return [
    ...classesAmong(erasedUsesOf(type).flatMap(({ args }) => args)),
    ...marked.flatMap(({ parameters }) => parameters.flatMap((parameter) => memberKeysOf(parameter.type))),
    ...methods.flatMap(({ body }) => body?.offers ?? []),
    ...classesIn(...methods.flatMap(({ described = {} }) => Object.values(described))),
    ...settingsClassesOf(type),
  ];
}

/** The classes that are decorated or given to the container, and all that those lead to. */
function wantedKeys(types: TypeIndex, files: readonly FileModel[], own: readonly TypeDeclaration[]): Set<TypeKey> {
  // An include filter can make a bean of any class.
  const filters = own.some((type) => option(useOf(type, "ComponentScan")?.args[0], "includeFilters"));
  const registrations = files.flatMap(({ calls }) => calls).filter(({ name }) => name === "registerBeanDefinition");
  const keys = new Set([
    ...own.filter((type) => filters || erasedUsesOf(type).length > 0).map(({ key }) => key),
    ...classesAmong(registrations.flatMap(({ args }) => args.map(({ value }) => value))),
  ]);
  // A set's iterator also visits what is added on the way.
  for (const key of keys) {
    for (const { key: above } of types.superclasses({ kind: "named", key, args: [] })) {
      const type = types.get(above);
      if (type?.origin === "project") for (const named of namedBy(type)) keys.add(named);
    }
  }
  return keys;
}

function loadedBy(files: ReadonlyMap<string, FileModel>, start: string): Set<string> {
  const loaded = new Set([start]);
  for (const path of loaded) for (const { file } of files.get(path)?.imports ?? []) loaded.add(file);
  return loaded;
}

/** How deep an entry point's folder lies, if it holds the file. A file that none loads goes with the deepest. */
function depthAbove(entry: string, file: string): number {
  const folder = entry.slice(0, entry.lastIndexOf("/") + 1);
  return file.startsWith(folder) ? folder.length : -1;
}

export function publicationOf(model: Model, testFiles: ReadonlySet<string>): Publication {
  if (!model.emitsDeclarations) return { classes: [], lists: new Map() };
  const { types } = model;
  const declarationsIn = (file: FileModel): TypeDeclaration[] => file.classes.flatMap((key) => types.get(key) ?? []);
  const startsApplication = (file: FileModel): boolean =>
    file.calls.some(({ name, onLoad }) => name === "createContext" && onLoad);
  const shipped = model.files.filter(
    (file) =>
      !file.library &&
      !testFiles.has(file.path) &&
      !startsApplication(file) &&
      !declarationsIn(file).some((type) => useOf(type, "Application")),
  );
  const files = new Map(shipped.map((file) => [file.path, file]));
  const own = shipped.flatMap(declarationsIn);
  const keys = wantedKeys(types, shipped, own);
  const classes = own.filter(({ key, source }) => keys.has(key) && source);

  const entries = model.entryPoints.filter((path) => files.has(path));
  const loaded = new Map(entries.map((entry) => [entry, loadedBy(files, entry)]));
  const belongsTo = (entry: string, file: string): boolean => {
    if (loaded.get(entry)!.has(file)) return true;
    // What only another entry point loads may need optional packages. What needs this one's classes cannot load first.
    if (entries.some((other) => loaded.get(other)!.has(file))) return false;
    if (depthAbove(entry, file) < Math.max(...entries.map((other) => depthAbove(other, file)))) return false;
    return files.get(entry)!.classes.length === 0 || !loadedBy(files, file).has(entry);
  };
  const listOf = (entry: string): TypeKey[] =>
    classes.filter(({ at }) => belongsTo(entry, at.file)).map(({ key }) => key);
  return {
    classes,
    lists: new Map(entries.map((entry) => [entry, listOf(entry)] as const).filter(([, list]) => list.length > 0)),
  };
}
