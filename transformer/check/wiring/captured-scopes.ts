import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/wiring.js";
import type { Bean } from "../../graph/graph.js";
import { needsOf, targetsOf, type Need } from "./resolution.js";
import type { Subject } from "./subject.js";
import { prove, type Outcome, type World } from "../../graph/scenarios.js";

const isShortLived = ({ scope, proxy }: Bean): boolean => scope !== "singleton" && scope !== "prototype" && !proxy;

/** The way to a short-lived bean that a need comes to, directly or through prototypes. */
function capturedPath(subject: Subject, world: World, need: Need): Bean[] | undefined {
  const paths = new Map(targetsOf(subject, world, need).map((bean) => [bean, [bean]]));
  for (const [bean, path] of paths) {
    if (isShortLived(bean)) return path;
    if (bean.scope !== "prototype") continue;
    for (const target of injectedNeeds(subject, bean).flatMap((each) => targetsOf(subject, world, each))) {
      if (!paths.has(target)) paths.set(target, [...path, target]);
    }
  }
  return undefined;
}

const injectedNeeds = (subject: Subject, bean: Bean): Need[] =>
  needsOf(subject, bean).filter(({ by }) => by !== "dependsOn");

/** A singleton would keep the first instance of a scoped bean for good. */
export function capturedScopes(subject: Subject): Finding[] {
  if (!subject.lineage.some(({ beans }) => beans.some(isShortLived))) return [];
  return subject.beans
    .filter(({ scope }) => scope === "singleton")
    .flatMap((bean) =>
      injectedNeeds(subject, bean).flatMap((need) => {
        const test = (world: World): Outcome<Bean[]> =>
          world.has(bean) ? (capturedPath(subject, world, need) ?? "fine") : "absent";
        const proof = prove(subject, test);
        return proof
          ? messages.capturedScope({ at: need.at, bean: bean.name, path: proof.fault, when: proof.when })
          : [];
      }),
    );
}
