// Which beans an injection comes to, as the container will decide it.
import { choose, type Choice } from "../../../runtime/core/choose.js";
import { withParts, type Bean, type Injection } from "../../graph/graph.js";
import type { Place } from "../../model/place.js";
import type { Subject } from "./subject.js";
import type { World } from "../../graph/scenarios.js";

/** The chosen bean, or those in a tie: none, if nothing fits. A context's own beans come before its parent's. */
export function resolve(
  subject: Subject,
  world: World,
  candidates: readonly Bean[],
  name?: string,
): { chosen?: Bean; by?: Extract<Choice<Bean>, { by: string }>["by"]; tied: readonly Bean[] } {
  for (const application of subject.lineage) {
    const present = candidates.filter((bean) => subject.homeOf(bean).application === application && world.has(bean));
    // Beans that share a name are one bean at run time, or a fault that another rule reports.
    const distinct = present.length > 1 ? [...new Map(present.map((bean) => [bean.name, bean])).values()] : present;
    if (distinct.length === 0) continue;
    const choice = choose(distinct, { name });
    if (choice.chosen) return { ...choice, tied: [] };
    return { tied: choice.tied };
  }
  return { tied: [] };
}

/** Something that a bean needs while it is being made. */
export interface Need {
  readonly by: "constructor" | "property" | "dependsOn" | "factory" | "call";
  readonly name: string;
  readonly at: Place;
  readonly candidates: readonly Bean[];
  readonly many: boolean;
}

export function beansNamed({ lineage }: Subject, name: string): Bean[] {
  return lineage.flatMap((application) => application.beansNamed(name.replace(/^&/, "")));
}

const needs = new WeakMap<Bean, readonly Need[]>();

export function needsOf(subject: Subject, bean: Bean): readonly Need[] {
  const injected = (by: Need["by"], injections: readonly Injection[]): Need[] =>
    withParts(injections)
      .filter(({ kind }) => kind === "one" || kind === "many")
      .map(({ name, at, candidates, kind }) => ({ by, name, at, candidates, many: kind === "many" }));
  if (!needs.has(bean)) {
    const { at, origin } = bean;
    const owner = origin.kind === "method" ? origin.owner : undefined;
    const home = subject.homeOf(bean);
    needs.set(bean, [
      ...bean.dependsOn.map((name): Need => ({
        by: "dependsOn",
        name,
        at,
        candidates: beansNamed(home, name),
        many: false,
      })),
      ...(owner ? [{ by: "factory", name: owner.name, at, candidates: [owner], many: false } as const] : []),
      ...injected("constructor", bean.args),
      ...(bean.calls ?? []).flatMap(({ name, sure }): Need[] => {
        // A prototype may be given its arguments by the call.
        const candidates = beansNamed(home, name).filter(({ scope }) => scope === "singleton");
        return sure ? [{ by: "call", name, at, candidates, many: false }] : [];
      }),
      ...injected(
        "property",
        bean.properties.flatMap(({ values }) => values),
      ),
    ]);
  }
  return needs.get(bean)!;
}

/** The beans that meet a need in one world. */
export function targetsOf(subject: Subject, world: World, { candidates, many, name }: Need): readonly Bean[] {
  if (many) return candidates.filter(world.has);
  const { chosen } = resolve(subject, world, candidates, name);
  return chosen ? [chosen] : [];
}

/** The beans that meet a need in some world, and perhaps a few more. */
export function possibleTargetsOf(subject: Subject, need: Need): readonly Bean[] {
  const isSettled = need.candidates.every((bean) => bean.conditions.length === 0 && !subject.homeOf(bean).overriding);
  return isSettled ? targetsOf(subject, { has: () => true }, need) : need.candidates;
}

const users = new WeakMap<Subject, Map<Bean, Bean[]>>();

/** The beans that may need a bean while they are being made. */
export function usersOf(subject: Subject, bean: Bean): readonly Bean[] {
  let known = users.get(subject);
  if (!known) {
    users.set(subject, (known = new Map()));
    for (const user of subject.beans) {
      for (const target of needsOf(subject, user).flatMap((need) => possibleTargetsOf(subject, need))) {
        if (known.get(target)?.push(user) === undefined) known.set(target, [user]);
      }
    }
  }
  return known.get(bean) ?? [];
}

/** Names of beans that lead to `bean`, each needing the next. */
export function chainTo(subject: Subject, bean: Bean): string[] {
  const chain = [bean];
  while (chain.length < 8) {
    const head = chain[0]!;
    const isMadeBy = ({ origin }: Bean): boolean => origin.kind === "method" && origin.owner === head;
    const user = usersOf(subject, head).find((each) => !chain.includes(each) && !isMadeBy(each));
    if (!user) break;
    chain.unshift(user);
  }
  return chain.map(({ name }) => name);
}
