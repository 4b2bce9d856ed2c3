// Where emitted code can find a class.
import type TS from "typescript";
import type { ClassSource } from "../model/declarations.js";
import { HIDDEN_EXPORT } from "../model/symbols.js";
import { bare } from "../syntax/bare.js";
import { hasDecorator } from "./annotations.js";
import { homeOf } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";

/** Whether a namespace import of a CommonJS module has that module as its `default`. */
function hasInterop({ ts, program }: Scanner): boolean {
  const { esModuleInterop, module = 0 } = program.getCompilerOptions();
  return esModuleInterop ?? (module >= ts.ModuleKind.Node16 || parseInt(ts.version) >= 6);
}

/** The way to a class through `export = Class` or `export = { Class }`. No export can be added beside those. */
function nameInWhole(scanner: Scanner, symbol: TS.Symbol, whole: TS.ExportAssignment): string | undefined {
  const { ts } = scanner;
  const value = bare(ts, whole.expression);
  const start = hasInterop(scanner) ? ["default"] : [];
  if (ts.isIdentifier(value) && symbolAt(scanner, value) === symbol) return start.join("");
  const holder = (ts.isObjectLiteralExpression(value) ? [...value.properties] : []).find((property) => {
    const held = ts.isPropertyAssignment(property) ? property.initializer : property.name;
    return property.name && ts.isIdentifier(property.name) && symbolAt(scanner, held!) === symbol;
  });
  if (holder) return [...start, holder.name!.getText()].join(".");
  // The table of a root in this very file needs no export.
  const isRoot = (node: TS.Statement): boolean =>
    ts.isClassDeclaration(node) && hasDecorator(scanner, node, "Application");
  return whole.getSourceFile().statements.some(isRoot) ? HIDDEN_EXPORT + symbol.name : undefined;
}

function exportedName(scanner: Scanner, symbol: TS.Symbol, declaration: TS.ClassDeclaration): string | undefined {
  const { ts, checker } = scanner;
  const flags = ts.getCombinedModifierFlags(declaration);
  if (flags & ts.ModifierFlags.Default) return "default";
  if (flags & ts.ModifierFlags.Export) return symbol.name;
  const module = checker.getSymbolAtLocation(declaration.getSourceFile());
  const whole = module?.exports?.get(ts.InternalSymbolName.ExportEquals)?.declarations?.find(ts.isExportAssignment);
  if (whole) return nameInWhole(scanner, symbol, whole);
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
  if (ts.isSourceFile(declaration.parent)) {
    const exported = exportedName(scanner, symbol, declaration);
    return exported === undefined
      ? undefined
      : { kind: "project", file, exported, local: declaration.name?.text ?? "" };
  }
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
