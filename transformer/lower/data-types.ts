// Descriptions of data types, as tables hold them.
import type { DataType, Described } from "../../runtime/data/data-type.js";
import type { TypeKey } from "../model/types.js";
import { classCode, type Code } from "./code.js";

function typeCode(type: DataType<TypeKey>): Code {
  if (typeof type === "string") return type;
  if ("anyOf" in type) return { anyOf: type.anyOf.map(typeCode) };
  if ("array" in type) return { array: typeCode(type.array) };
  if ("set" in type) return { set: typeCode(type.set) };
  if ("map" in type) return { map: typeCode(type.map), keys: typeCode(type.keys) };
  if ("tuple" in type) return { ...type, tuple: type.tuple.map(typeCode), rest: type.rest && typeCode(type.rest) };
  if ("instance" in type) return { ...type, instance: classCode(type.instance) };
  if (!("fields" in type)) return type;
  return {
    ...type,
    fields: type.fields.map((field) => ({ ...field, type: typeCode(field.type) })),
    indexes: type.indexes?.map(({ keys, values }) => ({ keys: typeCode(keys), values: typeCode(values) })),
    class: type.class && classCode(type.class),
  };
}

/** A `Described` with the classes themselves in place of their keys. Each must have a `source`. */
export function describedCode({ types, shared }: Described<TypeKey>): Code {
  return { types: types.map(typeCode), shared: shared.map(typeCode) };
}
