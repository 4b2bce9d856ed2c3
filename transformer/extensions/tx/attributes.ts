// Which @Transactional or @Retryable governs a method.
import type { AnnotationUse, Method } from "../../model/declarations.js";
import { ADVICE } from "../../model/decorators.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { useOf } from "../../model/values.js";

export type Wrapper = "Transactional" | "Retryable";
export const WRAPPERS: readonly Wrapper[] = ["Transactional", "Retryable"];

/** Whether a method's callers are ready for a promise. */
export function canReturnPromise({ result, returns }: Method): boolean {
  return result === "promise" || (result === "maybe" && returns.kind !== "parameter");
}

/** Whether a method is one of a class's services, whatever it returns. */
export function isPublicOperation(method: Method): boolean {
  return method.visibility === "public" && !method.static && !useOf(method, "Bean", "Lookup", "Pointcut", ...ADVICE);
}

/** Whether an annotation on a class reaches one of its methods. One that is typed `any` may well be synchronous. */
export function isReachedFromClass(method: Method): boolean {
  return isPublicOperation(method) && canReturnPromise(method) && method.returns.kind !== "primitive";
}

/** The annotation on a method, or on the nearest method that it overrides. */
export function methodAnnotation(
  types: TypeIndex,
  declaring: NamedType,
  method: Method,
  name: Wrapper,
): AnnotationUse | undefined {
  const own = useOf(method, name);
  if (own || method.name.startsWith("#") || method.static) return own;
  for (const { key } of types.ancestors(declaring)) {
    const overridden = types.get(key)?.members?.methods.find((other) => other.name === method.name && !other.static);
    const use = overridden && useOf(overridden, name);
    if (use) return use;
  }
  return undefined;
}

/** The annotation on a class, or on the nearest one above it. */
export function classAnnotation(types: TypeIndex, type: NamedType, name: Wrapper): AnnotationUse | undefined {
  for (const { key } of types.ancestors(type)) {
    const declaration = types.get(key);
    const use = declaration && useOf(declaration, name);
    if (use) return use;
  }
  return undefined;
}

/** Spring's order: the method and those that it overrides, then the class that holds it and those above that. */
export function annotationFor(
  types: TypeIndex,
  declaring: NamedType,
  method: Method,
  name: Wrapper,
): AnnotationUse | undefined {
  const use = methodAnnotation(types, declaring, method, name);
  if (use) return canReturnPromise(method) ? use : undefined;
  return isReachedFromClass(method) ? classAnnotation(types, declaring, name) : undefined;
}
