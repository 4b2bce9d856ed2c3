// From the checker's types to descriptions of the values that they allow.
import type TS from "typescript";
import type { DataType, Described, Field } from "../../runtime/data/data-type.js";
import type { TypeKey } from "../model/types.js";
import { homeOf, keyOfSymbol, mainDeclarationOf } from "./identity.js";
import { isPublic, type Scanner } from "./scanner.js";
import { templateShape } from "./template-shapes.js";
import { collectionOf, globalNameOf, isFunction, literalOf, noteClassesOf, type Collection } from "./value-kinds.js";

type Found = DataType<TypeKey>;

interface Walk {
  readonly scanner: Scanner;
  readonly shared: Found[];
  /** Each shared type's index. */
  readonly indexes: Map<TS.Type, number>;
  /** The types that are being described, outermost first. */
  readonly open: Set<TS.Type>;
}

// A generic type can expand without end, and a package's type can reach half of its API.
const MAX_DEPTH = 100;
const MAX_SHARED = 1000;

const opaque = ({ scanner }: Walk, type: TS.Type): Found => ({ opaque: scanner.checker.typeToString(type) });
const isKeyedBySymbol = (property: TS.Symbol): boolean => String(property.escapedName).startsWith("__@");
const isHashPrivate = (property: TS.Symbol): boolean => String(property.escapedName).startsWith("__#");

function primitiveOf(scanner: Scanner, type: TS.Type): Found | undefined {
  const { TypeFlags } = scanner.ts;
  const literal = literalOf(scanner, type);
  if (literal !== undefined) return { literal };
  // A branded type is its primitive: a brand exists only for the compiler.
  if (type.isIntersection()) return type.types.map((part) => primitiveOf(scanner, part)).find(isNotObject);
  const keywords = [
    [TypeFlags.Any | TypeFlags.Unknown, "unknown"],
    [TypeFlags.String, "string"],
    [TypeFlags.Number, "number"],
    [TypeFlags.Boolean, "boolean"],
    [TypeFlags.BigInt, "bigint"],
    [TypeFlags.ESSymbol, "symbol"],
    [TypeFlags.Null, "null"],
    [TypeFlags.Undefined | TypeFlags.Void, "undefined"],
    [TypeFlags.Never, "never"],
    [TypeFlags.NonPrimitive, "object"],
  ] as const;
  return keywords.find(([flags]) => type.flags & flags)?.[1] ?? (templateShape(scanner, type) as Found | undefined);
}

const isNotObject = (found: Found | undefined): boolean => found !== undefined && found !== "object";

function unionOf(walk: Walk, members: readonly TS.Type[]): Found {
  const all = members.map((member) => describe(walk, member));
  const isBoolean = (found: Found): boolean =>
    typeof found === "object" && "literal" in found && typeof found.literal === "boolean";
  const merged =
    all.filter(isBoolean).length === 2 ? ["boolean" as const, ...all.filter((each) => !isBoolean(each))] : all;
  // The checker's order depends on what it met first, anywhere in the program.
  const byText = new Map(merged.map((found) => [JSON.stringify(found), found]));
  const anyOf = [...byText.keys()].sort().map((text) => byText.get(text)!);
  return anyOf.length === 1 ? anyOf[0]! : { anyOf };
}

/** A record is left to `objectOf`, as it may have several index signatures. */
function collectionData(walk: Walk, type: TS.Type, collection: Collection | undefined): Found | undefined {
  const inner = (part: TS.Type): Found => describe(walk, part);
  switch (collection?.kind) {
    case "list":
      return { array: inner(collection.element) };
    case "set":
      return { set: inner(collection.element) };
    case "map":
      return { keys: inner(collection.keys), map: inner(collection.element) };
    case "tuple": {
      const { items, required, rest } = collection;
      return { tuple: items.map(inner), required, ...(rest && { rest: inner(rest) }) };
    }
    case "irregular":
      return opaque(walk, type);
    default:
      return undefined;
  }
}

/** A type of the standard library or of Node that has a class behind it. */
function globalOf(walk: Walk, type: TS.Type, name: string): Found | undefined {
  const { ts } = walk.scanner;
  if (name === "Function") return "function";
  if (name === "Object") return "defined";
  if (/^(Promise|PromiseLike|Weak\w+|ReadableStream)$/.test(name)) return opaque(walk, type);
  return type.symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Class) ? { global: name } : undefined;
}

function fieldOf(walk: Walk, property: TS.Symbol): Field<TypeKey> {
  const { scanner } = walk;
  const { ts, checker } = scanner;
  noteClassesOf(scanner, property.valueDeclaration);
  return {
    name: isKeyedBySymbol(property) ? checker.symbolToString(property) : property.name,
    type: describe(walk, checker.getTypeOfSymbol(property)),
    ...(property.flags & ts.SymbolFlags.Optional ? { optional: true } : {}),
    ...(isPublic(scanner, property.valueDeclaration) ? {} : { private: true }),
  };
}

function objectOf(walk: Walk, type: TS.Type, owner: TS.Symbol | undefined): Found {
  const { scanner } = walk;
  const { ts, checker } = scanner;
  const members = type.getProperties();
  const isCode = ({ flags }: TS.Symbol): boolean => !!(flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor));
  // A property under a symbol is a brand, unless it is a method, as an iterable has.
  const isField = (member: TS.Symbol): boolean =>
    !isHashPrivate(member) && (isCode(member) ? !owner : !isKeyedBySymbol(member));
  const fields = members.filter(isField).map((member) => fieldOf(walk, member));
  const indexes = checker
    .getIndexInfosOfType(type)
    .filter(({ keyType }) => !(keyType.flags & ts.TypeFlags.ESSymbol))
    .map((index) => ({ keys: describe(walk, index.keyType), values: describe(walk, index.type) }));
  const own = { fields, ...(indexes.length > 0 && { indexes }) };
  if (!owner) return members.length + indexes.length > 0 ? own : "defined";
  const hidden = members.some((member) => isHashPrivate(member) && !isCode(member));
  const nominal = members.some(
    (member) => isCode(member) || isHashPrivate(member) || !isPublic(scanner, member.valueDeclaration),
  );
  const name = checker.symbolToString(owner);
  return { ...own, class: keyOfSymbol(scanner, owner), name, ...(nominal && { nominal }), ...(hidden && { hidden }) };
}

/** Gives a type its place among the shared ones, which may be before its description is finished. */
function share({ shared, indexes }: Walk, type: TS.Type): Found {
  if (!indexes.has(type)) indexes.set(type, shared.push("never") - 1);
  return { ref: indexes.get(type)! };
}

function compoundOf(walk: Walk, type: TS.Type): Found {
  const { scanner } = walk;
  const { ts, checker } = scanner;
  if (type.isUnion()) return unionOf(walk, type.types);
  if (type.flags & ts.TypeFlags.TypeParameter) {
    // A method's caller picks its type arguments, so the constraint is all that the method relies on.
    const isOfMethod = type.symbol?.declarations?.every(({ parent }) => ts.isFunctionLike(parent));
    const constraint = isOfMethod ? checker.getBaseConstraintOfType(type) : undefined;
    return constraint && !(constraint.flags & ts.TypeFlags.Unknown) ? describe(walk, constraint) : opaque(walk, type);
  }
  const isBrand = (part: TS.Type): boolean =>
    !!(part.flags & ts.TypeFlags.NonPrimitive) ||
    (part.getProperties().length > 0 && part.getProperties().every(isKeyedBySymbol));
  const parts = type.isIntersection() ? type.types.filter((part) => !isBrand(part)) : [type];
  if (parts.length === 1 && parts[0] !== type) return describe(walk, parts[0]!);
  if (parts.some(({ flags }) => !(flags & ts.TypeFlags.Object))) return opaque(walk, type);
  const collection = collectionData(walk, type, collectionOf(scanner, type));
  if (collection) return collection;
  if (isFunction(type)) return "function";

  const name = globalNameOf(scanner, type);
  const global = name && globalOf(walk, type, name);
  if (global) return global;
  const owner = parts.map((part) => part.getSymbol()).find((each) => each && each.flags & ts.SymbolFlags.Class);
  if (owner && owner === type.getSymbol() && homeOf(scanner, mainDeclarationOf(scanner, owner)).origin === "package")
    return { instance: keyOfSymbol(scanner, owner), name: owner.name };
  share(walk, type);
  return objectOf(walk, type, owner);
}

function describe(walk: Walk, type: TS.Type): Found {
  const primitive = primitiveOf(walk.scanner, type);
  if (primitive) return primitive;
  if (walk.indexes.has(type) || walk.open.has(type)) return share(walk, type);
  if (walk.open.size > MAX_DEPTH || walk.shared.length > MAX_SHARED) return opaque(walk, type);
  walk.open.add(type);
  const found = compoundOf(walk, type);
  walk.open.delete(type);
  const index = walk.indexes.get(type);
  if (index === undefined) return found;
  walk.shared[index] = found;
  return { ref: index };
}

/** Describes types. It refuses none: `findPart` tells whether one holds something that its user cannot work with. */
export function describeData(scanner: Scanner, types: readonly TS.Type[]): Described<TypeKey> {
  const walk: Walk = { scanner, shared: [], indexes: new Map(), open: new Set() };
  return { types: types.map((type) => describe(walk, type)), shared: walk.shared };
}
