import { definedBeans } from "../../graph/applications.js";
import type { Application, Bean, Need } from "../../graph/graph.js";
import { prove, type Proof, type Scenario } from "../../graph/scenarios.js";
import { stronglyConnected } from "../../graph/strongly-connected.js";
import { possibleTargetsOf, targetsOf } from "../../graph/targets.js";
import { constructorCycle } from "../../messages/beans.js";
import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/wiring.js";
import { forEachApplication } from "../rule.js";

interface Edge {
  readonly from: Bean;
  readonly need: Need;
}

/** A singleton can be handed over before its fields are set. Every other need must be met first. */
function firmNeedsOf({ allowsCycles }: Application, { needs, scope }: Bean): readonly Need[] {
  return allowsCycles && scope === "singleton" ? needs.filter(({ by }) => by !== "property") : needs;
}

/** A stand-in is injected without making the bean. */
const isMadeFor = (user: Bean) => (target: Bean) => !target.proxy || target.scope === user.scope;

/** The shortest way from a bean back to itself. */
function cycleThrough(
  application: Application,
  scenario: Scenario,
  start: Bean,
  group: ReadonlySet<Bean>,
): Edge[] | undefined {
  const reachedBy = new Map<Bean, Edge | undefined>([[start, undefined]]);
  for (const from of reachedBy.keys()) {
    for (const need of firmNeedsOf(application, from)) {
      for (const target of targetsOf(scenario, need).filter(isMadeFor(from))) {
        if (target === start) {
          const edges: Edge[] = [];
          for (let edge: Edge | undefined = { from, need }; edge; edge = reachedBy.get(edge.from)) edges.push(edge);
          return edges.reverse();
        }
        if (group.has(target) && !reachedBy.has(target)) reachedBy.set(target, { from, need });
      }
    }
  }
  return undefined;
}

const VERBS = {
  constructor: "takes",
  property: "is injected with",
  dependsOn: "depends on",
  factory: "is made by",
  call: "calls",
};

function describe({ fault: edges, when }: Proof<Edge[]>): Finding {
  const path = [...edges, edges[0]!].map(({ from }) => from.name);
  const related = edges.map(({ need }, index) => ({
    at: need.at,
    message: `'${path[index]}' ${VERBS[need.by]} '${path[index + 1]}'.`,
  }));
  const facts = { at: edges[0]!.need.at, path, edges: related, when };
  const throughProperties = edges.filter(({ need }) => need.by === "property");
  if (throughProperties.some(({ from }) => from.scope === "singleton")) return messages.forbiddenCycle(facts);
  return throughProperties.length > 0 ? messages.prototypeCycle(facts) : constructorCycle(facts);
}

/** Cycles that early references cannot resolve. Each bean is reported in one at most. */
export const cycles = forEachApplication((_, application) => {
  const beans = definedBeans(application);
  const next = (bean: Bean): Bean[] => firmNeedsOf(application, bean).flatMap(possibleTargetsOf);
  return stronglyConnected(beans, next).flatMap((members) => {
    const group = new Set(members);
    const reported = new Set<Bean>();
    return beans
      .filter((bean) => group.has(bean))
      .flatMap((bean) => {
        if (reported.has(bean)) return [];
        const proof = prove(application, [bean], (scenario) => cycleThrough(application, scenario, bean, group));
        for (const { from } of proof?.fault ?? []) reported.add(from);
        return proof ? describe(proof) : [];
      });
  });
});
