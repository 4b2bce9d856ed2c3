// A program can hold two versions of a package. Their types have different keys, as they are different types.
import type TS from "typescript";
import type { TypeDeclaration } from "../model/declarations.js";
import { groupBy } from "../model/group-by.js";
import type { TypeKey } from "../model/types.js";
import { keyOfSymbol, mainDeclarationOf } from "./identity.js";
import { installedPackage, slashed, withoutExtension, type Package } from "./layout.js";
import { withKeysReplaced } from "./libraries/moved-types.js";
import { isPublic, type Scanner } from "./scanner.js";

/** A key without its package's name and version: the file and the type's name. */
const withinPackage = ({ key, module }: TypeDeclaration): string => key.slice(key.indexOf("/", module!.length) + 1);

/** The package that a declared type comes from, if the program holds several versions of it. */
function copyOf(scanner: Scanner, key: TypeKey): Package | undefined {
  const symbol = scanner.symbols.get(key);
  const copy = symbol && scanner.layout.packageOf(mainDeclarationOf(scanner, symbol).getSourceFile().fileName);
  return copy?.version && scanner.layout.versionsOf(copy.name).length > 0 ? copy : undefined;
}

/** Whether a value of one version's type can be used as another's. */
function canStandFor(scanner: Scanner, have: TypeDeclaration, wanted: TypeDeclaration): boolean {
  const { ts, checker, symbols } = scanner;
  const [from, to] = [have, wanted].map(({ key }) => checker.getDeclaredTypeOfSymbol(symbols.get(key)!));
  // The checker refuses two classes for their private members alone, and cannot compare unfilled type parameters.
  if (wanted.kind !== "class" && wanted.typeParameters.length === 0) return checker.isTypeAssignableTo(from!, to!);
  const isRequired = ({ flags, name, valueDeclaration }: TS.Symbol): boolean =>
    !(flags & ts.SymbolFlags.Optional) && !/^(#|__[#@])/.test(name) && isPublic(scanner, valueDeclaration);
  return to!.getProperties().every((property) => !isRequired(property) || from!.getProperty(property.name));
}

/** Gives each type of a package with several versions its `copy`. */
export function relateVersions(scanner: Scanner): void {
  const { declarations } = scanner;
  const namesakes = groupBy(declarations.values(), (type) => {
    const isCopy = type.origin === "package" && type.module !== "weftly" && copyOf(scanner, type.key);
    return isCopy ? [`${type.module} ${withinPackage(type)}`] : [];
  });
  for (const types of namesakes.values()) {
    for (const type of types) {
      const substitutes = types.filter((other) => other !== type && canStandFor(scanner, other, type));
      const copy = { version: copyOf(scanner, type.key)!.version!, substitutes: substitutes.map(({ key }) => key) };
      declarations.set(type.key, { ...type, copy });
    }
  }
}

/** The key that a package's type has here, in the version that is installed for the library in `folder`. */
function keyInstalledFor(scanner: Scanner, folder: string, type: TypeDeclaration): TypeKey | undefined {
  const { program, checker, layout } = scanner;
  const module = type.module!;
  const names = [module, `@types/${module.replace(/^@(.*)\//, "$1__")}`];
  const name = names.find((each) => layout.versionsOf(each).length > 0);
  const version = name && installedPackage(folder, name)?.version;
  if (!version) return undefined;
  const [inPackage, exported] = withinPackage(type).split("#");
  const file = program.getSourceFiles().find(({ fileName }) => {
    const copy = layout.packageOf(fileName);
    return (
      copy.name === name &&
      copy.version === version &&
      withoutExtension(slashed(fileName)) === `${copy.folder}/${inPackage}`
    );
  });
  const symbol = file && checker.resolveName(exported!, file, scanner.ts.SymbolFlags.Type, true);
  return symbol && keyOfSymbol(scanner, checker.getExportSymbolOfSymbol(symbol));
}

/** A library names a package's types by plain keys, but may have been installed with another version than the project. */
export function followInstalledVersions(scanner: Scanner): void {
  const { declarations, libraries, layout, wantMembers } = scanner;
  const loaded = [...libraries.modules.values()].flatMap((module) => module ?? []);
  const byFolder = groupBy(loaded, ({ fileName }) => [layout.packageOf(fileName).folder]);
  for (const [folder, modules] of byFolder) {
    const types = modules.flatMap((module) => module.types);
    const foreign = new Map(types.filter(({ origin }) => origin === "package").map((type) => [type.key, type]));
    const replaced = new Map<TypeKey, TypeKey>();
    for (const type of foreign.values()) {
      const key = keyInstalledFor(scanner, folder, type);
      // The library's own code asks for a bean by the key that it was compiled with, which must keep matching.
      const isCompiledIn = (): boolean =>
        modules.some(({ calls }) => JSON.stringify(calls).includes(JSON.stringify(type.key)));
      if (key && key !== type.key && !isCompiledIn()) replaced.set(type.key, key);
    }
    if (replaced.size === 0) continue;
    for (const key of replaced.values()) wantMembers.add(key);
    for (const { key, origin } of types)
      if (origin === "project") declarations.set(key, withKeysReplaced(declarations.get(key)!, replaced));
  }
}
