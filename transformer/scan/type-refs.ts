// Types as they were written: the checker forgets aliases such as `type Port = number`.
import { createHash } from "node:crypto";
import type TS from "typescript";
import { substitute } from "../model/type-index.js";
import type { PrimitiveName, TypeRef } from "../model/types.js";
import { noteImport } from "./package-imports.js";
import { isArgument, syntaxOf } from "../syntax/type-forms.js";
import { homeOf, identityOf, keyOfSymbol } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";

export const ANY: TypeRef = { kind: "primitive", name: "any" };

// A type argument can double in size at each level. Past these limits it is kept as text, and fits only itself.
const MAX_DEPTH = 200;
const MAX_PARTS = 2000;

/** Where the reading of one type has got to. */
interface Walk {
  readonly scanner: Scanner;
  readonly depth: number;
  /** How many more parts the outermost type's current argument or member may have. */
  readonly budget: { left: number };
  /** The aliases that are being replaced by what they stand for. */
  readonly aliases: readonly TS.Symbol[];
  /** A constraint may mention its own type parameter, so constraints within a constraint are left out. */
  readonly inConstraint: boolean;
}

class TooLarge extends Error {}

const startOf = (scanner: Scanner): Walk => ({
  scanner,
  depth: 0,
  budget: { left: MAX_PARTS },
  aliases: [],
  inConstraint: false,
});

/** Reads a part of a type. `typeOf` gives that part, in case it is too large. */
function part(walk: Walk, read: (inner: Walk) => TypeRef, typeOf: () => TS.Type): TypeRef {
  if (walk.depth > 0) {
    if (walk.depth > MAX_DEPTH || walk.budget.left-- < 0) throw new TooLarge();
    return read({ ...walk, depth: walk.depth + 1 });
  }
  try {
    return read({ ...walk, depth: 1, budget: { left: MAX_PARTS } });
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    return { kind: "anonymous", callable: false, ...textOf(walk.scanner, typeOf(), true) };
  }
}

const writtenPart = (walk: Walk, node: TS.TypeNode): TypeRef =>
  part(
    walk,
    (inner) => writtenRef(inner, node),
    () => walk.scanner.checker.getTypeFromTypeNode(node),
  );

const inferredPart = (walk: Walk, type: TS.Type): TypeRef =>
  part(
    walk,
    (inner) => inferredRef(inner, type, true),
    () => type,
  );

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
function computes(scanner: Scanner, alias: TS.TypeAliasDeclaration, seen: readonly TS.Node[] = []): boolean {
  const { ts } = scanner;
  if (!alias.typeParameters || seen.includes(alias)) return false;
  if (identityOf(scanner, alias.getSourceFile()).origin === "global") return true;
  const type = unparenthesised(ts, alias.type);
  if (ts.isConditionalTypeNode(type) || ts.isIndexedAccessTypeNode(type)) return true;
  const symbol = ts.isTypeReferenceNode(type) ? symbolAt(scanner, type.typeName) : undefined;
  const inner = symbol && aliasDeclarationOf(scanner, symbol);
  return !!inner && computes(scanner, inner, [...seen, alias]);
}

/** An alias of a named type is transparent. Any other is a key of its own. */
function aliasRef(from: Walk, symbol: TS.Symbol, written: readonly TypeRef[]): TypeRef {
  const { scanner } = from;
  const { ts } = scanner;
  const alias = aliasDeclarationOf(scanner, symbol);
  if (!alias) return ANY;
  // Within itself, an alias such as `type Tree = Node<Tree>` can only go by its name.
  if (from.aliases.includes(symbol)) return named(scanner, symbol, written);
  const walk = { ...from, aliases: [...from.aliases, symbol] };
  const bindings = new Map<string, TypeRef>();
  alias.typeParameters?.forEach((parameter, index) => {
    const fallback = (): TypeRef =>
      parameter.default ? substitute(writtenPart(walk, parameter.default), bindings) : ANY;
    bindings.set(parameter.name.text, written[index] ?? fallback());
  });
  const type = unparenthesised(ts, alias.type);
  const name = referencedName(ts, type);
  const target = name && symbolAt(scanner, name);
  const inner = target && aliasDeclarationOf(scanner, target);
  if (target && !(inner && computes(scanner, inner))) {
    const ref = writtenRef(walk, type);
    if (ref.kind !== "array") return substitute(ref, bindings);
  }
  return named(scanner, symbol, [...bindings.values()]);
}

function referenceRef(walk: Walk, node: Reference): TypeRef | undefined {
  const { scanner } = walk;
  const { ts, checker } = scanner;
  const name = referencedName(ts, node)!;
  const symbol = symbolAt(scanner, name);
  if (!symbol) return undefined;
  const alias = aliasDeclarationOf(scanner, symbol);
  const isNamed = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  const isRecord = !!alias && symbol.name === "Record" && homeOf(scanner, alias).origin === "global";
  if (alias ? !isRecord && computes(scanner, alias) : !isNamed) return undefined;
  const written = node.typeArguments?.map((argument) => writtenPart(walk, argument)) ?? [];
  if (alias) return aliasRef(walk, symbol, written);
  if (symbol.flags & ts.SymbolFlags.Value) noteImport(scanner, keyOfSymbol(scanner, symbol), name);
  const parameters = (checker.getDeclaredTypeOfSymbol(symbol) as TS.InterfaceType).localTypeParameters ?? [];
  if (written.length >= parameters.length) return named(scanner, symbol, written);
  const whole = inferredRef(walk, checker.getTypeAtLocation(node), false);
  if (whole.kind !== "named") return whole;
  return {
    ...whole,
    args: [...written, ...whole.args.slice(written.length)],
    ...(written.length === 0 && { raw: true }),
  };
}

function writtenRef(walk: Walk, written: TS.TypeNode): TypeRef {
  const { scanner } = walk;
  const { ts, checker } = scanner;
  const node = unparenthesised(ts, written);
  const inner = (child: TS.TypeNode): TypeRef => writtenPart(walk, child);
  if (referencedName(ts, node)) {
    const isTarget = walk.depth + walk.aliases.length === 0 && ts.isTypeAliasDeclaration(node.parent);
    return referenceRef(walk, node as Reference) ?? inferredRef(walk, checker.getTypeAtLocation(node), !isTarget);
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
  const ref = inferredRef(walk, checker.getTypeFromTypeNode(node), !ts.isTypeAliasDeclaration(node.parent));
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

/** The checker cuts the text of a long type short. Where types are compared by text, the digest tells those apart. */
function textOf(
  { ts, checker, digests }: Scanner,
  type: TS.Type,
  isCompared: boolean,
): { text: string; digest?: string } {
  const portable = (text: string): string => text.replace(/import\("[^"]*\/([^"/]*)"\)/g, 'import("$1")');
  const text = portable(checker.typeToString(type));
  if (!isCompared || !text.includes("...")) return { text };
  if (!digests.has(type)) {
    const flags =
      ts.TypeFormatFlags.NoTruncation |
      ts.TypeFormatFlags.AllowUniqueESSymbolType |
      ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
    const whole = portable(checker.typeToString(type, undefined, flags));
    digests.set(type, whole === text ? undefined : createHash("sha1").update(whole).digest("hex").slice(0, 12));
  }
  const digest = digests.get(type);
  return digest ? { text, digest } : { text };
}

function anonymous({ scanner, depth }: Walk, type: TS.Type): TypeRef {
  const callable = type.getCallSignatures().length > 0;
  const constructible = type.getConstructSignatures().length > 0;
  const ref = {
    kind: "anonymous",
    callable,
    ...(constructible && { constructible }),
    ...textOf(scanner, type, depth > 0 || !callable),
  } as const;
  const declaration = type.getSymbol()?.declarations?.[0];
  const home = declaration && homeOf(scanner, declaration);
  if (!home || home.origin === "global") return ref;
  // The names around it, with its properties' names to tell it from its neighbours.
  const properties = type.getProperties().map(({ name }) => name.replace(/@\d+$/, ""));
  const own = type.symbol.name.startsWith("__") || type.symbol.name.startsWith('"') ? [] : [type.symbol.name];
  const origin = `${home.id}#${[...home.around, ...own].join(".")}{${properties.sort().slice(0, 8).join(",")}}`;
  return { ...ref, origin };
}

function inferredRef(walk: Walk, type: TS.Type, useAlias: boolean): TypeRef {
  const { scanner } = walk;
  const { ts, checker } = scanner;
  const inner = (child: TS.Type): TypeRef => inferredPart(walk, child);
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
    return aliasRef(walk, type.aliasSymbol, type.aliasTypeArguments?.map(inner) ?? []);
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
    const bound = walk.inConstraint ? undefined : checker.getBaseConstraintOfType(type);
    const constraint = bound && bound !== type ? inferredPart({ ...walk, inConstraint: true }, bound) : undefined;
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
  return anonymous(walk, type);
}

/** The type that a node spells out. */
export const refOfNode = (scanner: Scanner, node: TS.TypeNode): TypeRef => writtenRef(startOf(scanner), node);

/** The type that the checker worked out. */
export const refOfType = (scanner: Scanner, type: TS.Type): TypeRef => inferredRef(startOf(scanner), type, true);

/** The same, but if the checker knows the type by an alias, what that stands for. */
export const refPastAlias = (scanner: Scanner, type: TS.Type): TypeRef => inferredRef(startOf(scanner), type, false);

/** A type without `| undefined`, and whether it had that. */
export function withoutUndefined(type: TypeRef): { type: TypeRef; optional: boolean } {
  if (type.kind !== "union") return { type, optional: false };
  const members = type.members.filter((member) => !(member.kind === "primitive" && member.name === "undefined"));
  const optional = members.length < type.members.length;
  return { type: members.length === 1 ? members[0]! : { kind: "union", members }, optional };
}
