// Names for files and types that are the same in every build, on every machine.
import path from "node:path";
import type TS from "typescript";
import { merged } from "../../runtime/core/merged.js";
import type { TypeDeclaration } from "../model/declarations.js";
import type { Place } from "../model/place.js";
import type { TypeKey } from "../model/types.js";
import { slashed, withoutExtension } from "./layout.js";
import { loadModule } from "./libraries/load.js";
import { placeIn, type Scanner } from "./scanner.js";

export interface FileIdentity {
  /** What the keys of its types start with. */
  readonly id: string;
  /** As in `Place.file`. */
  readonly path: string;
  readonly origin: TypeDeclaration["origin"];
  readonly folders: readonly string[];
  readonly module?: string;
}

function identify(scanner: Scanner, file: TS.SourceFile): FileIdentity {
  const { program, layout } = scanner;
  const relative = layout.relative(file.fileName);
  if (program.isSourceFileDefaultLibrary(file)) return { id: "", path: relative, origin: "global", folders: [] };
  const absolute = path.resolve(layout.folder, relative);
  const { name, folder, version } = layout.packageOf(file.fileName);
  const inPackage = withoutExtension(slashed(path.relative(folder, absolute)));
  if (!file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file)) {
    const below = slashed(path.relative(layout.sourceRoot, path.dirname(absolute)));
    const folders = below.split("/").filter((part) => part && part !== "..");
    return { id: `${name}/${inPackage}`, path: relative, origin: "project", folders };
  }
  const outside = { path: relative, origin: "package", folders: [] } as const;
  if (name === "weftly" && inPackage.startsWith("dist/")) return { ...outside, id: "weftly", module: "weftly" };
  const library = loadModule(scanner, relative);
  if (library) return { ...outside, id: library.id, origin: "library", folders: library.folders, module: name };
  const module = name.replace(/^@types\/(?:(.+)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : ""));
  // The version that the project imports has the plain keys, which are also those that compiled libraries hold.
  const isOtherVersion = layout.versionsOf(name).indexOf(version!) > 0;
  return { ...outside, id: `${module}${isOtherVersion ? `@${version}` : ""}/${inPackage}`, module };
}

export function identityOf(scanner: Scanner, file: TS.SourceFile): FileIdentity {
  let identity = scanner.identities.get(file);
  if (!identity) scanner.identities.set(file, (identity = identify(scanner, file)));
  return identity;
}

export function placeOf(scanner: Scanner, node: TS.Node): Place {
  const file = node.getSourceFile();
  return placeIn(identityOf(scanner, file).path, file, node.getStart(file), node.end);
}

/** The declaration that a symbol is known by, when several merge. */
export function mainDeclarationOf({ ts }: Scanner, symbol: TS.Symbol): TS.Declaration {
  const all = symbol.declarations ?? [];
  return all.find(ts.isClassLike) ?? all.find((node) => !ts.isModuleDeclaration(node)) ?? all[0]!;
}

function ownName(ts: typeof TS, node: TS.Node): string | undefined {
  const { name } = node as TS.NamedDeclaration;
  return name && "text" in name ? name.text : undefined;
}

export function simpleNameOf({ ts }: Scanner, declaration: TS.Declaration): string {
  const own = ownName(ts, declaration);
  if (own) return own;
  if (ts.isClassExpression(declaration)) {
    const holder = ts.findAncestor(
      declaration,
      (node) => ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node),
    );
    return (holder && ownName(ts, holder)) ?? "anonymous";
  }
  // `export default class {}` is named after its file: order-service.ts holds OrderService.
  const base = withoutExtension(path.posix.basename(slashed(declaration.getSourceFile().fileName)));
  return base.replace(/(?:^|[-_. ]+)(.)/gu, (_, letter: string) => letter.toUpperCase());
}

/** The file's identity, adjusted for `declare module` and `declare global`, and the names around a declaration. */
export function homeOf(scanner: Scanner, declaration: TS.Node): FileIdentity & { around: string[] } {
  const { ts } = scanner;
  const file = declaration.getSourceFile();
  const identity = identityOf(scanner, file);
  const around: string[] = [];
  const global = { id: "", path: identity.path, origin: "global", folders: [], around } as const;
  for (let node = declaration.parent; node; node = node.parent) {
    if (ts.isModuleDeclaration(node) && node.flags & ts.NodeFlags.GlobalAugmentation) return global;
    if (ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name)) {
      const module = node.name.text.replace(/^node:/, "");
      if (!module.startsWith(".")) return { ...identity, id: module, origin: "package", folders: [], module, around };
    } else if (!ts.isPropertyAccessExpression(node)) {
      const name = ownName(ts, node);
      if (name) around.unshift(name);
    }
  }
  return ts.isExternalModule(file) || identity.origin === "project" ? merged(identity, { around }) : global;
}

/** A symbol's key. Asking for it puts the symbol into the model. */
export function keyOfSymbol(scanner: Scanner, symbol: TS.Symbol): TypeKey {
  let key = scanner.keys.get(symbol);
  if (key) return key;
  const declaration = mainDeclarationOf(scanner, symbol);
  const { id, origin, around } = homeOf(scanner, declaration);
  const isDefault = symbol.name === "default" && origin !== "package";
  const base = `${id}#${[...around, isDefault ? "default" : simpleNameOf(scanner, declaration)].join(".")}`;
  key = base;
  // Classes in two blocks of one file can share a name.
  for (let count = 2; origin === "project" && scanner.symbols.has(key); count++) key = `${base}~${count}`;
  scanner.keys.set(symbol, key);
  if (!scanner.symbols.has(key)) {
    scanner.symbols.set(key, symbol);
    scanner.undeclared.push(key);
  }
  return key;
}

/** Whether Weftly itself declares the symbol. */
export function isOurs(scanner: Scanner, symbol: TS.Symbol): boolean {
  const declaration = symbol.declarations?.[0];
  return !!declaration && identityOf(scanner, declaration.getSourceFile()).id === "weftly";
}
