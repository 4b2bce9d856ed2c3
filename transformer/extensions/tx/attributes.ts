// Which @Transactional or @Retryable governs a method.
import type { AnnotationUse, Method } from "../../model/declarations.js";
import {
  canReturnPromise,
  classAnnotation,
  isAsyncOperation,
  methodAnnotation,
} from "../../model/governing-annotations.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";

export type Wrapper = "Transactional" | "Retryable";
export const WRAPPERS: readonly Wrapper[] = ["Transactional", "Retryable"];

/** Spring's order: the method and those that it overrides, then the class that holds it and those above that. */
export function annotationFor(
  types: TypeIndex,
  declaring: NamedType,
  method: Method,
  name: Wrapper,
): AnnotationUse | undefined {
  const use = methodAnnotation(types, declaring, method, name);
  if (use) return canReturnPromise(method) ? use : undefined;
  return isAsyncOperation(method) ? classAnnotation(types, declaring, name) : undefined;
}
