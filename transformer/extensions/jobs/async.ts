// Which methods are `@Async`.
import type { Bean } from "../../graph/graph.js";
import type { StepSource } from "../../link/weaving/site.js";
import type { AnnotationUse, Method } from "../../model/declarations.js";
import {
  canReturnPromise,
  classAnnotation,
  isPublicOperation,
  methodAnnotation,
} from "../../model/governing-annotations.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { STEP_ORDER } from "../step-order.js";

const AWARE_SETTERS = /^set(BeanName|BeanFactory|Environment|ApplicationEventPublisher|ApplicationContext)$/;

/** Whether a method's callers can do without its result for now. */
export function canRunApart(method: Method): boolean {
  const { returns } = method;
  return canReturnPromise(method) || (returns.kind === "primitive" && ["void", "undefined"].includes(returns.name));
}

/** Whether the container calls a method to set the bean up or to destroy it, and needs that done before it goes on. */
export function isCallback({ init, destroy, properties }: Bean, { name }: Method): boolean {
  const members = [...init, ...destroy, ...properties.map(({ member }) => member)];
  return members.some((member) => member.name === name) || AWARE_SETTERS.test(name);
}

/** The `@Async` that governs a method: its own, that of a method which it overrides, or its class's. */
export function asyncUseOf(
  types: TypeIndex,
  bean: Bean,
  declaring: NamedType,
  method: Method,
): AnnotationUse | undefined {
  const own = methodAnnotation(types, declaring, method, "Async");
  if (own) return canRunApart(method) ? own : undefined;
  const use = classAnnotation(types, declaring, "Async");
  // A method that is typed `any` may well be synchronous.
  const isReached = use && isPublicOperation(method) && method.result !== "maybe" && canRunApart(method);
  return isReached && !isCallback(bean, method) ? use : undefined;
}

export const asyncSteps: StepSource =
  ({ types }) =>
  ({ bean, declaring, method }) => {
    const use = asyncUseOf(types, bean, declaring, method);
    if (!use) return [];
    const words = { kind: "async", what: "runs apart from its caller" };
    return [{ kind: "async", id: "async", label: "@Async", order: STEP_ORDER.async, at: use.at, use, words }];
  };
