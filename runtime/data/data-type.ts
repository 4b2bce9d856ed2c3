// A declared type as plain data, for code that must know a value's form at run time. Emitted tables hold these.
import type { Class } from "../core/table.js";

/** `Ref` is how a class is referred to: by the class itself at run time, and by its key in the build. */
export type DataType<Ref = Class> =
  | "string"
  | "number"
  | "boolean"
  | "bigint"
  | "symbol"
  | "null"
  | "undefined"
  /** Also `any`. */
  | "unknown"
  | "never"
  /** The type `object`: anything but a primitive. */
  | "object"
  /** The type `{}`: anything but `null` and `undefined`. */
  | "defined"
  | "function"
  | { readonly literal: string | number | boolean }
  /** A template-literal type: as it is written, and as a regular expression that needs the flag `s`. */
  | { readonly template: string; readonly pattern: string }
  | { readonly anyOf: readonly DataType<Ref>[] }
  | { readonly array: DataType<Ref> }
  | TupleType<Ref>
  | { readonly set: DataType<Ref> }
  | { readonly map: DataType<Ref>; readonly keys: DataType<Ref> }
  /** An instance of a class that `globalThis` holds under this name, such as `Date`, `URL` or `Buffer`. */
  | { readonly global: string }
  /** An instance of a package's class, whose inside is its own affair. */
  | { readonly instance: Ref; readonly name: string }
  | ObjectType<Ref>
  /** The type at this index of `Described.shared`. */
  | { readonly ref: number }
  /** What has no form at run time, as the compiler prints it: a promise, a type parameter. */
  | { readonly opaque: string };

export interface TupleType<Ref = Class> {
  readonly tuple: readonly DataType<Ref>[];
  /** How many of `tuple` must be given. */
  readonly required: number;
  /** What any further items are. */
  readonly rest?: DataType<Ref>;
}

/** An interface, an object type, or a class of the project or of a compiled library. */
export interface ObjectType<Ref = Class> {
  /** For a class, its instances' data, without methods and accessors. Otherwise every member. */
  readonly fields: readonly Field<Ref>[];
  /** Index signatures. `keys` is `"string"`, `"number"` or a template. */
  readonly indexes?: readonly { readonly keys: DataType<Ref>; readonly values: DataType<Ref> }[];
  readonly class?: Ref;
  /** The name of `class`. */
  readonly name?: string;
  /** The class has methods, accessors or members that are not public, so no plain object is of its type. */
  readonly nominal?: boolean;
  /** The class, or one that it extends, has `#private` fields. */
  readonly hidden?: boolean;
}

export interface Field<Ref = Class> {
  readonly name: string;
  /** An optional field's type includes `"undefined"`. */
  readonly type: DataType<Ref>;
  readonly optional?: boolean;
  /** It is declared `private` or `protected`. */
  readonly private?: boolean;
}

/** Some types, and the types that they share. Every object type, and every type that contains itself, is shared. */
export interface Described<Ref = Class> {
  readonly types: readonly DataType<Ref>[];
  readonly shared: readonly DataType<Ref>[];
}

/** The type itself, where `type` only refers to it. */
export function resolved<Ref>(type: DataType<Ref>, shared: readonly DataType<Ref>[]): DataType<Ref> {
  return typeof type === "object" && "ref" in type ? resolved(shared[type.ref]!, shared) : type;
}

/** The members of a union, or any other type as a list of one. */
export function alternativesOf<Ref>(type: DataType<Ref>, shared: readonly DataType<Ref>[]): DataType<Ref>[] {
  const whole = resolved(type, shared);
  const isUnion = typeof whole === "object" && "anyOf" in whole;
  return isUnion ? whole.anyOf.flatMap((member) => alternativesOf(member, shared)) : [whole];
}

/** The types directly inside a type, each with the step that leads to it, as in `.name` or `[]`. */
export function partsOf<Ref>(type: DataType<Ref>): [step: string, type: DataType<Ref>][] {
  type Part = [string, DataType<Ref>];
  if (typeof type === "string") return [];
  if ("anyOf" in type) return type.anyOf.map((member): Part => ["", member]);
  if ("array" in type) return [["[]", type.array]];
  if ("set" in type) return [["[]", type.set]];
  if ("map" in type) return [type.keys, type.map].map((part): Part => ["[]", part]);
  if ("tuple" in type) {
    const items = type.tuple.map((item, index): Part => [`[${index}]`, item]);
    return type.rest ? [...items, ["[]", type.rest]] : items;
  }
  if (!("fields" in type)) return [];
  const fields = type.fields.map((field): Part => [`.${field.name}`, field.type]);
  return [...fields, ...(type.indexes ?? []).map(({ values }): Part => ["[]", values])];
}

/** The first type in `type`, or `type` itself, that `test` selects, and the path to it, as in `.lines[].price`. */
export function findPart<Ref>(
  type: DataType<Ref>,
  shared: readonly DataType<Ref>[],
  test: (part: DataType<Ref>) => boolean,
): { readonly path: string; readonly type: DataType<Ref> } | undefined {
  const queue = [{ path: "", type: resolved(type, shared) }];
  const seen = new Set<DataType<Ref>>();
  for (const found of queue) {
    if (seen.has(found.type)) continue;
    seen.add(found.type);
    if (test(found.type)) return found;
    for (const [step, part] of partsOf(found.type))
      queue.push({ path: found.path + step, type: resolved(part, shared) });
  }
  return undefined;
}
