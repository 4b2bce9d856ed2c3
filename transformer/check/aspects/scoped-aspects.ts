import { hasCustomScope, orderOfMethod } from "../../graph/beans.js";
import { scopedAspect } from "../../messages/advice.js";
import type { Rule } from "../rule.js";

/** Chains are bound at start-up, when a scoped aspect has no instance: they hold a stand-in, and cannot ask it anything. */
export const scopedAspects: Rule = ({ types }, { beans }) =>
  beans
    .filter((bean) => bean.aspect && hasCustomScope(bean))
    .flatMap((bean) => {
      const { at, name, scope } = bean;
      if (!bean.proxy) return scopedAspect({ at, name, scope, fault: "no-proxy" });
      return orderOfMethod(types, bean) === "dynamic" ? scopedAspect({ at, name, scope, fault: "order" }) : [];
    });
