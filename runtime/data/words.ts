// Types and paths, as messages show them.
import { alternativesOf, type DataType } from "./data-type.js";

const KEYWORDS: Record<Extract<DataType, string>, string> = {
  string: "a string",
  number: "a number",
  boolean: "true or false",
  bigint: "a bigint",
  symbol: "a symbol",
  null: "null",
  undefined: "undefined",
  unknown: "any value",
  never: "nothing",
  object: "an object",
  defined: "a value other than null",
  function: "a function",
};

function wordsForOne(type: DataType<unknown>): string {
  if (typeof type === "string") return KEYWORDS[type];
  if ("literal" in type) return JSON.stringify(type.literal);
  if ("template" in type) return `text of the form ${type.template}`;
  if ("array" in type || "tuple" in type) return "an array";
  if ("set" in type) return "a Set";
  if ("map" in type) return "a Map";
  if ("global" in type) return type.global === "Date" ? "a valid Date" : `an instance of ${type.global}`;
  if ("opaque" in type) return type.opaque;
  return "instance" in type || ("fields" in type && type.nominal) ? `an instance of ${type.name}` : "an object";
}

/** What a type takes, in words that can follow "must be". */
export function wordsFor(type: DataType<unknown>, shared: readonly DataType<unknown>[]): string {
  const all = alternativesOf(type, shared);
  const shown = all.length > 1 ? all.filter((member) => member !== "undefined") : all;
  const words = [...new Set(shown.map(wordsForOne))];
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} or ${words.at(-1)}` : words[0]!;
}

/** A path as code would write it: `order.lines[2].price`, or `labels["a b"]`. */
export function pathText(path: readonly PropertyKey[]): string {
  const step = (key: PropertyKey): string => {
    if (typeof key !== "string") return `[${String(key)}]`;
    // A key comes from the input, so it may be of any length and hold line breaks.
    const shown = key.length > 100 ? `${key.slice(0, 100)}…` : key;
    return /^[\p{L}_$][\p{L}\d_$]*$/u.test(shown) ? `.${shown}` : `[${JSON.stringify(shown)}]`;
  };
  return path.map(step).join("").replace(/^\./, "");
}
