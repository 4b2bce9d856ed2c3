// What a running program can learn of its beans: `getAnnotatedMethods`, `findAnnotationOnBean` and `InjectionPoint`.
import type { Extension } from "../../extension.js";
import { injectionsOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { plainValue } from "../../link/injection/injections.js";
import type { InjectionKind } from "../../link/injection/kinds.js";
import { annotatedOf, type BeanAnnotations } from "./annotated.js";
import { lowerings } from "./lower.js";
import * as messages from "./messages.js";
import { hiddenAnnotations, sharedInjectionPoints } from "./rules.js";

declare module "../../graph/graph.js" {
  interface SupplyKinds {
    "injection-point": { optional: boolean };
  }
  interface BeanFacts {
    annotated: BeanAnnotations;
  }
}

const injectionPoint: InjectionKind = (_linker, slot) =>
  slot.type.kind === "named" && slot.type.key === "weftly#InjectionPoint"
    ? plainValue(slot, { kind: "injection-point", optional: slot.optional }, "the bean that is asking")
    : undefined;

const takesInjectionPoint = (bean: Bean): boolean =>
  injectionsOf(bean).some(({ supply }) => supply.kind === "injection-point");

export const introspection: Extension = {
  messages,
  scan: { calls: ["getAnnotatedMethods"] },
  link: {
    injections: [injectionPoint],
    bean: ({ types }, bean) => void (bean.facts.annotated = annotatedOf(types, bean)),
    features: ({ application }) =>
      application.beans.some(takesInjectionPoint) ? [{ kind: "exported", name: "injectionPoints" }] : [],
  },
  rules: [sharedInjectionPoints, hiddenAnnotations],
  lower: lowerings,
};
