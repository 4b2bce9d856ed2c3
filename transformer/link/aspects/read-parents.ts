import { invalidIntroduction } from "../../messages/aspects.js";
import type { Finding } from "../../messages/finding.js";
import type { ParentDeclaration } from "../../model/advice.js";
import type { AnnotationUse, Field } from "../../model/declarations.js";
import { fieldsOf } from "../../model/inherited.js";
import { substitute, type TypeIndex } from "../../model/type-index.js";
import { typeNamed, type NamedType } from "../../model/types.js";
import { usesOf } from "../../model/values.js";
import { sourceOf } from "../../pointcut/named-pointcuts.js";
import { parseTypePattern } from "../../pointcut/parse.js";
import { Refusal, reporting } from "../../pointcut/source.js";
import { compileType } from "../../pointcut/type-pattern.js";

/** The `@DeclareParents` fields of an aspect and its superclasses. */
export function readParents(
  types: TypeIndex,
  aspect: NamedType,
  report: (finding: Finding) => void,
): ParentDeclaration[] {
  return fieldsOf(types, aspect).flatMap(({ member, declaring }) =>
    usesOf(member, "DeclareParents").flatMap(
      (use) => reporting(report, () => readParent(types, declaring, member, use)) ?? [],
    ),
  );
}

function readParent(types: TypeIndex, holder: NamedType, field: Field, use: AnnotationUse): ParentDeclaration {
  const refusal = (problem: string): Refusal => new Refusal(invalidIntroduction({ at: use.at, problem }));
  const options = use.args[0]?.kind === "object" ? new Map(use.args[0].entries) : undefined;
  const source = sourceOf(use, options?.get("value"));
  // Compiling the pattern refuses one that has a fault, at the fault's own column.
  compileType(types, source, parseTypePattern(source));

  const parent = substitute(field.type, types.bindings(holder));
  if (parent.kind !== "named" || types.get(parent.key)?.kind === "enum") {
    throw refusal(`The field '${field.name}' must be declared as the interface to add, not as ${types.text(parent)}.`);
  }
  const given = options ? options.get("defaultImpl") : use.args[1];
  const implementation = given?.kind === "reference" ? types.get(given.key) : undefined;
  if (!implementation?.source) throw refusal("Its default implementation must be the name of a top-level class.");
  const { key, name } = implementation;
  if (implementation.abstract) throw refusal(`${name} is abstract.`);
  if (!types.isSubtype(key, parent.key)) throw refusal(`${name} must declare 'implements ${types.text(parent)}'.`);
  const parameters = types
    .lineage(typeNamed(key))
    .map(({ members }) => members?.constructorParameters)
    .find(Boolean);
  if (parameters?.some(({ optional, rest }) => !optional && !rest)) {
    throw refusal(`Each bean gets its own new ${name}(), so the constructor cannot need arguments.`);
  }
  return { parent, implementation, at: use.at, pattern: source.expression };
}
