// Finds advisor and advice beans.
import type { Container } from "../../core/container.js";
import type { Entry } from "../../core/entry.js";
import { makeInOrder, orderOf, type Made } from "../../features/ordering.js";
import { after, each } from "../../core/step.js";
import { toAdvisor, type AnyAdvisor, type ProxyAdvisor } from "../advisors.js";
import { AopConfigError } from "../errors.js";
import { fitsPattern } from "../name-pattern.js";
import { isAdviceBean } from "./infrastructure.js";

/** This context's beans and those of its parents that it does not hide. */
export function visibleEntries(container: Container): Entry[] {
  const inherited = container.parent ? visibleEntries(container.parent) : [];
  return [...container.ofType({}), ...inherited.filter(({ definition }) => !container.own(definition.name))];
}

/** A step that makes the beans, and gives them as advisors: by order, and otherwise as they were given. */
export function advisorsInOrder(entries: readonly Entry[], owner: Entry | undefined): unknown {
  const rank = (made: Made): number | undefined => (made[1] as ProxyAdvisor | undefined)?.order ?? orderOf(made);
  return after(makeInOrder(entries, owner, [], rank), (made: Made[]) =>
    made.map(([{ definition }, bean]) => toAdvisor(bean, `Bean '${definition.name}'`)),
  );
}

/** The beans that one of `interceptorNames` stands for. A name with `*` is every advisor and advice that fits it. */
export function entriesNamed(container: Container, name: string): Entry[] {
  if (!name.includes("*")) return [container.select({ bean: name })!];
  const fits = ({ definition }: Entry): boolean => fitsPattern(name, definition.name) && isAdviceBean(definition);
  const found = visibleEntries(container).filter(fits);
  if (found.length > 0 || container.inactive.some(([each]) => fitsPattern(name, each.name))) return found;
  throw new AopConfigError(`No advisor or advice bean fits '${name}' in interceptorNames.`);
}

/** A step that gives the advisors that `interceptorNames` stands for, each bean once. */
export function advisorsNamed(container: Container, names: readonly string[], owner: Entry | undefined): unknown {
  const seen = new Set<Entry>();
  const unseen = (name: string): Entry[] =>
    entriesNamed(container, name).filter((entry) => !seen.has(entry) && seen.add(entry));
  return after(
    each(names, (name) => advisorsInOrder(unseen(name), owner)),
    (groups: AnyAdvisor[][]) => groups.flat(),
  );
}
