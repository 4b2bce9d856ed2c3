// A type's key holds its file. A library may have been built before another package moved a type to a new file,
// which is no breaking change for that package. What the library says of the old key is then said of the new one.
import * as messages from "../../messages/libraries.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import type { Call } from "../../model/model.js";
import type { TypeKey } from "../../model/types.js";
import type { Scanner } from "../scanner.js";

const nameInPackage = ({ module, key }: TypeDeclaration): string => module + key.slice(key.lastIndexOf("#"));

/** Whether the package has another type of this name, in a file that the program holds or where `old` lay. */
function hasNamesake(
  { ts, program, layout, symbols, libraries }: Scanner,
  old: TypeDeclaration,
  key: TypeKey,
): boolean {
  const home =
    symbols.get(key)?.declarations?.[0]?.getSourceFile().fileName ??
    [...libraries.modules.values()].find((module) => module && key.startsWith(`${module.id}#`))?.fileName;
  if (!home) return true;
  const { name, folder } = layout.packageOf(home);
  const oldFile = folder + old.key.slice(old.module!.length, old.key.lastIndexOf("#"));
  const files = new Set([
    ...program.getSourceFiles().flatMap(({ fileName }) => (layout.packageOf(fileName).name === name ? fileName : [])),
    ...["ts", "mts", "cts"].map((extension) => `${oldFile}.d.${extension}`),
  ]);
  files.delete(home);
  const word = old.name.replaceAll("$", "\\$");
  const declares = new RegExp(`\\b(class|interface|enum|const) ${word}\\b|\\btype ${word}\\s*[=<]`);
  return [...files].some((file) => declares.test(program.getSourceFile(file)?.text ?? ts.sys.readFile(file) ?? ""));
}

/** Old keys, and the types that they now stand for. */
function movedTypes(scanner: Scanner): Map<TypeKey, TypeDeclaration> {
  const { declarations, libraries } = scanner;
  const moved = new Map<TypeKey, TypeDeclaration>();
  const unknown = [...libraries.hearsay.values()].filter(({ key, module }) => module && !declarations.has(key));
  if (unknown.length === 0) return moved;
  const foreign = [...declarations.values()].filter(({ module }) => module);
  const byName = new Map(foreign.map((type) => [nameInPackage(type), type]));
  for (const old of unknown) {
    const now = old.key.endsWith("#default") ? undefined : byName.get(nameInPackage(old));
    if (now && !hasNamesake(scanner, old, now.key)) moved.set(old.key, now);
  }
  return moved;
}

/** The types whose keys the library's own code holds for a call. A class is also known by its object. */
function compiledInto({ name, typeArguments, args }: Call): string {
  return JSON.stringify([typeArguments, name === "publishEvent" ? args[0]?.type : undefined]);
}

/** A copy of a piece of the model, with other keys in the place of some. */
export function withKeysReplaced<Data>(data: Data, replaced: ReadonlyMap<unknown, TypeKey>): Data {
  return JSON.parse(JSON.stringify(data), (_, value: unknown) => replaced.get(value) ?? value) as Data;
}

export function followMovedTypes(scanner: Scanner): void {
  const { declarations, libraries, report } = scanner;
  const moved = movedTypes(scanner);
  if (moved.size === 0) return;
  const newKeys = new Map([...moved].map(([old, { key }]) => [old, key]));
  const followed = <Data>(data: Data): Data => withKeysReplaced(data, newKeys);

  for (const [key, type] of declarations) if (type.origin === "library") declarations.set(key, followed(type));
  for (const type of [...libraries.hearsay.values()]) {
    libraries.hearsay.delete(type.key);
    const key = moved.get(type.key)?.key ?? type.key;
    if (!libraries.hearsay.get(key)?.members) libraries.hearsay.set(key, followed(type));
  }
  for (const [fileName, module] of libraries.modules) {
    if (!module) continue;
    for (const call of module.calls) {
      const [, type] = [...moved].find(([old]) => compiledInto(call).includes(JSON.stringify(old))) ?? [];
      if (!type || (type.kind === "class" && call.typeArguments.length === 0)) continue;
      const names = { library: module.library, name: type.name, module: type.module!, call: call.name };
      report(messages.libraryOutdated({ at: call.at, ...names }));
    }
    libraries.modules.set(fileName, { ...module, calls: followed(module.calls) });
  }
}
