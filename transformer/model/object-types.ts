import type { NamedType, TypeKey, TypeRef } from "./types.js";

/** The standard library's aliases that show some of another type's members. */
const VIEWS = new Set(["#Readonly", "#Pick", "#Omit", "#Partial", "#Required", "#NonNullable"]);

/** The named types whose methods an object of this type may have: `A` and `B` for `A | Readonly<B> | undefined`. */
export function objectTypesIn(type: TypeRef | undefined): NamedType[] {
  if (type?.kind === "union" || type?.kind === "intersection") return type.members.flatMap(objectTypesIn);
  if (type?.kind !== "named") return [];
  return VIEWS.has(type.key) ? objectTypesIn(type.args[0]) : [type];
}

/** The key of a named type, or those of a union's named members. */
export const memberKeysOf = (type: TypeRef): TypeKey[] =>
  type.kind === "union" ? type.members.flatMap(memberKeysOf) : type.kind === "named" ? [type.key] : [];
