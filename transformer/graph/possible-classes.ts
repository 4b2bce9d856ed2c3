// What the object behind a declared type may be.
import type { TypeDeclaration } from "../model/declarations.js";
import { targetOf } from "../model/fits.js";
import type { Model } from "../model/model.js";
import { objectTypesIn } from "../model/object-types.js";
import { selfType, type TypeIndex } from "../model/type-index.js";
import type { NamedType, TypeRef } from "../model/types.js";
import type { Application } from "./graph.js";

/** The named types that a declared type is made of, also behind an alias of a union. */
export function partsOfType(types: TypeIndex, declared: TypeRef | undefined, depth = 0): NamedType[] {
  return objectTypesIn(declared).flatMap((type) => {
    const target = targetOf(types, type);
    return target?.kind === "union" && depth < 8 ? partsOfType(types, target, depth + 1) : type;
  });
}

/** A generic class with the type arguments that it has as a `declared`: `MapStore<Order>` for `Store<Order>`. */
function asDeclared(types: TypeIndex, type: TypeDeclaration, declared: NamedType): NamedType {
  const self = selfType(type);
  const above = types.ancestors(self).find(({ key }) => key === declared.key)?.args ?? [];
  const given = (own: TypeRef): TypeRef | undefined =>
    declared.args[
      above.findIndex((arg) => arg.kind === "parameter" && own.kind === "parameter" && arg.name === own.name)
    ];
  return { ...self, args: self.args.map((own) => given(own) ?? own) };
}

/** The classes that a factory might return as one of `parts`, subclasses before their bases. A lone part is left out. */
export function possibleClasses(
  { files, types }: Model,
  application: Application,
  testFiles: ReadonlySet<string>,
  parts: readonly NamedType[],
): NamedType[] {
  return files
    .filter((file) => file.path === application.root.at.file || !testFiles.has(file.path))
    .flatMap((file) => file.classes)
    .flatMap((key) => {
      const part = parts.find((each) => types.isSubtype(key, each.key));
      if (!part || types.get(key)!.abstract || (parts.length === 1 && key === part.key)) return [];
      return asDeclared(types, types.get(key)!, part);
    })
    .sort((a, b) => types.superclasses(b).length - types.superclasses(a).length);
}
