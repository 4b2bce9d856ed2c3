// Two values give the same key only if they hold the same data.

/** Strings and numbers, which most keys are, stand for themselves. Anything else is text that starts with `~`. */
export type Key = string | number;

/** Stands for every key of a cache. */
export const ALL: unique symbol = Symbol("all entries");

const TILDE = 0x7e;
const MAX_DEPTH = 32;

/** Throws a `TypeError` for a value whose state it cannot see in full. */
export function keyOf(value: unknown): Key {
  if (typeof value === "string" ? value.charCodeAt(0) !== TILDE : typeof value === "number") return value as Key;
  return `~${textOf(value, 0)}`;
}

function textOf(value: unknown, depth: number): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function" || typeof value === "symbol") throw new TypeError(`it holds a ${typeof value}`);
  if (typeof value !== "object" || value === null) return String(value);
  if (depth === MAX_DEPTH) throw new TypeError(`it is circular, or nested over ${MAX_DEPTH} deep`);
  const inner = (part: unknown): string => textOf(part, depth + 1);
  if (Array.isArray(value)) return `[${Array.from(value, inner).join()}]`;
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (value instanceof Map) return `Map${inner([...value])}`;
  if (value instanceof Set) return `Set${inner([...value])}`;
  if (value instanceof URL) return `URL(${inner(value.href)})`;
  if (value instanceof Uint8Array) return `Bytes(${value.join()})`;
  // The test is not for `Object.prototype` itself, as Jest gives each test file its own.
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype && Object.getPrototypeOf(prototype)) {
    throw new TypeError(`it holds an instance of ${prototype.constructor.name || "a class"}`);
  }
  const fields = Object.entries(value).map(([name, field]) => `${JSON.stringify(name)}:${inner(field)}`);
  return `{${fields.sort().join()}}`;
}
