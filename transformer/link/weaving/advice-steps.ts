import { methodsOf } from "../../model/inherited.js";
import { parentsOf, type Application, type Bean, type Step } from "../../graph/graph.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { constantOf, useOf } from "../../model/values.js";
import { knownTypeOf } from "../beans/callbacks.js";
import { ORDER, type StepSource } from "./site.js";

const INFRASTRUCTURE = ["weftly#BeanPostProcessor", "weftly#BeanFactoryPostProcessor"];

/** Aspects and post-processors are never advised. */
export function isAdvisable(types: TypeIndex, bean: Bean): boolean {
  const type = knownTypeOf(bean);
  return !bean.aspect && !(type && INFRASTRUCTURE.some((key) => types.isSubtype(type.key, key)));
}

/** The interfaces that a bean's object of this type is given. Those of a `FactoryBean` go to its product. */
export function introducedInto(types: TypeIndex, bean: Bean, type: NamedType): NamedType[] {
  return bean.product && types.isSubtype(type.key, "weftly#FactoryBean") ? [] : parentsOf(bean);
}

export const hasCustomScope = ({ scope }: Bean): boolean => scope !== "singleton" && scope !== "prototype";

interface Ranked {
  readonly bean: Bean;
  readonly order: number;
  readonly dynamicOrder: boolean;
}

export function rank(types: TypeIndex, bean: Bean): Ranked {
  const type = knownTypeOf(bean)!;
  const fallback = bean.order ?? ORDER.unorderedAspect;
  if (!types.isSubtype(type.key, "weftly#Ordered")) return { bean, order: fallback, dynamicOrder: false };
  const order = constantOf(
    methodsOf(types, type).find(({ member }) => member.name === "getOrder")?.member.body?.constant,
  );
  return typeof order === "number" && bean.exact
    ? { bean, order, dynamicOrder: false }
    : { bean, order: fallback, dynamicOrder: true };
}

/** An application's own aspects, and those of its parents whose names it does not hide. */
export function visibleAspects(beans: readonly Bean[], parent: Application | undefined): Bean[] {
  const inherited = parent ? visibleAspects(parent.beans, parent.parent) : [];
  const isHidden = ({ name }: Bean): boolean => beans.some((bean) => bean.name === name || bean.aliases.includes(name));
  return [...beans.filter((bean) => bean.aspect), ...inherited.filter((aspect) => !isHidden(aspect))];
}

const rankings = new WeakMap<Application, Ranked[]>();

/** Aspects of equal order go by bean name, so that neither files nor imports decide. */
function aspectsOf(types: TypeIndex, application: Application): Ranked[] {
  let ranked = rankings.get(application);
  if (!ranked) {
    const aspects = visibleAspects(application.beans, application.parent).sort((a, b) =>
      a.name < b.name ? -1 : Number(a.name > b.name),
    );
    rankings.set(application, (ranked = aspects.map((bean) => rank(types, bean))));
  }
  return ranked;
}

export const adviceSteps: StepSource = ({ types, application }, { bean, type, method, declaring }) => {
  const aspects = aspectsOf(types, application);
  if (aspects.length === 0 || !isAdvisable(types, bean)) return [];
  const introduced = introducedInto(types, bean, type);
  const shadow = { method, declaring, bean: { types: [type, ...introduced], names: [bean.name, ...bean.aliases] } };
  const steps: Step[] = [];
  for (const { bean: aspect, order, dynamicOrder } of aspects) {
    aspect.aspect!.advice.forEach((advice, index) => {
      const match = advice.match(shadow);
      if (!match) return;
      const label = `${advice.declaring.name}.${advice.method.name}`;
      const own = constantOf(useOf(advice.method, "Order")?.args[0]);
      const isShared =
        aspects.some(({ bean: other }) => other !== aspect && other.name === aspect.name) ||
        application.beansNamed(aspect.name).length > 1;
      const onlyIf = isShared && aspect.exact && types.get(aspect.exact.key)?.source ? aspect.exact.key : undefined;
      steps.push({
        kind: "advice",
        id: `${aspect.name} ${onlyIf} ${index}`,
        label,
        order: typeof own === "number" ? own : order,
        dynamicOrder: dynamicOrder && typeof own !== "number",
        ...(onlyIf && { onlyIf }),
        at: advice.at,
        aspect,
        advice,
        match,
      });
    });
  }
  return steps;
};
