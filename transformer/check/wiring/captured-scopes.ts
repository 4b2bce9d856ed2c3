import { definedBeans, visibleBeans } from "../../graph/applications.js";
import { hasCustomScope } from "../../graph/beans.js";
import type { Bean, Need } from "../../graph/graph.js";
import { prove, type Scenario } from "../../graph/scenarios.js";
import { targetsOf } from "../../graph/targets.js";
import * as messages from "../../messages/wiring.js";
import { forEachApplication } from "../rule.js";

const isShortLived = (bean: Bean): boolean => hasCustomScope(bean) && !bean.proxy;

/** The way to a short-lived bean that a need comes to, directly or through prototypes. */
function capturedPath(scenario: Scenario, need: Need): Bean[] | undefined {
  const paths = new Map(targetsOf(scenario, need).map((bean) => [bean, [bean]]));
  for (const [bean, path] of paths) {
    if (isShortLived(bean)) return path;
    if (bean.scope !== "prototype") continue;
    for (const target of injectedNeeds(bean).flatMap((each) => targetsOf(scenario, each))) {
      if (!paths.has(target)) paths.set(target, [...path, target]);
    }
  }
  return undefined;
}

const injectedNeeds = ({ needs }: Bean): Need[] => needs.filter(({ by }) => by !== "dependsOn");

/** A singleton would keep the first instance of a scoped bean for good. */
export const capturedScopes = forEachApplication((_, application) => {
  if (!visibleBeans(application).some(isShortLived)) return [];
  return definedBeans(application)
    .filter(({ scope }) => scope === "singleton")
    .flatMap((bean) =>
      injectedNeeds(bean).flatMap((need) => {
        const proof = prove(application, [bean], (scenario) => capturedPath(scenario, need));
        if (!proof) return [];
        const { fault: path, when } = proof;
        return messages.capturedScope({ at: need.at, bean: bean.name, path, scope: path.at(-1)!.scope, when });
      }),
    );
});
