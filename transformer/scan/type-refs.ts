// Types as they were written: the checker forgets aliases such as `type Port = number`.
import type TS from "typescript";
import { substitute } from "../model/type-index.js";
import type { PrimitiveName, TypeRef } from "../model/types.js";
import { noteImport } from "./class-source.js";
import { isArgument, syntaxOf } from "../syntax/type-forms.js";
import { homeOf, identityOf, keyOfSymbol } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";

export const ANY: TypeRef = { kind: "primitive", name: "any" };
const MAX_DEPTH = 6;

const PRIMITIVES: readonly (readonly [keyof typeof TS.TypeFlags, PrimitiveName])[] = [
  ["Any", "any"],
  ["Unknown", "unknown"],
  ["Never", "never"],
  ["Void", "void"],
  ["Undefined", "undefined"],
  ["Null", "null"],
  ["StringLike", "string"],
  ["NumberLike", "number"],
  ["BooleanLike", "boolean"],
  ["BigIntLike", "bigint"],
  ["ESSymbolLike", "symbol"],
  ["NonPrimitive", "object"],
];

function named(scanner: Scanner, symbol: TS.Symbol, args: readonly TypeRef[]): TypeRef {
  const key = keyOfSymbol(scanner, symbol);
  if (key === "#Array" || key === "#ReadonlyArray") return { kind: "array", element: args[0] ?? ANY };
  return { kind: "named", key, args };
}

function unparenthesised(ts: typeof TS, node: TS.TypeNode): TS.TypeNode {
  return ts.isParenthesizedTypeNode(node) ? unparenthesised(ts, node.type) : node;
}

type Reference = TS.TypeReferenceNode | TS.ExpressionWithTypeArguments | TS.ImportTypeNode;

/** The name in `Name<T>`, `extends Name<T>` or `import("./file.js").Name<T>`. */
export function referencedName(ts: typeof TS, node: TS.Node): TS.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isImportTypeNode(node)) return node.isTypeOf ? undefined : node.qualifier;
  return ts.isExpressionWithTypeArguments(node) ? node.expression : undefined;
}

export function aliasDeclarationOf({ ts }: Scanner, symbol: TS.Symbol): TS.TypeAliasDeclaration | undefined {
  return symbol.declarations?.find(ts.isTypeAliasDeclaration);
}

/** Whether an alias is a function on types, such as `ReturnType`, whose result is what matters. */
function computes(scanner: Scanner, alias: TS.TypeAliasDeclaration, depth = 0): boolean {
  const { ts } = scanner;
  if (!alias.typeParameters || depth > MAX_DEPTH) return false;
  if (identityOf(scanner, alias.getSourceFile()).origin === "global") return true;
  const type = unparenthesised(ts, alias.type);
  if (ts.isConditionalTypeNode(type) || ts.isIndexedAccessTypeNode(type)) return true;
  const symbol = ts.isTypeReferenceNode(type) ? symbolAt(scanner, type.typeName) : undefined;
  const inner = symbol && aliasDeclarationOf(scanner, symbol);
  return !!inner && computes(scanner, inner, depth + 1);
}

/** An alias of a named type is transparent. Any other is a key of its own. */
function aliasRef(scanner: Scanner, symbol: TS.Symbol, written: readonly TypeRef[], depth: number): TypeRef {
  const { ts } = scanner;
  const alias = aliasDeclarationOf(scanner, symbol);
  if (!alias || depth > MAX_DEPTH * 2) return ANY;
  const bindings = new Map<string, TypeRef>();
  alias.typeParameters?.forEach((parameter, index) => {
    const fallback = (): TypeRef =>
      parameter.default ? substitute(refOfNode(scanner, parameter.default, depth + 1), bindings) : ANY;
    bindings.set(parameter.name.text, written[index] ?? fallback());
  });
  const type = unparenthesised(ts, alias.type);
  const name = referencedName(ts, type);
  const target = name && symbolAt(scanner, name);
  const inner = target && aliasDeclarationOf(scanner, target);
  if (target && !(inner && computes(scanner, inner))) {
    const ref = refOfNode(scanner, type, depth + 1);
    if (ref.kind !== "array") return substitute(ref, bindings);
  }
  return named(scanner, symbol, [...bindings.values()]);
}

function referenceRef(scanner: Scanner, node: Reference, depth: number): TypeRef | undefined {
  const { ts, checker } = scanner;
  const name = referencedName(ts, node)!;
  const symbol = symbolAt(scanner, name);
  if (!symbol) return undefined;
  const alias = aliasDeclarationOf(scanner, symbol);
  const isNamed = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  const isRecord = !!alias && symbol.name === "Record" && homeOf(scanner, alias).origin === "global";
  if (alias ? !isRecord && computes(scanner, alias) : !isNamed) return undefined;
  const written = node.typeArguments?.map((argument) => refOfNode(scanner, argument, depth + 1)) ?? [];
  if (alias) return aliasRef(scanner, symbol, written, depth);
  if (symbol.flags & ts.SymbolFlags.Value) noteImport(scanner, keyOfSymbol(scanner, symbol), name);
  const parameters = (checker.getDeclaredTypeOfSymbol(symbol) as TS.InterfaceType).localTypeParameters ?? [];
  if (written.length >= parameters.length) return named(scanner, symbol, written);
  const whole = refOfType(scanner, checker.getTypeAtLocation(node), depth, false);
  if (whole.kind !== "named") return whole;
  return {
    ...whole,
    args: [...written, ...whole.args.slice(written.length)],
    ...(written.length === 0 && { raw: true }),
  };
}

/** The type that a node spells out. */
export function refOfNode(scanner: Scanner, written: TS.TypeNode, depth = 0): TypeRef {
  const { ts, checker } = scanner;
  const node = unparenthesised(ts, written);
  const inner = (child: TS.TypeNode): TypeRef => refOfNode(scanner, child, depth + 1);
  if (referencedName(ts, node)) {
    return (
      referenceRef(scanner, node as Reference, depth) ??
      refOfType(scanner, checker.getTypeAtLocation(node), depth, depth > 0 || !ts.isTypeAliasDeclaration(node.parent))
    );
  }
  if (ts.isArrayTypeNode(node)) return { kind: "array", element: inner(node.elementType) };
  if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword) return inner(node.type);
  if (ts.isUnionTypeNode(node)) return { kind: "union", members: node.types.map(inner) };
  if (ts.isIntersectionTypeNode(node)) return { kind: "intersection", members: node.types.map(inner) };
  const [index, ...others] = ts.isTypeLiteralNode(node) ? node.members : [];
  if (
    index &&
    others.length === 0 &&
    ts.isIndexSignatureDeclaration(index) &&
    index.parameters[0]?.type &&
    index.type
  ) {
    const record = checker.resolveName("Record", undefined, ts.SymbolFlags.TypeAlias, false);
    const args = [inner(index.parameters[0].type), inner(index.type)];
    // One of beans is a collection. One of plain data is found by name, like any object type.
    if (record && args[1]!.kind === "named") return named(scanner, record, args);
  }
  const ref = refOfType(scanner, checker.getTypeFromTypeNode(node), depth, !ts.isTypeAliasDeclaration(node.parent));
  // A type that is spelled out in place comes from nowhere else.
  const inPlace = ts.isFunctionTypeNode(node) || ts.isTypeLiteralNode(node);
  if (ref.kind !== "anonymous") return ref;
  const syntax = isArgument(ts, written) ? syntaxOf(ts, node) : undefined;
  return {
    ...ref,
    ...(inPlace && { origin: undefined }),
    ...(syntax && { form: syntax.form, parts: syntax.parts.map(inner) }),
  };
}

function anonymous(scanner: Scanner, type: TS.Type): TypeRef {
  const { checker } = scanner;
  const text = checker.typeToString(type).replace(/import\("[^"]*\/([^"/]*)"\)/g, 'import("$1")');
  const callable = type.getCallSignatures().length > 0;
  const declaration = type.getSymbol()?.declarations?.[0];
  const home = declaration && homeOf(scanner, declaration);
  if (!home || home.origin === "global") return { kind: "anonymous", callable, text };
  // The names around it, with its properties' names to tell it from its neighbours.
  const properties = type.getProperties().map(({ name }) => name.replace(/@\d+$/, ""));
  const own = type.symbol.name.startsWith("__") || type.symbol.name.startsWith('"') ? [] : [type.symbol.name];
  const origin = `${home.id}#${[...home.around, ...own].join(".")}{${properties.sort().slice(0, 8).join(",")}}`;
  return { kind: "anonymous", callable, text, origin };
}

/** The type that the checker worked out. */
export function refOfType(scanner: Scanner, type: TS.Type, depth = 0, useAlias = true): TypeRef {
  const { ts, checker } = scanner;
  if (depth > MAX_DEPTH * 2) return ANY;
  const inner = (child: TS.Type): TypeRef => refOfType(scanner, child, depth + 2);
  if (type.flags & ts.TypeFlags.EnumLike) {
    const { symbol } = checker.getBaseTypeOfLiteralType(type);
    if (symbol?.declarations) {
      const isMember = type.symbol !== symbol && type.symbol?.flags & ts.SymbolFlags.EnumMember;
      return {
        kind: "named",
        key: keyOfSymbol(scanner, symbol),
        args: [],
        ...(isMember && { member: type.symbol.name }),
      };
    }
  }
  if (useAlias && type.aliasSymbol) {
    return aliasRef(scanner, type.aliasSymbol, type.aliasTypeArguments?.map(inner) ?? [], depth + 1);
  }
  const primitive = PRIMITIVES.find(([flag]) => type.flags & ts.TypeFlags[flag]);
  if (primitive) {
    if (type.flags & ts.TypeFlags.UniqueESSymbol)
      return { kind: "primitive", name: "symbol", literal: `typeof ${type.symbol.name}` };
    const isLiteral = type.flags & ts.TypeFlags.Literal;
    const literal = type.isStringLiteral() ? JSON.stringify(type.value) : isLiteral && checker.typeToString(type);
    return { kind: "primitive", name: primitive[1], ...(literal ? { literal } : {}) };
  }
  if (type.flags & ts.TypeFlags.TypeParameter) {
    const bound = depth < MAX_DEPTH ? checker.getBaseConstraintOfType(type) : undefined;
    const constraint = bound && bound !== type ? refOfType(scanner, bound, MAX_DEPTH) : undefined;
    // `this` as a type is a type parameter whose symbol is the class.
    if (!(type.symbol?.flags & ts.SymbolFlags.TypeParameter)) return constraint ?? ANY;
    return { kind: "parameter", name: type.symbol.name, ...(constraint && { constraint }) };
  }
  if (type.isUnionOrIntersection()) {
    const members = type.types.map(inner);
    if (type.isIntersection()) return { kind: "intersection", members };
    const isBoolean = (member: TypeRef): boolean => member.kind === "primitive" && member.name === "boolean";
    if (members.filter(isBoolean).length < 2) return { kind: "union", members };
    return {
      kind: "union",
      members: [...members.filter((m) => !isBoolean(m)), { kind: "primitive", name: "boolean" }],
    };
  }
  const objectFlags = type.flags & ts.TypeFlags.Object ? (type as TS.ObjectType).objectFlags : 0;
  if (objectFlags & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference) && type.symbol?.declarations) {
    if (!(objectFlags & ts.ObjectFlags.Reference)) return named(scanner, type.symbol, []);
    const reference = type as TS.TypeReference;
    const { outerTypeParameters = [], localTypeParameters = [] } = reference.target;
    const all = checker.getTypeArguments(reference);
    const start = outerTypeParameters.length;
    const ref = named(scanner, type.symbol, all.slice(start, start + localTypeParameters.length).map(inner));
    // A mixin's parameter stands for its base class, which is known otherwise.
    const outer = outerTypeParameters.flatMap((parameter, index) => {
      const argument = all[index];
      const isFilled = argument && argument !== parameter && parameter.symbol.flags & ts.SymbolFlags.TypeParameter;
      return isFilled && argument.getConstructSignatures().length === 0
        ? [[parameter.symbol.name, inner(argument)] as const]
        : [];
    });
    return outer.length > 0 && ref.kind === "named" ? { ...ref, outer } : ref;
  }
  return anonymous(scanner, type);
}

/** A type without `| undefined`, and whether it had that. */
export function withoutUndefined(type: TypeRef): { type: TypeRef; optional: boolean } {
  if (type.kind !== "union") return { type, optional: false };
  const members = type.members.filter((member) => !(member.kind === "primitive" && member.name === "undefined"));
  const optional = members.length < type.members.length;
  return { type: members.length === 1 ? members[0]! : { kind: "union", members }, optional };
}
