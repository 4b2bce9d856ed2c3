// Results as text. JSON would turn a date into a string, and an instance into an object with no methods, unnoticed.
import { parse, stringify } from "devalue";
import type { Class } from "../core/table.js";

export interface Codec {
  /** Throws for a value that would not come back as it is. */
  encode(value: unknown): string;
  decode(text: string): unknown;
}

/** Handles plain data, the standard library's data classes, buffers, and the own fields of `classes`. */
export function codecFor(classes: readonly Class[]): Codec {
  const reducers: Parameters<typeof stringify>[1] = {
    Buffer: (value) => Buffer.isBuffer(value) && [value.toString("base64")],
  };
  const revivers: Parameters<typeof parse>[1] = { Buffer: ([text]) => Buffer.from(text, "base64") };
  for (const { name, prototype } of new Set(classes)) {
    const tag = `class ${name}`;
    if (tag in reducers) throw new TypeError(`Two of a CacheManager's classes are named '${name}'. Rename one.`);
    reducers[tag] = (value) => value != null && Object.getPrototypeOf(value) === prototype && { ...value };
    revivers[tag] = (fields) => Object.create(prototype, Object.getOwnPropertyDescriptors(fields));
  }
  return { encode: (value) => stringify(value, reducers), decode: (text) => parse(text, revivers) };
}
