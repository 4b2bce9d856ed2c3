import type { Container } from "../core/container.js";
import { BeansError } from "../core/errors.js";
import type { Class } from "../core/table.js";
import { switchOff } from "../features/switches.js";
import { entryFor } from "./needed.js";

/** An aspect's class or name, or one of Weftly's annotations. */
export type Switchable = Class | string | ((...args: never[]) => unknown);

const annotationKeyOf = (each: Switchable): string | undefined =>
  typeof each === "function" && !each.prototype ? (each as { key?: string }).key : undefined;

/** Leaves the advice of these aspects, or of all, out of every chain. They stay beans. */
export function muteAspects(container: Container, given: true | readonly Switchable[]): void {
  const keys = given === true ? [] : given.flatMap((each) => annotationKeyOf(each) ?? []);
  switchOff(container, keys);
  const advising = new Set(
    [...container.entries.values()]
      .flatMap(({ definition }) => definition.weave ?? [])
      .flatMap(({ aspects, introductions = [] }) => [...aspects, ...introductions.map(({ aspect }) => aspect)]),
  );
  const chosen =
    given === true
      ? [...advising].flatMap((name) => container.own(name) ?? [])
      : given.flatMap((each) => (annotationKeyOf(each) ? [] : entryFor(container, each as Class | string)));
  for (const { definition, container: owner } of chosen) {
    const { name, annotations = [] } = definition;
    if (!advising.has(name) && !annotations.some((key) => key === "weftly#Aspect" || key === "weftly#Advisor")) {
      throw new BeansError(`Bean '${name}' is not an aspect, so withoutAspects cannot switch it off.`);
    }
    if (owner !== container) throw new BeansError(`The aspect '${name}' belongs to a parent. Switch it off there.`);
    definition.muted = true;
  }
}
