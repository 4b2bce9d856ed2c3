// The part of a description that a check of input needs.
import { findPart, type DataType, type Described } from "../../../runtime/data/data-type.js";
import type { TypeKey } from "../../model/types.js";

type Type = DataType<TypeKey>;

/** Stands for the type of a parameter that is not checked. */
export const SKIPPED = { opaque: "" } as const;

/** Where a `@Bean` method keeps the description of a method of its result. */
export const productKey = (method: string): string => `parameters of ${method}`;

export const isUncheckable = (type: Type): boolean =>
  type === "function" || (typeof type === "object" && "opaque" in type && type.opaque !== SKIPPED.opaque);

/**
 * Any object with the right fields passes for a class of plain data, so such a class is not named. An instance of any
 * other class was made by its own code, which answers for the fields that are private or cannot be checked.
 */
export function checkedPartOf({ types, shared }: Described<TypeKey>): Described<TypeKey> {
  const kept: Type[] = [];
  const indexes = new Map<number, number>();
  const copy = (type: Type): Type => {
    if (typeof type === "string") return type;
    if ("ref" in type) {
      if (!indexes.has(type.ref)) {
        const index = kept.push("never") - 1;
        indexes.set(type.ref, index);
        kept[index] = copy(shared[type.ref]!);
      }
      return { ref: indexes.get(type.ref)! };
    }
    if ("anyOf" in type) return { anyOf: type.anyOf.map(copy) };
    if ("array" in type) return { array: copy(type.array) };
    if ("set" in type) return { set: copy(type.set) };
    if ("map" in type) return { map: copy(type.map), keys: copy(type.keys) };
    if ("tuple" in type) return { ...type, tuple: type.tuple.map(copy), ...(type.rest && { rest: copy(type.rest) }) };
    if (!("fields" in type)) return type;
    const fields = type.fields.filter(
      (field) => !type.nominal || !(field.private || findPart(field.type, shared, isUncheckable)),
    );
    return {
      fields: fields.map((field) => ({ ...field, type: copy(field.type) })),
      ...(type.indexes && { indexes: type.indexes.map(({ keys, values }) => ({ keys, values: copy(values) })) }),
      ...(type.nominal && { class: type.class, name: type.name, nominal: true }),
    };
  };
  return { types: types.map(copy), shared: kept };
}
