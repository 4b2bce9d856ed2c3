// An outline is a type's first two levels, without classes. It is enough to prove that two types share no value.
import { alternativesOf, resolved, type DataType } from "../../../runtime/data/data-type.js";
import { wordsFor } from "../../../runtime/data/words.js";
import type { TypeKey } from "../../model/types.js";

type Type = DataType<TypeKey>;

export function outlineOf(declared: Type, shared: readonly Type[], levels = 2): Type {
  const type = resolved(declared, shared);
  const inner = (part: Type): Type => (levels > 1 ? outlineOf(part, shared, levels - 1) : "unknown");
  if (typeof type === "string" || "literal" in type || "global" in type) return type;
  if ("template" in type) return "string";
  if ("anyOf" in type) return { anyOf: alternativesOf(type, shared).map((each) => outlineOf(each, shared, levels)) };
  if ("array" in type) return { array: inner(type.array) };
  if ("tuple" in type) return type.rest ? { array: "unknown" } : { ...type, tuple: type.tuple.map(inner) };
  if ("set" in type) return { global: "Set" };
  if ("map" in type) return { global: "Map" };
  if (!("fields" in type) || type.indexes) return "opaque" in type ? "unknown" : "object";
  return {
    fields: type.fields.map(({ name, optional }) => ({ name, type: "unknown", ...(optional && { optional }) })),
  };
}

const sortOf = (type: Type): string => {
  if (typeof type === "string") return type;
  if ("literal" in type) return typeof type.literal;
  return "global" in type ? type.global : "fields" in type ? "fields" : "array";
};

function overlap(a: Type, b: Type, isKey: boolean): boolean {
  const sorts = [sortOf(a), sortOf(b)];
  if (sorts.includes("unknown") || sorts.includes("defined")) return true;
  if (sorts.includes("object"))
    return [a, b].every((type) => type === "object" || (typeof type === "object" && !("literal" in type)));
  if (sorts[0] !== sorts[1]) return false;
  if (typeof a === "string" || typeof b === "string") return true;
  if ("literal" in a && "literal" in b) return a.literal === b.literal;
  if ("fields" in a && "fields" in b) {
    const covers = (x: typeof a, y: typeof a): boolean =>
      y.fields.every(({ name, optional }) => optional || x.fields.some((field) => field.name === name));
    // Keys are equal only if all their fields are, while a result may have more fields than its reader asks for.
    return isKey ? covers(a, b) && covers(b, a) : covers(a, b) || covers(b, a);
  }
  if (!("tuple" in a) || !("tuple" in b)) return true;
  if (a.required > b.tuple.length || b.required > a.tuple.length) return false;
  return a.tuple.every((item, index) => !b.tuple[index] || mayBeEqual(item, b.tuple[index], isKey));
}

/** Whether a value of one outline can also be of the other. That both may be absent does not count. */
export function mayBeEqual(a: Type, b: Type, isKey: boolean): boolean {
  const [first, second] = [a, b].map((type) => {
    const all = alternativesOf(type, []);
    const present = all.filter((each) => each !== "undefined" && each !== "null");
    return isKey || present.length === 0 ? all : present;
  });
  return first!.some((x) => second!.some((y) => overlap(x, y, isKey)));
}

/** An outline as a message shows it. */
export function outlineText(type: Type): string {
  if (typeof type === "object" && "tuple" in type) return `[${type.tuple.map(outlineText).join(", ")}]`;
  if (typeof type === "object" && "fields" in type)
    return `an object with ${type.fields.map(({ name }) => name).join(", ")}`;
  return wordsFor(type, []);
}
