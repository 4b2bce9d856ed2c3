// Which beans an injection, a need or a lookup comes to. Linking has decided it; this only reads the answer.
import { valuesOf } from "./decision.js";
import type { Application, Bean, Resolved } from "./graph.js";
import type { Scenario } from "./scenarios.js";

/** The beans that meet a request in one scenario. */
export function targetsOf(scenario: Scenario, { kind, candidates, choice }: Resolved): readonly Bean[] {
  if (kind === "many") return candidates.filter(scenario.has);
  const { chosen } = scenario.read(choice);
  return chosen ? [chosen] : [];
}

/** The beans that meet a request in some scenario. */
export function possibleTargetsOf({ kind, candidates, choice }: Resolved): readonly Bean[] {
  const choices = kind === "many" ? undefined : valuesOf(choice);
  return choices ? candidates.filter((bean) => choices.some(({ chosen }) => chosen === bean)) : candidates;
}

/** Names of beans that lead to `bean`, each needing the next. */
export function chainTo({ users }: Application, bean: Bean): string[] {
  const chain = [bean];
  while (chain.length < 8) {
    const head = chain[0]!;
    const isMadeBy = ({ origin }: Bean): boolean => origin.kind === "method" && origin.owner === head;
    const user = users.get(head)?.find((each) => !chain.includes(each) && !isMadeBy(each));
    if (!user) break;
    chain.unshift(user);
  }
  return chain.map(({ name }) => name);
}
