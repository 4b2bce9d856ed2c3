// Works out decorators' arguments, following constants across files.
import type TS from "typescript";
import type { Value } from "../model/declarations.js";
import { bare } from "../syntax/bare.js";
import { isAnnotation } from "./annotation-symbols.js";
import { noteImport } from "./package-imports.js";
import { keyOfSymbol, placeOf } from "./identity.js";
import { hasModifier, symbolAt, type Scanner } from "./scanner.js";

type Constant = Extract<Value, { kind: "constant" }>;

const constant = (value: Constant["value"]): Value => ({ kind: "constant", value });
const WELL_KNOWN = new Map<string, Constant["value"]>([
  ["undefined", undefined],
  ["Number.MAX_SAFE_INTEGER", Number.MAX_SAFE_INTEGER],
  ["Number.MIN_SAFE_INTEGER", Number.MIN_SAFE_INTEGER],
]);

function stringValue(scanner: Scanner, node: TS.StringLiteralLike): Value {
  const at = placeOf(scanner, node);
  if (at.length !== node.text.length + 2) return constant(node.text);
  const text = { ...at, start: at.start + 1, length: at.length - 2, column: at.column + 1 };
  return { kind: "constant", value: node.text, text };
}

/** A package may offer a class as a property that is declared `typeof Pool`, as `pg.Pool` is. */
function classBehind({ ts, checker }: Scanner, symbol: TS.Symbol | undefined): TS.Symbol | undefined {
  const declaration = symbol?.valueDeclaration as TS.PropertySignature | undefined;
  const isQuery = declaration?.type && ts.isTypeQueryNode(declaration.type);
  const target =
    isQuery && declaration.getSourceFile().isDeclarationFile && checker.getTypeOfSymbol(symbol!).getSymbol();
  return target && target.flags & ts.SymbolFlags.Class ? target : symbol;
}

function referencedValue(scanner: Scanner, node: TS.Expression, depth: number): Value | undefined {
  const { ts, checker } = scanner;
  if (WELL_KNOWN.has(node.getText())) return constant(WELL_KNOWN.get(node.getText()));
  const symbol = classBehind(scanner, symbolAt(scanner, node));
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration) return undefined;
  const isGlobalClass = symbol.flags & ts.SymbolFlags.Interface && symbol.flags & ts.SymbolFlags.FunctionScopedVariable;
  if (symbol.flags & ts.SymbolFlags.Class || isGlobalClass || isAnnotation(scanner, symbol)) {
    const key = keyOfSymbol(scanner, symbol);
    noteImport(scanner, key, node);
    return { kind: "reference", key };
  }
  if (ts.isEnumMember(declaration)) {
    const value = checker.getConstantValue(declaration);
    return value === undefined ? undefined : constant(value);
  }
  const isFixed = ts.isVariableDeclaration(declaration)
    ? ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const
    : hasModifier(scanner, declaration, ts.SyntaxKind.ReadonlyKeyword) || isInConstObject(scanner, declaration);
  if (!isFixed) return undefined;
  const { initializer } = declaration as TS.VariableDeclaration;
  return initializer && valueOf(scanner, initializer, depth + 1);
}

/** What can have only one value, as a property of a frozen object can. */
function literalOf({ checker }: Scanner, node: TS.Expression): Value | undefined {
  const type = checker.getTypeAtLocation(node);
  return type.isStringLiteral() || type.isNumberLiteral() ? constant(type.value) : undefined;
}

function isInConstObject({ ts }: Scanner, declaration: TS.Declaration): boolean {
  const holder = ts.isPropertyAssignment(declaration) && ts.findAncestor(declaration, ts.isVariableDeclaration);
  return !!holder && (ts.getCombinedNodeFlags(holder) & ts.NodeFlags.Const) !== 0;
}

function objectValue(scanner: Scanner, node: TS.ObjectLiteralExpression, depth: number): Value | undefined {
  const { ts } = scanner;
  const entries = new Map<string, Value>();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      const spread = valueOf(scanner, property.expression, depth + 1);
      if (spread.kind !== "object") return undefined;
      for (const [name, value] of spread.entries) entries.set(name, value);
    } else if (ts.isComputedPropertyName(property.name)) {
      return undefined;
    } else if (ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property)) {
      const expression = ts.isPropertyAssignment(property) ? property.initializer : property.name;
      entries.set(property.name.text, valueOf(scanner, expression, depth + 1));
    } else {
      entries.set(property.name.text, { kind: "dynamic", text: property.getText() });
    }
  }
  return { kind: "object", entries: [...entries] };
}

/** The values of a list of expressions, with spreads of known arrays laid out. */
export function valuesOf(scanner: Scanner, nodes: readonly TS.Expression[], depth = 0): Value[] {
  return nodes.flatMap((node): readonly Value[] => {
    if (!scanner.ts.isSpreadElement(node)) return [valueOf(scanner, node, depth + 1)];
    const spread = valueOf(scanner, node.expression, depth + 1);
    return spread.kind === "array" ? spread.items : [{ kind: "dynamic", text: node.getText() }];
  });
}

function computedValue(scanner: Scanner, node: TS.Expression, depth: number): Value | undefined {
  const { ts } = scanner;
  const constants = (nodes: readonly TS.Expression[]): Constant["value"][] | undefined => {
    const values = valuesOf(scanner, nodes, depth);
    return values.every((value) => value.kind === "constant") ? values.map(({ value }) => value) : undefined;
  };
  if (ts.isTemplateExpression(node)) {
    const parts = constants(node.templateSpans.map((span) => span.expression));
    return (
      parts && constant(node.head.text + node.templateSpans.map((span, i) => parts[i] + span.literal.text).join(""))
    );
  }
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    const [operand] = constants([node.operand]) ?? [];
    return typeof operand === "number" ? constant(-operand) : undefined;
  }
  if (ts.isBinaryExpression(node)) {
    const [left, right] = constants([node.left, node.right]) ?? [];
    const operator = ts.tokenToString(node.operatorToken.kind);
    if (typeof left === "number" && typeof right === "number") {
      const result = { "+": left + right, "-": left - right, "*": left * right }[operator ?? ""];
      return result === undefined ? undefined : constant(result);
    }
    return operator === "+" && (typeof left === "string" || typeof right === "string")
      ? constant(`${left}${right}`)
      : undefined;
  }
  if (
    ts.isCallExpression(node) &&
    ts.isPropertyAccessExpression(node.expression) &&
    node.expression.name.text === "join"
  ) {
    const list = valueOf(scanner, node.expression.expression, depth + 1);
    const separator = constants(node.arguments);
    if (list.kind !== "array" || !separator || !list.items.every((item) => item.kind === "constant")) return undefined;
    return constant(list.items.map(({ value }) => value).join(String(separator[0] ?? ",")));
  }
  return undefined;
}

function knownValue(scanner: Scanner, node: TS.Expression, depth: number): Value | undefined {
  const { ts } = scanner;
  if (ts.isStringLiteralLike(node)) return stringValue(scanner, node);
  if (ts.isNumericLiteral(node)) return constant(Number(node.text));
  if (node.kind === ts.SyntaxKind.TrueKeyword) return constant(true);
  if (node.kind === ts.SyntaxKind.FalseKeyword) return constant(false);
  if (node.kind === ts.SyntaxKind.NullKeyword) return constant(null);
  if (ts.isRegularExpressionLiteral(node)) {
    const end = node.text.lastIndexOf("/");
    return { kind: "regex", source: node.text.slice(1, end), flags: node.text.slice(end + 1) };
  }
  if (ts.isArrayLiteralExpression(node)) return { kind: "array", items: valuesOf(scanner, node.elements, depth) };
  if (ts.isObjectLiteralExpression(node)) return objectValue(scanner, node, depth);
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))
    return referencedValue(scanner, node, depth) ?? literalOf(scanner, node);
  if (ts.isCallExpression(node) && node.expression.getText() === "Object.freeze" && node.arguments[0])
    return valueOf(scanner, node.arguments[0], depth + 1);
  return computedValue(scanner, node, depth);
}

export function valueOf(scanner: Scanner, expression: TS.Expression, depth = 0): Value {
  const node = bare(scanner.ts, expression);
  // Constants that do not type-check can refer to each other.
  return (depth < 24 && knownValue(scanner, node, depth)) || { kind: "dynamic", text: node.getText() };
}
