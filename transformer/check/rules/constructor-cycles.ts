import * as messages from "../../messages/beans.js";
import type { Place } from "../../model/place.js";
import { withParts, type Application, type Bean } from "../../model/plan.js";
import { choiceFor, cyclesOf, isCertain } from "../graph.js";
import type { Rule } from "../rule.js";

interface Edge {
  readonly from: Bean;
  readonly to: Bean;
  readonly at: Place;
}

/** The beans that must exist before `from` can be constructed. */
function constructorEdges(application: Application, from: Bean): Edge[] {
  const injected = withParts(from.args).flatMap((injection) => {
    const { kind, candidates, at } = injection;
    const only = kind === "one" && candidates.every(isCertain) && choiceFor(application, injection, isCertain).chosen;
    return (kind === "many" ? candidates : only ? [only] : []).map((to) => ({ from, to, at }));
  });
  const owner = from.origin.kind === "method" && from.origin.owner ? [from.origin.owner] : [];
  const named = from.dependsOn.flatMap((name) => application.beansNamed(name));
  return [...injected, ...[...owner, ...named].map((to) => ({ from, to, at: from.at }))].filter(({ to }) =>
    isCertain(to),
  );
}

/** A constructor cannot be handed a bean that does not exist yet. */
export const constructorCycles: Rule = (_, { applications }) =>
  applications.flatMap((application) =>
    cyclesOf(application.beans.filter(isCertain), (bean) => constructorEdges(application, bean)).map((cycle) =>
      messages.constructorCycle({
        at: cycle[0]!.at,
        path: [cycle[0]!.from.name, ...cycle.map(({ to }) => to.name)],
        edges: cycle
          .slice(1, 10)
          .map(({ from, to, at }) => ({ at, message: `'${from.name}' needs '${to.name}' here.` })),
      }),
    ),
  );
