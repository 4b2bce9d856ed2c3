// Which types are described to run-time proxies, and by whom.
import type { Method, TypeDeclaration } from "../../model/declarations.js";
import { holdersOf } from "../../model/inherited.js";
import { selfType, type TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";

/** A proxy sees neither static nor `#private` methods. */
export const isProxyable = ({ name, static: isStatic }: Method): boolean => !isStatic && !name.startsWith("#");

/** The types that hold a type's methods. Declaration files often put a class's methods in an interface. */
export function methodHolders(types: TypeIndex, type: NamedType): NamedType[] {
  const all = holdersOf(types, type);
  const merged = all
    .filter(({ key }) => types.get(key)?.origin !== "project" && types.get(key)?.origin !== "library")
    .flatMap((each) => types.ancestors(each));
  return [...new Map([...all, ...merged].map((each) => [each.key, each])).values()];
}

const holders = (types: TypeIndex, type: NamedType): TypeDeclaration[] =>
  methodHolders(types, type).flatMap(({ key }) => types.get(key) ?? []);

export const describesItself = (type: TypeDeclaration | undefined): boolean =>
  type?.origin === "project" && type.kind === "class";

/** What a class of the project says of itself, and of the superclasses right above it that this build does not emit. */
export function ownDescriptions(types: TypeIndex, type: TypeDeclaration): TypeDeclaration[] {
  const above = holders(types, selfType(type)).slice(1);
  const end = above.findIndex(describesItself);
  return [type, ...(end < 0 ? above : above.slice(0, end))];
}

/** What a target is known by if it is of no class of the project. Absent if it certainly is. */
export function declaredDescriptions(types: TypeIndex, type: NamedType): TypeDeclaration[] | undefined {
  const declaration = types.get(type.key);
  const isKnown = declaration?.members && declaration.module !== "weftly";
  return isKnown && !describesItself(declaration) ? holders(types, type) : undefined;
}
