import { merged } from "../../../runtime/core/merged.js";
import { ownBeansNamed } from "../../graph/applications.js";
import { beanAsMatched, isAdvisable, isCalled, orderOfMethod } from "../../graph/beans.js";
import type { AdviceStep, Application, Bean } from "../../graph/graph.js";
import { selectingReads } from "../../model/advice.js";
import { methodLabel } from "../../model/declarations.js";
import { numberOf, useOf } from "../../model/values.js";
import type { ApplicationLinker } from "../linker.js";
import { ORDER, type StepSource } from "./site.js";

/** An application's own aspects, and those of its parents whose names it does not hide. */
export function visibleAspects(beans: readonly Bean[], parent: Application | undefined): Bean[] {
  const inherited = parent ? visibleAspects(parent.beans, parent.parent) : [];
  const isHidden = ({ name }: Bean): boolean => beans.some((bean) => isCalled(bean, name));
  return [...beans.filter((bean) => bean.aspect), ...inherited.filter((aspect) => !isHidden(aspect))];
}

/** The step that each advice of an aspect becomes wherever it matches. */
function stepsOfAspect(
  { types, application }: ApplicationLinker,
  aspect: Bean,
  all: readonly Bean[],
): Omit<AdviceStep, "match" | "selectedBy">[] {
  const asked = orderOfMethod(types, aspect);
  const order = typeof asked === "number" ? asked : (aspect.order ?? ORDER.unorderedAspect);
  const isShared =
    all.some((other) => other !== aspect && other.name === aspect.name) ||
    ownBeansNamed(application, aspect.name).length > 1;
  const onlyIf = isShared && aspect.exact && types.get(aspect.exact.key)?.source ? aspect.exact.key : undefined;
  return aspect.aspect!.advice.map((advice, index) => {
    const own = numberOf(useOf(advice.method, "Order")?.args[0]);
    return {
      kind: "advice",
      id: `${aspect.name} ${onlyIf} ${index}`,
      label: methodLabel(advice),
      order: own ?? order,
      dynamicOrder: asked === "dynamic" && own === undefined,
      onlyIf,
      at: advice.at,
      aspect,
      advice,
    };
  });
}

export const adviceSteps: StepSource = (linker) => {
  const { types, application, matchers } = linker;
  // Aspects of equal order go by bean name, so that neither files nor imports decide.
  const aspects = visibleAspects(application.beans, application.parent).sort((a, b) =>
    a.name < b.name ? -1 : Number(a.name > b.name),
  );
  const possible = aspects.flatMap((aspect) => stepsOfAspect(linker, aspect, aspects));
  return ({ bean, type, method, declaring }) => {
    if (possible.length === 0 || !isAdvisable(types, bean)) return [];
    const shadow = { method, declaring, bean: beanAsMatched(types, bean, type) };
    const steps: AdviceStep[] = [];
    for (const step of possible) {
      const match = matchers.get(step.advice)!.match(shadow);
      if (match) steps.push(merged(step, { match, selectedBy: selectingReads(types, step.advice.reads, shadow) }));
    }
    return steps;
  };
};
