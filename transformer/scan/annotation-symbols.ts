import type TS from "typescript";
import type { AnnotationUse } from "../model/declarations.js";
import { bare } from "../syntax/bare.js";
import { isOurs } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";

const DECORATOR_TYPES = new Set(["Marker", "ClassMarker", "DecoratorFactory"]);

/** The `annotation(...)` call that initialises a constant. */
export function annotationCallOf(scanner: Scanner, symbol: TS.Symbol): TS.CallExpression | undefined {
  const { ts } = scanner;
  const declaration = symbol.valueDeclaration;
  const call = declaration && ts.isVariableDeclaration(declaration) && declaration.initializer;
  const node = call ? bare(ts, call) : undefined;
  if (!node || !ts.isCallExpression(node)) return undefined;
  const callee = symbolAt(scanner, node.expression);
  return callee?.name === "annotation" && isOurs(scanner, callee) ? node : undefined;
}

/** Whose decorator a symbol is, if it is used as one. */
export function annotationOriginOf(scanner: Scanner, symbol: TS.Symbol): AnnotationUse["origin"] {
  if (!(symbol.flags & scanner.ts.SymbolFlags.Variable)) return "foreign";
  const type = scanner.checker.getTypeOfSymbol(symbol);
  const typeSymbol = type.aliasSymbol ?? type.getSymbol();
  if (isOurs(scanner, symbol)) return DECORATOR_TYPES.has(typeSymbol?.name ?? "") ? "weftly" : "foreign";
  if (annotationCallOf(scanner, symbol)) return "user";
  // A library's annotation is only a declaration, of our type.
  const isDeclared = symbol.valueDeclaration?.getSourceFile().isDeclarationFile;
  return isDeclared && typeSymbol?.name === "Annotation" && isOurs(scanner, typeSymbol) ? "user" : "foreign";
}

/** Whether a symbol is one of our decorators, or was made by `annotation()`. */
export function isAnnotation(scanner: Scanner, symbol: TS.Symbol): boolean {
  return annotationOriginOf(scanner, symbol) !== "foreign";
}
