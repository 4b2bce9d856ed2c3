// Adds to a library's class, as read from its declaration file, what only its source could tell.
import type { TypeDeclaration } from "../../model/declarations.js";
import type { Scanner } from "../scanner.js";

export function supplemented({ libraries }: Scanner, type: TypeDeclaration): TypeDeclaration {
  const supplement = libraries.supplements.get(type.key);
  if (!supplement) return type;
  const { async = [], methods = [], superUses, bindsMethods, variances = [] } = supplement;
  const typeParameters = type.typeParameters.map(({ name, variance }, index) => ({
    name,
    variance: variances[index] ?? variance,
  }));
  if (!type.members) return { ...type, typeParameters };
  // A declaration file gives a private method as a field without a type.
  const isKept = (member: { name: string; static: boolean }): boolean =>
    !methods.some((method) => method.name === member.name && method.static === member.static);
  const declared = type.members.methods
    .filter(isKept)
    .map((method) => (!method.static && async.includes(method.name) ? { ...method, async: true } : method));
  const fields = type.members.fields.filter(isKept);
  return {
    ...type,
    typeParameters,
    members: { ...type.members, superUses, bindsMethods, fields, methods: [...declared, ...methods] },
  };
}
