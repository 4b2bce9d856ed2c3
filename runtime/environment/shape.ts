// A declared type, as far as conversion needs to know it. Emitted tables hold these: see FORMAT in core/table.ts.
import type { Class } from "../core/table.js";

export type ScalarName = "string" | "number" | "boolean" | "bigint" | "date" | "duration" | "url" | "regexp";

export type Literal = string | number | boolean;

/** `Type` is how a class is referred to: by the class itself at run time, and by its key in the build. */
export type Shape<Type = Class> =
  | ScalarName
  | "resource"
  /** Text, or a tree of texts. */
  | "unknown"
  | LiteralsShape
  /** A template-literal type: as it is written, and as a regular expression. */
  | { readonly template: string; readonly pattern: string }
  /** The first that converts. At most one takes keys below it. */
  | { readonly anyOf: readonly Shape<Type>[] }
  | { readonly list: Shape<Type> }
  | { readonly set: Shape<Type> }
  | TupleShape<Type>
  | { readonly record: Shape<Type>; readonly keys?: Shape<Type> }
  | { readonly map: Shape<Type>; readonly keys?: Shape<Type> }
  | ObjectShape<Type>
  | TaggedShape<Type>
  /** A type that contains itself: the object this many objects further out, where 0 is the nearest. */
  | { readonly outer: number };

/** A union of literals or, with the members' `names`, an enum. */
export interface LiteralsShape {
  readonly oneOf: readonly Literal[];
  readonly names?: readonly string[];
}

export interface TupleShape<Type = Class> {
  readonly tuple: readonly Shape<Type>[];
  /** How many items must be given, if not all. */
  readonly required?: number;
  /** What any further items are. */
  readonly rest?: Shape<Type>;
}

/** A discriminated union: the value of the member `tag`, which is one of `tags`, picks the case. */
export interface TaggedShape<Type = Class> {
  readonly tag: string;
  readonly tags: LiteralsShape;
  readonly cases: readonly { readonly when: readonly Literal[]; readonly shape: Shape<Type> }[];
}

/** A class or an object type. Without `fields`, only a converter can make it. */
export interface ObjectShape<Type = Class> {
  readonly name: string;
  readonly type?: Type;
  /** The constructor's parameters. */
  readonly args?: readonly FieldShape<Type>[];
  readonly fields?: readonly FieldShape<Type>[];
}

export interface FieldShape<Type = Class> {
  readonly name: string;
  readonly shape: Shape<Type>;
  /** What it is when it is not set: its initial value, `undefined` or `null`. Without this, it must be set. */
  readonly absent?: "default" | "undefined" | "null";
  /** Its initial value is an object made with `new` for this field alone, which may be changed in place. */
  readonly own?: boolean;
}

/** The shapes of a tuple's items when `count` are given: more than that if some are lacking, and fewer if too many. */
export function itemsOfTuple<Type>({ tuple, required, rest }: TupleShape<Type>, count: number): Shape<Type>[] {
  const length = Math.max(required ?? tuple.length, rest ? count : Math.min(count, tuple.length));
  return Array.from({ length }, (_, index) => tuple[index] ?? rest!);
}

const descriptions: Record<Extract<Shape, string>, string> = {
  string: "a string",
  number: "a number",
  boolean: "a boolean (true, false, yes, no, on, off, 1 or 0)",
  bigint: "an integer",
  date: "a date (2030-01-31, or with a time and zone: 2030-01-31T08:00:00Z)",
  duration: "a duration (500ms, 30s, 1h30m, 7d or PT30S)",
  url: "an absolute URL",
  regexp: "a regular expression",
  resource: "the location of a resource",
  unknown: "a value",
};

/** What a shape takes, in words that can follow "expected". */
export function describeShape(shape: Shape<unknown>): string {
  if (typeof shape === "string") return descriptions[shape];
  if ("oneOf" in shape) {
    const shown = shape.oneOf.map((value, index) =>
      typeof value === "string" ? value : (shape.names?.[index] ?? value),
    );
    return `one of ${shown.map((value) => JSON.stringify(value)).join(", ")}`;
  }
  if ("anyOf" in shape) return shape.anyOf.map(describeShape).join(" or ");
  if ("list" in shape || "set" in shape)
    return `a list (a, b), each item ${describeShape("list" in shape ? shape.list : shape.set)}`;
  if ("template" in shape) return `text of the form ${shape.template}`;
  if ("tag" in shape) return `keys below it, with ${shape.tag} as ${describeShape(shape.tags)}`;
  if ("tuple" in shape) {
    const { tuple, required = tuple.length, rest } = shape;
    const count = rest ? `${required} or more` : required < tuple.length ? `${required} to ${tuple.length}` : required;
    return `a list of ${count} items: ${(rest ? [...tuple, rest] : tuple).map(describeShape).join(", ")}`;
  }
  if ("record" in shape) return `keys below it, each ${describeShape(shape.record)}`;
  if ("map" in shape) return `keys below it, each ${describeShape(shape.map)}`;
  if ("outer" in shape) return "keys below it";
  const members = [...(shape.args ?? []), ...(shape.fields ?? [])].map(({ name }) => name);
  return shape.fields ? `keys below it (${members.join(", ")})` : `a ${shape.name}`;
}

/** Whether a shape has no shapes within it, and stands for no object. */
export function isLeaf(shape: Shape<unknown>): shape is Extract<Shape, string | LiteralsShape | { template: string }> {
  return typeof shape === "string" || "oneOf" in shape || "template" in shape;
}

/** Whether a shape is always read from one text, and never from keys below it. */
export function isText(shape: Shape<unknown>): boolean {
  if (isLeaf(shape)) return shape !== "unknown";
  return "anyOf" in shape ? shape.anyOf.every(isText) : "name" in shape && !shape.fields;
}

/** The settings below a prefix that a bean's fields are filled from. */
export interface BoundFields<Type = Class> {
  readonly prefix: string;
  readonly fields: readonly FieldShape<Type>[];
  readonly ignoreUnknownFields?: boolean;
  /** Keys below the prefix that something else reads. */
  readonly known?: readonly string[];
}
