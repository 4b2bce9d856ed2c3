// From the checker's types to the shapes that conversion works with.
import type TS from "typescript";
import { isText, type FieldShape, type Shape } from "../../runtime/environment/shape.js";
import type { DeclaredShape, SettingsMember, SettingsMembers, Unbindable } from "../model/settings.js";
import type { TypeKey } from "../model/types.js";
import { nameNodeOf } from "../syntax/name-node.js";
import { homeOf, keyOfSymbol, mainDeclarationOf, placeOf } from "./identity.js";
import type { Scanner } from "./scanner.js";
import { fieldsToBind, parametersToBind, type Bindable } from "./settings-members.js";
import {
  collectionOf,
  isFunction,
  literalOf,
  literalsShape,
  noteClassesOf,
  scalarShape,
  type Collection,
} from "./value-kinds.js";

type Found = Shape<TypeKey>;

interface Walk {
  readonly scanner: Scanner;
  readonly path: string;
  /** The object types around this one, nearest first. */
  readonly outer: readonly TS.Type[];
  readonly depth: number;
  /** Within a package's type, which the user cannot change: there, what cannot be a setting is left out. */
  readonly foreign?: boolean;
  readonly opaque: [TypeKey, Unbindable][];
  /** Bounds the walk of a package's options type, which may reach half of its API. */
  readonly budget: { left: number };
}

/** Unwinds the walk to the nearest member that can do without the type. */
class Refusal {
  constructor(readonly problem: Unbindable) {}
}

const MAX_DEPTH = 16;
const UNION_ORDER: readonly Found[] = [
  "number",
  "bigint",
  "boolean",
  "duration",
  "date",
  "url",
  "regexp",
  "resource",
  "string",
];

function refuse({ scanner, path }: Walk, type: TS.Type): never {
  throw new Refusal({ path, type: scanner.checker.typeToString(type) });
}

function attempt<T>(action: () => T): T | Refusal {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

function originOf(scanner: Scanner, node: TS.Node | undefined): string | undefined {
  return node && homeOf(scanner, node).origin;
}

/** Object types that one member tells apart, by having other literal values in each. */
function taggedShape({ scanner }: Walk, objects: readonly { type: TS.Type; shape: Found }[]): Found | undefined {
  if (!objects.every(({ shape }) => typeof shape === "object" && ("fields" in shape || "outer" in shape))) return;
  const literalsIn = (type: TS.Type, name: string): readonly TS.Type[] => {
    const property = type.getProperty(name);
    const declared = property && scanner.checker.getTypeOfSymbol(property);
    const members = declared?.isUnion() ? declared.types : declared ? [declared] : [];
    return members.every((member) => literalOf(scanner, member) !== undefined) ? members : [];
  };
  for (const tag of objects[0]!.type
    .getProperties()
    .map(({ name }) => name)
    .sort()) {
    const literals = objects.map(({ type }) => literalsIn(type, tag));
    const tags = literalsShape(scanner, literals.flat());
    if (literals.some(({ length }) => length === 0) || new Set(tags.oneOf).size < tags.oneOf.length) continue;
    const cases = objects.map(({ shape }, index) => ({ when: literalsShape(scanner, literals[index]!).oneOf, shape }));
    return { tag, tags, cases: cases.sort((a, b) => tags.oneOf.indexOf(a.when[0]!) - tags.oneOf.indexOf(b.when[0]!)) };
  }
  return undefined;
}

function unionShape(walk: Walk, type: TS.Type, members: readonly TS.Type[]): Found {
  const { scanner } = walk;
  const isBoolean = (member: TS.Type): boolean => typeof literalOf(scanner, member) === "boolean";
  const hasBoolean = members.filter(isBoolean).length === 2;
  const rest = members.filter((member) => !(hasBoolean && isBoolean(member)));
  const literals = rest.filter((member) => literalOf(scanner, member) !== undefined);
  const others = rest
    .filter((member) => !literals.includes(member))
    .flatMap((member) => {
      const shape = walk.foreign ? attempt(() => shapeOf(walk, member)) : shapeOf(walk, member);
      return shape instanceof Refusal ? [] : [{ type: member, shape }];
    });
  const nested = others.filter(({ shape }) => !isText(shape));
  const rank = (shape: Found): number => UNION_ORDER.indexOf(shape) >>> 0;
  const options: Found[] = [
    ...others.map(({ shape }) => shape).filter(isText),
    ...(hasBoolean ? ["boolean" as const] : []),
    ...(nested.length > 1 ? [taggedShape(walk, nested) ?? refuse(walk, type)] : nested.map(({ shape }) => shape)),
  ].sort((a, b) => rank(a) - rank(b));
  if (literals.length > 0) options.unshift(literalsShape(scanner, literals));
  if (options.length === 0) refuse(walk, type);
  return options.length === 1 ? options[0]! : { anyOf: options };
}

/** Whether a shape is a class's, alone or in a union. */
function holdsClass(shape: Found | undefined): boolean {
  return typeof shape === "object" && ("anyOf" in shape ? shape.anyOf.some(holdsClass) : "type" in shape);
}

function memberShapes(walk: Walk, members: readonly Bindable[]): FieldShape<TypeKey>[] {
  return members.flatMap(({ name, type, absent, own: isOwn, node }) => {
    noteClassesOf(walk.scanner, node);
    const foreign = !!node && originOf(walk.scanner, node) !== "project";
    const shape = attempt(() => shapeOf({ ...walk, foreign, path: `${walk.path}.${name}` }, type));
    if (shape instanceof Refusal && foreign && absent && !walk.scanner.ts.isParameter(node)) return [];
    if (shape instanceof Refusal) throw shape;
    return { name, shape, ...(absent && { absent }), ...(isOwn && holdsClass(shape) && { own: true }) };
  });
}

function classShape(walk: Walk, type: TS.Type): Found {
  const { scanner } = walk;
  const key = keyOfSymbol(scanner, type.symbol);
  const own = { name: scanner.checker.typeToString(type), type: key };
  const members = attempt(() => {
    const isReadable = ["project", "library"].includes(originOf(scanner, type.symbol.valueDeclaration) ?? "");
    const parameters = (isReadable && parametersToBind(scanner, type)) || refuse(walk, type);
    const args = memberShapes(walk, parameters);
    const fields = memberShapes(walk, fieldsToBind(scanner, type, parameters));
    return args.length + fields.length > 0 ? { ...(args.length > 0 && { args }), fields } : refuse(walk, type);
  });
  if (!(members instanceof Refusal)) return { ...own, ...members };
  if (walk.foreign) throw members;
  walk.opaque.push([key, members.problem]);
  return own;
}

function collectionShape(walk: Walk, type: TS.Type, collection: Collection): Found {
  const inner = (part: TS.Type): Found => shapeOf(walk, part);
  const keyed = (keys: Found): { keys?: Found } =>
    keys === "string" ? {} : isText(keys) ? { keys } : refuse(walk, type);
  switch (collection.kind) {
    case "list":
      return { list: inner(collection.element) };
    case "set":
      return { set: inner(collection.element) };
    case "map":
      return { map: inner(collection.element), ...keyed(inner(collection.keys)) };
    case "record":
      return { record: inner(collection.element), ...keyed(inner(collection.keys)) };
    case "tuple": {
      const { items, required, rest } = collection;
      return {
        tuple: items.map(inner),
        ...(required < items.length && { required }),
        ...(rest && { rest: inner(rest) }),
      };
    }
    case "irregular":
      return refuse(walk, type);
  }
}

function objectShape(walk: Walk, type: TS.Type): Found {
  const { scanner } = walk;
  const { ts } = scanner;
  // `Object.assign(new Retry(), { pause })` is still a `Retry`.
  const whole = (type.isIntersection() ? type.types : []).find(
    (part) => part.isClass() && part.getProperties().length === type.getProperties().length,
  );
  if (whole) return objectShape(walk, whole);
  if (isFunction(type)) refuse(walk, type);
  const symbol = type.getSymbol();
  const outer = walk.outer.indexOf(type);
  if (outer >= 0) return { outer };
  const inside = { ...walk, outer: [type, ...walk.outer] };
  if (symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable)) return classShape(inside, type);
  const properties = type.getProperties();
  const hasMethod = properties.some(({ flags }) => flags & ts.SymbolFlags.Method && !(flags & ts.SymbolFlags.Optional));
  const fields = hasMethod ? [] : memberShapes(inside, fieldsToBind(scanner, type));
  const title = type.aliasSymbol?.name ?? (symbol && !symbol.name.startsWith("__") ? symbol.name : "object");
  return fields.length > 0 ? { name: title, fields } : refuse(walk, type);
}

function shapeOf(from: Walk, declared: TS.Type): Found {
  const walk = { ...from, depth: from.depth + 1 };
  const { scanner } = walk;
  const { TypeFlags } = scanner.ts;
  if (walk.depth > MAX_DEPTH || walk.budget.left-- < 0) refuse(walk, declared);
  if (declared.isUnion()) {
    const members = declared.types.filter(({ flags }) => !(flags & (TypeFlags.Undefined | TypeFlags.Null)));
    return unionShape(walk, declared, members);
  }
  if (literalOf(scanner, declared) !== undefined) return unionShape(walk, declared, [declared]);
  if (declared.flags & (TypeFlags.Any | TypeFlags.Unknown)) return "unknown";
  const scalar = scalarShape(scanner, declared);
  if (scalar) return scalar;
  if (!(declared.flags & (TypeFlags.Object | TypeFlags.Intersection))) refuse(walk, declared);
  const collection = collectionOf(scanner, declared);
  return collection ? collectionShape(walk, declared, collection) : objectShape(walk, declared);
}

export function declaredShape(scanner: Scanner, type: TS.Type, foreign = false): DeclaredShape {
  const opaque: Walk["opaque"] = [];
  const shape = attempt(() =>
    shapeOf({ scanner, path: "", outer: [], depth: 0, foreign, opaque, budget: { left: 5000 } }, type),
  );
  return shape instanceof Refusal ? { problem: shape.problem } : { shape, ...(opaque.length > 0 && { opaque }) };
}

function declaredMembers(scanner: Scanner, members: readonly Bindable[], fallback: TS.Node): SettingsMember[] {
  return members.map(({ name, type, absent, own: isOwn, node }) => {
    noteClassesOf(scanner, node);
    const own = originOf(scanner, node) === "project" ? (node as TS.NamedDeclaration).name : undefined;
    const declared = declaredShape(scanner, type, !!node && !own);
    return {
      name,
      ...declared,
      ...(absent && { absent }),
      ...(isOwn && holdsClass(declared.shape) && { own: true }),
      at: placeOf(scanner, own ?? fallback),
    };
  });
}

/** What `@ConfigurationProperties` fills in an object of a class. */
export function settingsOfClass(scanner: Scanner, symbol: TS.Symbol): SettingsMembers {
  const name = nameNodeOf(scanner.ts, mainDeclarationOf(scanner, symbol));
  const type = scanner.checker.getDeclaredTypeOfSymbol(symbol);
  const parameters = parametersToBind(scanner, type) ?? [];
  return {
    args: declaredMembers(scanner, parameters, name),
    fields: declaredMembers(scanner, fieldsToBind(scanner, type, parameters), name),
  };
}

/** What it fills in the result of a `@Bean` method: whatever can be a setting, and has a key. */
export function settingsOfResult(scanner: Scanner, method: TS.SignatureDeclaration): SettingsMembers {
  const { ts, checker } = scanner;
  const returned = checker.getReturnTypeOfSignature(checker.getSignatureFromDeclaration(method)!);
  const type = checker.getAwaitedType(returned) ?? returned;
  const members = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) ? fieldsToBind(scanner, type) : [];
  const isDeclaredOnly = (node?: TS.Node): boolean =>
    !!node && ts.isPropertyDeclaration(node) && !!node.exclamationToken;
  const lenient = members.map((member) => ({
    ...member,
    absent: member.absent ?? (isDeclaredOnly(member.node) ? "undefined" : "default"),
  }));
  return {
    args: [],
    fields: declaredMembers(scanner, lenient, method).filter((member) => member.shape && !member.opaque),
  };
}
