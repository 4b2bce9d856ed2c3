// What kind of value a checker's type stands for, one level deep. Settings, bean files and checks of data each
// describe types in their own way, and all ask here, so that they agree on what a tuple, a set or a duration is.
import type TS from "typescript";
import type { Literal, LiteralsShape, Shape } from "../../runtime/environment/shape.js";
import { homeOf, isOurs, mainDeclarationOf } from "./identity.js";
import type { Scanner } from "./scanner.js";
import { templateShape } from "./template-shapes.js";
import { refOfNode } from "./type-refs.js";

export type Collection =
  | { readonly kind: "list" | "set"; readonly element: TS.Type }
  | { readonly kind: "map" | "record"; readonly keys: TS.Type; readonly element: TS.Type }
  | {
      readonly kind: "tuple";
      readonly items: readonly TS.Type[];
      /** How many of `items` must be given. */
      readonly required: number;
      /** What any further items are. */
      readonly rest?: TS.Type;
    }
  /** A tuple with a rest in the middle, where nothing tells how far the rest goes. */
  | { readonly kind: "irregular"; readonly items: readonly TS.Type[]; readonly required: number };

const CONVERTED = new Map<string | undefined, Shape<never>>([
  ["Date", "date"],
  ["URL", "url"],
  ["RegExp", "regexp"],
]);

/** The name of a type that needs no import, such as `Map` or `URL`. */
export function globalNameOf(scanner: Scanner, type: TS.Type): string | undefined {
  const symbol = type.getSymbol();
  if (!symbol?.declarations?.length) return undefined;
  const { origin, module } = homeOf(scanner, mainDeclarationOf(scanner, symbol));
  // Node's types declare these two globals in a module.
  const isGlobal = origin === "global" || (module === "url" && /^URL(SearchParams)?$/.test(symbol.name));
  return isGlobal ? symbol.name : undefined;
}

export function literalOf({ ts, checker }: Scanner, type: TS.Type): Literal | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  return type.flags & ts.TypeFlags.BooleanLiteral ? checker.typeToString(type) === "true" : undefined;
}

/** The shape of a union of literal types, with the members' names if they are an enum's. */
export function literalsShape(scanner: Scanner, literals: readonly TS.Type[]): LiteralsShape {
  const isEnum = literals.every(({ flags }) => flags & scanner.ts.TypeFlags.EnumLiteral);
  const named = literals.map((member) => [literalOf(scanner, member)!, member.symbol?.name] as const);
  // The checker's order depends on what it met first, anywhere in the program.
  named.sort(([a], [b]) => (typeof a === typeof b ? (a < b ? -1 : 1) : typeof a < typeof b ? -1 : 1));
  return { oneOf: named.map(([value]) => value), ...(isEnum && { names: named.map(([, name]) => name) }) };
}

/** The shape of a type that one text converts to without a converter. A branded type counts as its primitive. */
export function scalarShape(scanner: Scanner, type: TS.Type): Shape<never> | undefined {
  const { TypeFlags } = scanner.ts;
  const parts = type.isIntersection() ? type.types : [type];
  const has = (flag: TS.TypeFlags): boolean => parts.some(({ flags }) => flags & flag);
  const isOwn = ({ symbol }: TS.Type): boolean => !!symbol && isOurs(scanner, symbol);
  if (has(TypeFlags.StringLike)) return templateShape(scanner, type) ?? "string";
  if (has(TypeFlags.NumberLike)) return parts.some(isOwn) ? "duration" : "number";
  if (has(TypeFlags.BigIntLike)) return "bigint";
  if (has(TypeFlags.BooleanLike)) return "boolean";
  return type.symbol?.name === "Resource" && isOwn(type) ? "resource" : CONVERTED.get(globalNameOf(scanner, type));
}

/** What an array, tuple, set or map holds, or an object type that has an index signature and nothing else. */
export function collectionOf(scanner: Scanner, type: TS.Type): Collection | undefined {
  const { checker } = scanner;
  const args = (type as TS.TypeReference).target ? checker.getTypeArguments(type as TS.TypeReference) : [];
  if (checker.isTupleType(type)) {
    const { elementFlags, fixedLength, minLength: required } = (type as TS.TupleTypeReference).target;
    const items = args.slice(0, elementFlags.length);
    if (items.length > fixedLength + 1) return { kind: "irregular", items, required };
    return { kind: "tuple", items: items.slice(0, fixedLength), required, rest: items[fixedLength] };
  }
  const name = globalNameOf(scanner, type)?.replace(/^Readonly/, "");
  if (name === "Array" || name === "Set") return { kind: name === "Set" ? "set" : "list", element: args[0]! };
  if (name === "Map") return { kind: "map", keys: args[0]!, element: args[1]! };
  const [index] = checker.getIndexInfosOfType(type);
  const isRecord = index && type.getProperties().length === 0 && !isFunction(type);
  return isRecord ? { kind: "record", keys: index.keyType, element: index.type } : undefined;
}

export function isFunction(type: TS.Type): boolean {
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

/** Records how a table can import the classes that a member's type names, which only its written form tells. */
export function noteClassesOf(scanner: Scanner, member: TS.Declaration | undefined): void {
  const written = (member as TS.PropertyDeclaration | undefined)?.type;
  if (written && homeOf(scanner, written).origin === "project") refOfNode(scanner, written);
}
