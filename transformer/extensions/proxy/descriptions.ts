// Describes types for run-time proxies, in the form of runtime/proxy/class-description.ts.
import { argumentCode, type Code } from "../../lower/code.js";
import type { AnnotationUse, Method, TypeDeclaration } from "../../model/declarations.js";
import { holdersOf } from "../../model/inherited.js";
import { fullName, selfType, type TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";

const some = <Item>(list: readonly Item[]): readonly Item[] | undefined => (list.length > 0 ? list : undefined);

/** A proxy sees neither static nor `#private` methods. */
export const isProxyable = ({ name, static: isStatic }: Method): boolean => !isStatic && !name.startsWith("#");

function annotationsCode(uses: readonly AnnotationUse[], owner: TypeDeclaration): Code {
  // Attributes that are not plain data are read through their class, which must have a name to be reached by.
  const attributes = (use: AnnotationUse): Code =>
    use.origin === "user" && (!use.thunk || owner.source) ? argumentCode(use) : undefined;
  const known = uses.filter(({ origin }) => origin !== "foreign");
  return some(known.map((use) => [use.key, attributes(use)].filter((part) => part !== undefined)));
}

function descriptionCode(type: TypeDeclaration): Code {
  return {
    key: type.key,
    name: fullName(type),
    annotations: annotationsCode(type.annotations, type),
    methods: type.members?.methods.filter(isProxyable).map((method) => ({
      name: method.name,
      parameters: some(method.parameters.map(({ name }) => name)),
      async: method.result === "promise" || undefined,
      annotations: annotationsCode(method.annotations, type),
    })),
  };
}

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
export function ownDescriptions(types: TypeIndex, type: TypeDeclaration): Code[] {
  const above = holders(types, selfType(type)).slice(1);
  const end = above.findIndex(describesItself);
  return [type, ...(end < 0 ? above : above.slice(0, end))].map(descriptionCode);
}

/** What a target is known by if it is of no class of the project. Absent if it certainly is. */
export function declaredDescriptions(types: TypeIndex, type: NamedType): Code[] | undefined {
  const declaration = types.get(type.key);
  const isKnown = declaration?.members && declaration.module !== "weftly";
  return isKnown && !describesItself(declaration) ? holders(types, type).map(descriptionCode) : undefined;
}
