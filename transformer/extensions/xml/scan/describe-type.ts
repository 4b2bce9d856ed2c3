// A checker's type, as far as bean files need to know it.
import type TS from "typescript";
import type { Literal, ScalarName, Shape } from "../../../../runtime/environment/shape.js";
import { ANY, type TypeDescription } from "../../../../runtime/xml/descriptions.js";
import { keyOf } from "../../../model/type-index.js";
import type { TypeKey, TypeRef } from "../../../model/types.js";
import { keyOfSymbol } from "../../../scan/identity.js";
import type { Scanner } from "../../../scan/scanner.js";
import { templateShape } from "../../../scan/template-shapes.js";
import { refOfType } from "../../../scan/type-refs.js";

const MAX_DEPTH = 6;
const CONVERTED: Readonly<Record<TypeKey, Shape<never>>> = {
  "#Date": "date",
  "#URL": "url",
  "url#URL": "url",
  "#RegExp": "regexp",
  "weftly#Resource": "resource",
};

/** What a description was made from. */
export interface Origin {
  readonly scanner: Scanner;
  readonly type: TS.Type;
  readonly ref: TypeRef;
}

export type Origins = Map<TypeKey, Origin>;

function withoutNothing(ref: TypeRef): TypeRef {
  if (ref.kind !== "union") return ref;
  const members = ref.members.filter(
    (member) => member.kind !== "primitive" || !/^(null|undefined)$/.test(member.name),
  );
  return members.length === 1 ? members[0]! : { kind: "union", members };
}

function primitiveOf({ ts }: Scanner, type: TS.Type): ScalarName | undefined {
  // A branded primitive is an intersection.
  const has = (flag: TS.TypeFlags): boolean =>
    (type.isIntersection() ? type.types : [type]).some(({ flags }) => flags & flag);
  if (has(ts.TypeFlags.StringLike)) return "string";
  if (has(ts.TypeFlags.NumberLike)) return "number";
  if (has(ts.TypeFlags.BigIntLike)) return "bigint";
  return has(ts.TypeFlags.BooleanLike) ? "boolean" : undefined;
}

function literalsOf({ ts }: Scanner, members: readonly TS.Type[]): Shape<never> | undefined {
  if (members.length === 0 || !members.every((member) => member.isStringLiteral() || member.isNumberLiteral())) return;
  const oneOf = members.map((member) => (member as TS.LiteralType).value as Literal);
  const isEnum = members.every(({ flags }) => flags & ts.TypeFlags.EnumLiteral);
  return isEnum ? { oneOf, names: members.map(({ symbol }) => symbol.name) } : { oneOf };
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
  const bounded = given.flags & ts.TypeFlags.Instantiable ? checker.getBaseConstraintOfType(given) : given;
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
  const scalar = (shape: Shape<never>): TypeDescription => ({ kind: "scalar", key, text, shape });
  if (type.flags & ts.TypeFlags.NonPrimitive) return { kind: "any", key, text };

  const parts = type.isUnion() ? type.types : [type];
  const literals = literalsOf(scanner, parts) ?? templateShape(scanner, type);
  if (literals) return scalar(literals);
  const primitive = primitiveOf(scanner, type);
  if (primitive) return scalar(key === "weftly#Duration" ? "duration" : primitive);
  if (type.isUnion()) return { kind: "union", key, text, members: membersOfUnion(scanner, parts, inner) };

  const symbol = type.getSymbol();
  const isNamed = symbol?.declarations && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  const name = isNamed ? keyOfSymbol(scanner, symbol) : "";
  const args = (type as TS.TypeReference).target ? checker.getTypeArguments(type as TS.TypeReference) : [];
  const refs = ref.kind === "array" ? [ref.element] : ref.kind === "named" && ref.key === name ? ref.args : [];
  if (Object.hasOwn(CONVERTED, name)) return scalar(CONVERTED[name]!);
  if (checker.isTupleType(type)) {
    const { elementFlags, fixedLength, minLength } = (type as TS.TupleTypeReference).target;
    const members = args.slice(0, elementFlags.length).map((arg) => inner(arg));
    const rest = elementFlags.length === fixedLength + 1;
    return {
      kind: "tuple",
      key,
      text,
      members,
      ...(minLength < members.length && { required: minLength }),
      ...(rest && { rest }),
    };
  }
  if (/^#((Readonly)?Array|Iterable)$/.test(name)) return { kind: "list", key, text, element: inner(args[0], refs[0]) };
  if (/^#(Readonly)?Set$/.test(name)) return { kind: "set", key, text, element: inner(args[0], refs[0]) };
  if (/^#(Readonly)?Map$/.test(name))
    return { kind: "map", key, text, keys: inner(args[0]), element: inner(args[1], refs[1]) };
  const [construct] = type.getConstructSignatures();
  if (construct) return { kind: "class", key, text, instance: inner(construct.getReturnType()) };
  const index = checker.getIndexInfosOfType(type)[0];
  if (index && type.getProperties().length === 0) {
    return { kind: "record", key, text, keys: inner(index.keyType), element: inner(index.type) };
  }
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
