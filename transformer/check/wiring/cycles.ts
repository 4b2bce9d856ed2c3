import { constructorCycle } from "../../messages/beans.js";
import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/wiring.js";
import type { Bean } from "../../graph/graph.js";
import { needsOf, possibleTargetsOf, targetsOf, type Need } from "./resolution.js";
import { stronglyConnected } from "../../graph/strongly-connected.js";
import type { Subject } from "./subject.js";
import { prove, type Outcome, type Proof, type World } from "../../graph/scenarios.js";

interface Edge {
  readonly from: Bean;
  readonly need: Need;
}

/** A singleton can be handed over before its fields are set. Every other need must be met first. */
function firmNeedsOf(subject: Subject, bean: Bean): readonly Need[] {
  const needs = needsOf(subject, bean);
  return subject.circular && bean.scope === "singleton" ? needs.filter(({ by }) => by !== "property") : needs;
}

/** A stand-in is injected without making the bean. */
const isMadeFor = (user: Bean) => (target: Bean) => !target.proxy || target.scope === user.scope;

/** The shortest way from a bean back to itself. */
function cycleThrough(subject: Subject, world: World, start: Bean, group: ReadonlySet<Bean>): Edge[] | undefined {
  const reachedBy = new Map<Bean, Edge | undefined>([[start, undefined]]);
  for (const from of reachedBy.keys()) {
    for (const need of firmNeedsOf(subject, from)) {
      for (const target of targetsOf(subject, world, need).filter(isMadeFor(from))) {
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
export function cycles(subject: Subject): Finding[] {
  const next = (bean: Bean): Bean[] => firmNeedsOf(subject, bean).flatMap((need) => possibleTargetsOf(subject, need));
  return stronglyConnected(subject.beans, next).flatMap((members) => {
    const group = new Set(members);
    const reported = new Set<Bean>();
    const own = members.filter((bean) => subject.homeOf(bean) === subject && !bean.template);
    return own
      .sort((a, b) => subject.indexOf(a) - subject.indexOf(b))
      .flatMap((bean) => {
        if (reported.has(bean)) return [];
        const test = (world: World): Outcome<Edge[]> =>
          world.has(bean) ? (cycleThrough(subject, world, bean, group) ?? "fine") : "absent";
        const proof = prove(subject, test);
        for (const { from } of proof?.fault ?? []) reported.add(from);
        return proof ? describe(proof) : [];
      });
  });
}
