// Values as JSON that keeps what JSON loses. This is a stored format: see FORMAT in envelope.ts.
// JSON's own values stand for themselves. Any other is `{ "$": kind, "value": … }`, and so is an object with a key "$".
import { Buffer } from "node:buffer";
import { pathText } from "../../data/words.js";

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** A class whose instances an event may hold. */
export interface StorableClass {
  /** The name in the source, which a minifier does not change. */
  readonly name: string;
  readonly prototype: object;
  /** Throws if an instance's fields are not those of the class. */
  readonly check: ((instance: object) => void) | undefined;
}

interface BuiltIn {
  readonly type: { readonly prototype: object };
  write(value: never): unknown;
  read(stored: never): unknown;
}

const toBase64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64");
const fromBase64 = (text: string): Buffer => Buffer.from(text, "base64");

const BUILT_INS = Object.entries<BuiltIn>({
  Date: { type: Date, write: (date: Date) => date.toJSON(), read: (text: string | null) => new Date(text ?? NaN) },
  URL: { type: URL, write: (url: URL) => url.href, read: (href: string) => new URL(href) },
  RegExp: {
    type: RegExp,
    write: ({ source, flags }: RegExp) => [source, flags],
    read: (parts: [string, string]) => new RegExp(...parts),
  },
  Map: {
    type: Map,
    write: (map: Map<unknown, unknown>) => [...map],
    read: (entries: [unknown, unknown][]) => new Map(entries),
  },
  Set: { type: Set, write: (set: Set<unknown>) => [...set], read: (items: unknown[]) => new Set(items) },
  Buffer: { type: Buffer, write: (bytes: Buffer) => bytes.toString("base64"), read: fromBase64 },
  Uint8Array: { type: Uint8Array, write: toBase64, read: (text: string) => new Uint8Array(fromBase64(text)) },
});

/** The global classes whose instances can be stored. */
export const STORABLE_GLOBALS: readonly string[] = BUILT_INS.map(([name]) => name);

/** How many objects and arrays may lie inside each other. */
export const MAX_DEPTH = 200;

const tagged = (kind: string, value: Json): Json => ({ $: kind, value });
const nameOf = (value: object): string => value.constructor?.name || "a class without a name";

/** A value's stored form. It throws a `TypeError` that names the part which cannot be stored. */
export function toStoredForm(root: unknown, classes: readonly StorableClass[]): Json {
  const enclosing = new Set<object>();
  const path: (string | number)[] = [];

  function refuse(what: string): never {
    throw new TypeError(`${pathText(["event", ...path.slice(0, 20)])} ${what}.`);
  }

  function part(step: string | number, value: unknown): Json {
    path.push(step);
    const json = write(value);
    path.pop();
    return json;
  }

  const fieldsOf = (object: object): Json =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, part(key, value)]));

  function writeObject(value: object): Json {
    const prototype: unknown = Object.getPrototypeOf(value);
    // An array from another realm, as under Jest, has another prototype. So has a plain object.
    if (Array.isArray(value) && Array.isArray(prototype)) return Array.from(value, (item, index) => part(index, item));
    if (prototype === null) return tagged("dictionary", fieldsOf(value));
    if (Object.getPrototypeOf(prototype) === null && nameOf(prototype as object) === "Object") {
      return Object.hasOwn(value, "$") ? tagged("object", fieldsOf(value)) : fieldsOf(value);
    }
    const type = classes.find((each) => each.prototype === prototype);
    if (type) {
      const fields = fieldsOf(value);
      type.check?.(value);
      return { $: "instance", class: type.name, value: fields };
    }
    for (const [name, kind] of BUILT_INS)
      if (kind.type.prototype === prototype) return tagged(name, write(kind.write(value as never)));
    return refuse(
      `is an instance of ${nameOf(value)}, which the listener's type does not name, so it could not be restored. ` +
        `Name that class in the type, or publish a plain object`,
    );
  }

  function write(value: unknown): Json {
    if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
    if (value === undefined) return { $: "undefined" };
    if (typeof value === "bigint") return tagged("bigint", String(value));
    if (Object.is(value, -0)) return tagged("number", "-0");
    if (typeof value === "number") return Number.isFinite(value) ? value : tagged("number", String(value));
    if (typeof value !== "object") return refuse(`is a ${typeof value}`);
    if (enclosing.has(value)) return refuse("refers to an object that holds it");
    if (enclosing.size >= MAX_DEPTH) return refuse(`and what it holds are nested over ${MAX_DEPTH} deep`);
    enclosing.add(value);
    const json = writeObject(value);
    enclosing.delete(value);
    return json;
  }

  return write(root);
}

/** The value that a stored form stands for. An instance gets its fields back, and its constructor does not run. */
export function fromStoredForm(json: unknown, classes: readonly StorableClass[]): unknown {
  if (typeof json !== "object" || json === null) return json;
  const read = (part: unknown): unknown => fromStoredForm(part, classes);
  if (Array.isArray(json)) return json.map(read);
  const fieldsOf = (stored: unknown): object =>
    Object.fromEntries(Object.entries(stored as object).map(([key, value]) => [key, read(value)]));
  if (!Object.hasOwn(json, "$")) return fieldsOf(json);

  const { $: kind, class: name, value } = json as { $: string; class: string; value: unknown };
  if (kind === "undefined") return undefined;
  if (kind === "bigint") return BigInt(value as string);
  if (kind === "number") return Number(value);
  if (kind === "object") return fieldsOf(value);
  if (kind === "dictionary") return Object.setPrototypeOf(fieldsOf(value), null);
  if (kind === "instance") {
    const type = classes.find((each) => each.name === name);
    if (!type)
      throw new TypeError(`it holds an instance of ${name}, a class that the listener's type no longer names.`);
    const instance: object = Object.setPrototypeOf(fieldsOf(value), type.prototype);
    type.check?.(instance);
    return instance;
  }
  const known = BUILT_INS.find(([each]) => each === kind)?.[1];
  if (!known) throw new TypeError(`it holds a value of the unknown kind ${JSON.stringify(kind)}.`);
  return known.read(read(value) as never);
}
