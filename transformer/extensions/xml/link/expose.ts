// expose-proxy="true": `AopContext.currentProxy()` gives a woven bean within its own calls.
import { flag } from "../../../../runtime/xml/read/schema.js";
import { beanAsMatched, isAdvisable } from "../../../graph/beans.js";
import type { Bean, Step } from "../../../graph/graph.js";
import type { ApplicationLinker } from "../../../link/linker.js";
import { presenceUnder } from "../../../link/resolution/presence.js";
import { adviceSteps } from "../../../link/weaving/advice-steps.js";
import { containerStep, type Site, type StepSource } from "../../../link/weaving/site.js";
import { methodsOf } from "../../../model/inherited.js";
import type { NamedType } from "../../../model/types.js";
import { compilePointcut } from "../../../pointcut/compile-pointcut.js";
import { STEP_ORDER } from "../../step-order.js";
import { directivesOf } from "./groups.js";
import { profileConditions } from "./variants.js";
import type { FileLinker } from "./wire.js";

/** Inside `@Async`, whose call starts afresh, and outside everything else. */
const ORDER = (STEP_ORDER.async + STEP_ORDER.observe) / 2;

export function noteExposure({ groups, draft }: FileLinker): void {
  const all = groups.flatMap((group) =>
    [...directivesOf(group, "aop:config"), ...directivesOf(group, "aop:aspectj-autoproxy")]
      .filter(({ element }) => flag(element, "expose-proxy"))
      .map(({ element, when }) => [...group.conditions, ...profileConditions(when, element.at)]),
  );
  if (all.length > 0) draft.facts.exposesProxy = all.some((conditions) => conditions.length === 0) ? [[]] : all;
}

/** Tells whether advice, a `<tx:advice>` or an annotation such as `@Transactional` applies to a method. */
function adviceTest(linker: ApplicationLinker): (site: Site) => boolean {
  const { types, model, application } = linker;
  const adviceAt = adviceSteps(linker);
  const pointcuts = (application.facts.transactionAdvisors ?? []).map(({ pointcut }) =>
    compilePointcut(types, pointcut.expression, { ...pointcut, report: () => {} }),
  );
  return (site) => {
    const { bean, type, method, declaring, declaration } = site;
    const shadow = { method, declaring, bean: beanAsMatched(types, bean, type) };
    return (
      [...method.annotations, ...declaration.annotations].some(
        ({ origin, name }) => origin === "weftly" && model.decorators.rules[name]?.weaves && name !== "Bean",
      ) ||
      adviceAt(site).length > 0 ||
      pointcuts.some((pointcut) => pointcut?.match(shadow))
    );
  };
}

/** Spring makes a proxy for a bean if any of its methods is advised, and then each call on it exposes that proxy. */
export const exposingSteps: StepSource = (linker) => {
  const { types, application } = linker;
  const { exposesProxy } = application.facts;
  if (!exposesProxy) return () => [];
  const hasAdvice = adviceTest(linker);
  const isAdvised = (bean: Bean, type: NamedType): boolean =>
    isAdvisable(types, bean) &&
    methodsOf(types, type).some(
      ({ member, declaring, declaration }) =>
        !member.static && hasAdvice({ bean, type, method: { ...member, abstract: false }, declaring, declaration }),
    );
  // The methods of one bean and class come in a row.
  let last: { bean: Bean; type: NamedType; advised: boolean } | undefined;
  return ({ bean, type, method }) => {
    if (last?.bean !== bean || last.type !== type) last = { bean, type, advised: isAdvised(bean, type) };
    if (!last.advised || method.visibility !== "public") return [];
    return exposesProxy.map((conditions, index): Step => {
      const step = containerStep(`expose-proxy ${index}`, "expose-proxy", ORDER, bean.at);
      return { ...step, kind: "xml-expose", conditions, presence: presenceUnder(linker, bean, conditions) };
    });
  };
};
