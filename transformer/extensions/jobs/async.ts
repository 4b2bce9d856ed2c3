// Which methods are `@Async`.
import type { Bean } from "../../graph/graph.js";
import type { Site, StepSource } from "../../link/weaving/site.js";
import type { AnnotationUse, Method } from "../../model/declarations.js";
import { canReturnPromise } from "../../model/governing-annotations.js";
import type { TypeIndex } from "../../model/type-index.js";
import { STEP_ORDER } from "../step-order.js";
import { governingUse, unwrappableResult, type Wrapper } from "../wrappers/wrapper.js";

const AWARE_SETTERS = /^set(BeanName|BeanFactory|Environment|ApplicationEventPublisher|ApplicationContext)$/;

export const ASYNC: Wrapper = {
  name: "Async",
  obstacle(types, method) {
    const { returns } = method;
    if (returns.kind === "primitive" && ["void", "undefined"].includes(returns.name)) return undefined;
    if (canReturnPromise(method)) return unwrappableResult(types, method);
    return { why: `returns ${types.text(returns)} at once`, fix: "Return a promise, or nothing." };
  },
  // A method that is typed `any` may well be synchronous.
  coversFromClass: ({ result }) => result !== "maybe",
  needs: "public method that returns a promise or nothing",
};

/** Whether the container calls a method to set the bean up or to destroy it, and needs that done before it goes on. */
export function isCallback({ init, destroy, properties }: Bean, { name }: Method): boolean {
  const members = [...init, ...destroy, ...properties.map(({ member }) => member)];
  return members.some((member) => member.name === name) || AWARE_SETTERS.test(name);
}

/** The `@Async` that governs a method. One on the class leaves the container's callbacks alone. */
export function asyncUseAt(types: TypeIndex, site: Site): AnnotationUse | undefined {
  const found = governingUse(types, ASYNC, site);
  return found?.isOnClass && isCallback(site.bean, site.method) ? undefined : found?.use;
}

export const asyncSteps: StepSource =
  ({ types }) =>
  (site) => {
    const use = asyncUseAt(types, site);
    if (!use) return [];
    const words = { kind: "async", what: "runs apart from its caller" };
    return [{ kind: "async", id: "async", label: "@Async", order: STEP_ORDER.async, at: use.at, use, words }];
  };
