import { partsOf, type DataType, type Described } from "../../runtime/data/data-type.js";
import type { TypeKey } from "./types.js";

function classesInType(type: DataType<TypeKey>): TypeKey[] {
  if (typeof type === "string") return [];
  const own = "instance" in type ? type.instance : "fields" in type ? type.class : undefined;
  return [...(own === undefined ? [] : [own]), ...partsOf(type).flatMap(([, part]) => classesInType(part))];
}

/** The classes that some descriptions of data name, which a table that holds them must import. */
export function classesIn(...descriptions: readonly Described<TypeKey>[]): TypeKey[] {
  return [...new Set(descriptions.flatMap(({ types, shared }) => [...types, ...shared]).flatMap(classesInType))];
}
