import { attributeMismatch, invalidBinding } from "../messages/aspects.js";
import type { Parameter, TypeDeclaration } from "../model/declarations.js";
import { keyOf, type TypeIndex } from "../model/type-index.js";
import { hasType, isAnything } from "./has-type.js";
import type { Formal, Scope } from "./matcher.js";
import { declarationsNamed } from "./names.js";
import { locate, Refusal } from "./source.js";
import type { Span } from "./syntax.js";

/** The annotation that `@annotation(audited)` means, having checked that the parameter can take its attributes. */
export function boundAnnotations({ types, source }: Scope, formal: Formal, span: Span): TypeDeclaration[] {
  const found = formal.parameters.map((parameter) => annotationsFor(types, parameter)).find((list) => list.length);
  if (!found) {
    const { name } = formal.parameters[0]!;
    const problem = `The build cannot tell which annotation '${name}' stands for.`;
    const hint = `Declare it as ${name}: AttributesOf<typeof YourAnnotation>.`;
    throw new Refusal(invalidBinding({ ...locate(source, span), problem, hint }));
  }
  for (const annotation of found) {
    for (const parameter of formal.parameters) {
      const problem = mismatch(types, annotation, parameter);
      if (problem)
        throw new Refusal(attributeMismatch({ at: parameter.at, parameter: parameter.name, annotation, problem }));
    }
  }
  return found;
}

function annotationsFor(types: TypeIndex, { annotationType, type, name }: Parameter): TypeDeclaration[] {
  const stated = annotationType && types.get(annotationType);
  if (stated) return [stated];
  const byType =
    type.kind === "named"
      ? [...types.all()].filter(({ attributes }) => attributes && keyOf(attributes.type) === keyOf(type))
      : [];
  if (byType.length === 1) return byType;
  const named = (text: string): TypeDeclaration[] =>
    declarationsNamed(types, [text]).filter(({ kind }) => kind === "annotation");
  const capitalised = named(name.charAt(0).toUpperCase() + name.slice(1));
  return capitalised.length ? capitalised : named(name);
}

function mismatch(types: TypeIndex, annotation: TypeDeclaration, parameter: Parameter): string | undefined {
  const { annotationType, type, properties } = parameter;
  if (annotationType) return annotationType === annotation.key ? undefined : "Its type names another annotation.";
  const { attributes } = annotation;
  if (!attributes || isAnything(type) || keyOf(type) === "object" || keyOf(type) === keyOf(attributes.type))
    return undefined;
  if (type.kind === "primitive" || type.kind === "array") return `Attributes are an object, not ${types.text(type)}.`;
  for (const wanted of properties ?? []) {
    const given = attributes.properties.find(({ name }) => name === wanted.name);
    if (!given) return `There is no attribute '${wanted.name}'.`;
    if (given.optional && !wanted.optional) return `The attribute '${wanted.name}' is optional.`;
    // Types without a name have only their text to be compared by, which would refuse equal shapes.
    const comparable = given.type.kind !== "anonymous" && wanted.type.kind !== "anonymous" && !isAnything(given.type);
    if (comparable && hasType(types, { kind: "result" }, given.type, wanted.type) !== true) {
      return `The attribute '${wanted.name}' is ${types.text(given.type)}, not ${types.text(wanted.type)}.`;
    }
  }
  return undefined;
}
