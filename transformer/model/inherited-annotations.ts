// An annotation made with `annotation(Inherited)` reaches overrides and subclasses. Any other stays where it is written.
import type { AnnotationUse, Method, TypeDeclaration } from "./declarations.js";
import { isInUse } from "./decorators.js";
import type { TypeIndex } from "./type-index.js";
import type { NamedType } from "./types.js";

const INHERITED = "weftly#Inherited";

/** The class that holds a method, as one bean has it. */
export interface Declaring extends NamedType {
  /** Annotations that count as the class's own for this method, such as those of `@Bean({ annotate })`. */
  readonly added?: readonly AnnotationUse[];
}

export const isInheritedMark = ({ key }: AnnotationUse): boolean => key === INHERITED;

/** Whether an annotation stands for others. */
export const isComposed = (annotation: TypeDeclaration | undefined): boolean =>
  !!annotation?.annotations.some((part) => !isInheritedMark(part));

export const hasInheritedAnnotations = (types: TypeIndex): boolean =>
  [...types.all()].some(({ kind, annotations }) => kind === "annotation" && annotations.some(isInheritedMark));

/** Of the uses in one place, those that `Inherited` covers: the annotation that has it as a part, and its other parts. */
export function inheritedAmong(uses: readonly AnnotationUse[]): AnnotationUse[] {
  const marks = uses.filter(isInheritedMark);
  if (marks.length === 0) return [];
  const covers = (mark: AnnotationUse, use: AnnotationUse): boolean =>
    mark.at.start === use.at.start &&
    !!mark.via?.path.slice(0, -1).every((step, index) => use.via?.path[index] === step);
  return uses.filter((use) => !isInheritedMark(use) && marks.some((mark) => covers(mark, use)));
}

/** The methods that one overrides or implements, nearest first. */
export function overriddenBy(types: TypeIndex, declaring: NamedType, { name, static: isStatic }: Method): Method[] {
  if (isStatic || name.startsWith("#")) return [];
  return types
    .ancestors(declaring)
    .slice(1)
    .flatMap(({ key }) => types.get(key)?.members?.methods.find((other) => other.name === name && !other.static) ?? []);
}

/** A method's own annotations, then those that it inherits. Of each annotation, only the nearest uses count. */
export function annotationsOfMethod(types: TypeIndex, declaring: NamedType, method: Method): readonly AnnotationUse[] {
  const above = overriddenBy(types, declaring, method).map(({ annotations }) => inheritedAmong(annotations));
  return above.reduce(withFarther, method.annotations);
}

/** The same for a class. */
export function annotationsOfClass(types: TypeIndex, type: Declaring): readonly AnnotationUse[] {
  const [own = [], ...above] = types.ancestors(type).map(({ key }) => types.get(key)?.annotations ?? []);
  return [own, ...above.map(inheritedAmong)].reduce(withFarther, type.added ?? []);
}

function withFarther(nearer: readonly AnnotationUse[], farther: readonly AnnotationUse[]): readonly AnnotationUse[] {
  return [...nearer, ...farther.filter(({ key }) => !nearer.some((use) => use.key === key))];
}

/**
 * The class that holds one method of a bean of `type`. `given` is the bean's `annotate`, which reaches every method.
 * An inherited annotation on a subclass reaches the public ones.
 */
export function declaringFor(
  types: TypeIndex,
  type: NamedType,
  declaring: NamedType,
  method: Method,
  given: readonly AnnotationUse[],
): Declaring {
  if (type.key === declaring.key || method.visibility !== "public" || !isInUse(types, "Inherited"))
    return given.length > 0 ? { ...declaring, added: given } : declaring;
  const below = types
    .superclasses(type)
    .filter(({ key }) => !types.isSubtype(declaring.key, key))
    .flatMap(({ key }) => inheritedAmong(types.get(key)?.annotations ?? []));
  const own = types.get(declaring.key)?.annotations ?? [];
  const added = [...given, ...below.filter(({ key }) => !own.some((use) => use.key === key))];
  return added.length > 0 ? { ...declaring, added } : declaring;
}
