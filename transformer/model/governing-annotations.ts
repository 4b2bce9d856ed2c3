// Which use of one of Weftly's decorators governs a method: its own, an overridden method's, or its class's.
import type { AnnotationUse, Method } from "./declarations.js";
import { ADVICE } from "./decorators.js";
import type { Declaring } from "./inherited-annotations.js";
import type { TypeIndex } from "./type-index.js";
import type { NamedType } from "./types.js";
import { useOf } from "./values.js";

/** Whether a method's callers are ready for a promise. */
export function canReturnPromise({ result, returns }: Method): boolean {
  return result === "promise" || (result === "maybe" && returns.kind !== "parameter");
}

/** Whether a method is one of a class's services, whatever it returns. */
export function isPublicOperation(method: Method): boolean {
  return method.visibility === "public" && !method.static && !useOf(method, "Bean", "Lookup", "Pointcut", ...ADVICE);
}

/** Whether a method is a service that surely may return a promise. One that is typed `any` may well be synchronous. */
export function isAsyncOperation(method: Method): boolean {
  return isPublicOperation(method) && canReturnPromise(method) && method.returns.kind !== "primitive";
}

/** The annotation on a method, or on the nearest method that it overrides. */
export function methodAnnotation(
  types: TypeIndex,
  declaring: NamedType,
  method: Method,
  name: string,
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
export function classAnnotation(types: TypeIndex, type: Declaring, name: string): AnnotationUse | undefined {
  const added = type.added && useOf({ annotations: type.added }, name);
  if (added) return added;
  for (const { key } of types.ancestors(type)) {
    const declaration = types.get(key);
    const use = declaration && useOf(declaration, name);
    if (use) return use;
  }
  return undefined;
}
