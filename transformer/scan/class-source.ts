// Where emitted code can find a class.
import path from "node:path";
import type TS from "typescript";
import type { ClassSource } from "../model/declarations.js";
import { HIDDEN_EXPORT } from "../model/symbols.js";
import type { TypeKey } from "../model/types.js";
import { homeOf, identityOf } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";

function exportedName(scanner: Scanner, symbol: TS.Symbol, declaration: TS.ClassDeclaration): string {
  const { ts, checker } = scanner;
  const flags = ts.getCombinedModifierFlags(declaration);
  if (flags & ts.ModifierFlags.Default) return "default";
  if (flags & ts.ModifierFlags.Export) return symbol.name;
  const module = checker.getSymbolAtLocation(declaration.getSourceFile());
  // Imported as a namespace, a module that is `export = Class` has the class as its default.
  const whole = module?.exports?.get(ts.InternalSymbolName.ExportEquals);
  if (whole && whole.flags & ts.SymbolFlags.Alias && checker.getAliasedSymbol(whole) === symbol) return "default";
  for (const candidate of module?.exports?.values() ?? []) {
    const specifier = candidate.declarations?.find(ts.isExportSpecifier);
    if (!specifier || ts.isTypeOnlyImportOrExportDeclaration(specifier)) continue;
    if (checker.getAliasedSymbol(candidate) === symbol) return candidate.name;
  }
  return HIDDEN_EXPORT + symbol.name;
}

export function classSourceOf(
  scanner: Scanner,
  symbol: TS.Symbol,
  declaration: TS.Declaration,
): ClassSource | undefined {
  const { ts } = scanner;
  const { origin, path: file, around } = homeOf(scanner, declaration);
  if (origin === "global") {
    const isValue = symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Class) && around.length === 0;
    return isValue ? { kind: "global", name: symbol.name } : undefined;
  }
  if (origin !== "project" || !ts.isClassDeclaration(declaration)) return undefined;
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient) return undefined;
  if (ts.isSourceFile(declaration.parent))
    return {
      kind: "project",
      file,
      exported: exportedName(scanner, symbol, declaration),
      local: declaration.name?.text ?? "",
    };
  const name = [...around, symbol.name].join(".");
  return isExportedFromNamespace(ts, declaration) ? { kind: "project", file, exported: name, local: name } : undefined;
}

/** Whether a declaration, and each namespace around it, is exported. */
function isExportedFromNamespace(ts: typeof TS, declaration: TS.Declaration): boolean {
  const { parent } = declaration;
  if (ts.isModuleDeclaration(parent)) return isExportedFromNamespace(ts, parent);
  const flags = ts.getCombinedModifierFlags(declaration);
  if (!(flags & ts.ModifierFlags.Export) || flags & ts.ModifierFlags.Ambient) return false;
  return ts.isSourceFile(parent) || (ts.isModuleBlock(parent) && isExportedFromNamespace(ts, parent.parent));
}

/** Remembers how `name` reaches a class from a package, so that a table can import it the same way. */
export function noteImport(scanner: Scanner, key: TypeKey, name: TS.Node): void {
  const { ts, checker } = scanner;
  if (scanner.imported.has(key)) return;
  const from = identityOf(scanner, name.getSourceFile());
  if (from.origin !== "project") return;
  const route: string[] = [];
  let first = name;
  while (ts.isQualifiedName(first) || ts.isPropertyAccessExpression(first)) {
    route.unshift(ts.isQualifiedName(first) ? first.right.text : first.name.text);
    first = ts.isQualifiedName(first) ? first.left : first.expression;
  }
  let binding = checker.getSymbolAtLocation(first);
  // Follow the project's own re-exports to the import that leaves it.
  while (binding && binding.flags & ts.SymbolFlags.Alias) {
    const node = binding.declarations?.[0];
    const statement = node && ts.findAncestor(node, (n) => ts.isImportDeclaration(n) || ts.isExportDeclaration(n));
    const specifier = (statement as TS.ImportDeclaration | undefined)?.moduleSpecifier;
    const module = specifier && symbolAt(scanner, specifier)?.declarations?.[0];
    if (node && module && ts.isStringLiteral(specifier) && homeOf(scanner, module).origin !== "project") {
      if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node))
        route.unshift((node.propertyName ?? node.name).text);
      if (ts.isImportClause(node)) route.unshift("default");
      const folder = path.posix.dirname(identityOf(scanner, node.getSourceFile()).path);
      const { text } = specifier;
      const written = text.startsWith(".") ? `./${path.posix.join(folder, text)}` : text;
      scanner.imported.set(key, { kind: "package", specifier: written, path: route });
      return;
    }
    binding = checker.getImmediateAliasedSymbol(binding);
  }
}
