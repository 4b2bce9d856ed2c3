// A checker's type, as far as bean files need to know it.
import type TS from "typescript";
import type { Shape } from "../../../../runtime/environment/shape.js";
import { ANY, type TypeDescription } from "../../../../runtime/xml/descriptions.js";
import { keyOf } from "../../../model/type-index.js";
import { isPrimitive, unionOf, type TypeKey, type TypeRef } from "../../../model/types.js";
import { keyOfSymbol } from "../../../scan/identity.js";
import type { Scanner } from "../../../scan/scanner.js";
import { collectionOf, literalsShape, scalarShape } from "../../../scan/value-kinds.js";
import { refOfType } from "../../../scan/type-refs.js";

const MAX_DEPTH = 6;

/** What a description was made from. */
export interface Origin {
  readonly scanner: Scanner;
  readonly type: TS.Type;
  readonly ref: TypeRef;
}

export type Origins = Map<TypeKey, Origin>;

function withoutNothing(ref: TypeRef): TypeRef {
  if (ref.kind !== "union") return ref;
  return unionOf(ref.members.filter((member) => !isPrimitive(member, "null", "undefined")));
}

function literalsOf(scanner: Scanner, members: readonly TS.Type[]): Shape<never> | undefined {
  const areLiterals = members.every((member) => member.isStringLiteral() || member.isNumberLiteral());
  return members.length > 0 && areLiterals ? literalsShape(scanner, members) : undefined;
}

/** `written` is the type as its declaration spells it, which keeps the aliases that the checker forgets. */
export function describeType(
  origins: Origins,
  scanner: Scanner,
  given: TS.Type,
  written?: TypeRef,
  depth = 0,
): TypeDescription {
  const { checker } = scanner;
  const described = describeNonNull(origins, scanner, given, written, depth);
  const nullable = checker.isTypeAssignableTo(checker.getNullType(), checker.getBaseConstraintOfType(given) ?? given);
  return nullable && described !== ANY ? { ...described, nullable } : described;
}

function describeNonNull(
  origins: Origins,
  scanner: Scanner,
  given: TS.Type,
  written: TypeRef | undefined,
  depth: number,
): TypeDescription {
  const { ts, checker } = scanner;
  // A file gives no type arguments, so a type parameter stands for its bound, also in `T | undefined`.
  const present = given.isUnion()
    ? given.types.filter(({ flags }) => !(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)))
    : [given];
  const open = present.length === 1 && present[0]!.flags & ts.TypeFlags.Instantiable ? present[0] : undefined;
  const bounded = open ? checker.getBaseConstraintOfType(open) : given;
  if (!bounded || depth > MAX_DEPTH || bounded.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return ANY;
  const type = checker.getNonNullableType(bounded);
  const ref = withoutNothing(written && bounded === given ? written : refOfType(scanner, type));
  const text = checker.typeToString(type).replace(/import\("[^"]*"\)\./g, "");
  let key = keyOf(ref);
  // Long anonymous types are cut short, so two may read the same.
  while (ref.kind === "anonymous" && (origins.get(key)?.type ?? type) !== type) key += "~";
  if (!origins.has(key)) origins.set(key, { scanner, type, ref });
  const inner = (part: TS.Type | undefined, partRef?: TypeRef): TypeDescription =>
    part ? describeType(origins, scanner, part, partRef, depth + 1) : ANY;
  if (type.flags & ts.TypeFlags.NonPrimitive) return { kind: "any", key, text };

  const parts = type.isUnion() ? type.types : [type];
  const shape = literalsOf(scanner, parts) ?? scalarShape(scanner, type);
  if (shape) return { kind: "scalar", key, text, shape };
  if (type.isUnion()) return { kind: "union", key, text, members: membersOfUnion(scanner, parts, inner) };

  const symbol = type.getSymbol();
  const isNamed = symbol?.declarations && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  const name = isNamed ? keyOfSymbol(scanner, symbol) : "";
  const refs = ref.kind === "array" ? [ref.element] : ref.kind === "named" && ref.key === name ? ref.args : [];
  const collection =
    name === "#Iterable"
      ? ({ kind: "list", element: checker.getTypeArguments(type as TS.TypeReference)[0] } as const)
      : collectionOf(scanner, type);
  switch (collection?.kind) {
    case "list":
    case "set":
      return { kind: collection.kind, key, text, element: inner(collection.element, refs[0]) };
    case "map":
    case "record": {
      const { kind, keys, element } = collection;
      return { kind, key, text, keys: inner(keys), element: inner(element, kind === "map" ? refs[1] : undefined) };
    }
    case "tuple":
    case "irregular": {
      const { items, required } = collection;
      const rest = collection.kind === "tuple" ? collection.rest : undefined;
      const members = (rest ? [...items, rest] : items).map((item) => inner(item));
      return {
        kind: "tuple",
        key,
        text,
        members,
        ...(required < members.length && { required }),
        ...(rest && { rest: true }),
      };
    }
  }
  const [construct] = type.getConstructSignatures();
  if (construct) return { kind: "class", key, text, instance: inner(construct.getReturnType()) };
  const callable = type.getCallSignatures().length > 0;
  const nameless = callable || (!isNamed && !type.isIntersection() && ref.kind === "anonymous");
  return { kind: "object", key, text, ...(nameless && { nameless }), ...(callable && { callable }) };
}

/** The checker splits `boolean` and enums into their values. This joins them again. */
function membersOfUnion(
  scanner: Scanner,
  parts: readonly TS.Type[],
  describe: (type: TS.Type) => TypeDescription,
): TypeDescription[] {
  const literals = parts.filter((part) => literalsOf(scanner, [part]));
  const booleans = parts.filter(({ flags }) => flags & scanner.ts.TypeFlags.BooleanLike);
  const others = parts.filter((part) => !literals.includes(part) && !booleans.includes(part));
  const shape = literalsOf(scanner, literals);
  const sole = booleans.length === 1 && scanner.checker.typeToString(booleans[0]!);
  const text = literals.map((literal) => scanner.checker.typeToString(literal)).join(" | ");
  return [
    ...(shape ? [{ kind: "scalar", key: text, text, shape } as const] : []),
    ...(booleans.length > 1 ? [describe(scanner.checker.getBooleanType())] : []),
    ...(sole ? [{ kind: "scalar", key: sole, text: sole, shape: { oneOf: [sole === "true"] } } as const] : []),
    ...others.map((part) => describe(part)),
  ];
}
