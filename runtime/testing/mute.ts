import type { Container } from "../core/container.js";
import { BeansError } from "../core/errors.js";
import type { Class } from "../core/table.js";
import { entryFor } from "./needed.js";

/** Leaves the advice of these aspects, or of all, out of every chain. They stay beans. */
export function muteAspects(container: Container, aspects: true | readonly (Class | string)[]): void {
  const advising = new Set(
    [...container.entries.values()]
      .flatMap(({ definition }) => definition.weave ?? [])
      .flatMap(({ aspects, introductions = [] }) => [...aspects, ...introductions.map(({ aspect }) => aspect)]),
  );
  const chosen =
    aspects === true
      ? [...advising].flatMap((name) => container.own(name) ?? [])
      : aspects.map((aspect) => entryFor(container, aspect));
  for (const { definition, container: owner } of chosen) {
    const { name, annotations = [] } = definition;
    if (!advising.has(name) && !annotations.some((key) => key === "weftly#Aspect" || key === "weftly#Advisor")) {
      throw new BeansError(`Bean '${name}' is not an aspect, so withoutAspects cannot switch it off.`);
    }
    if (owner !== container) throw new BeansError(`The aspect '${name}' belongs to a parent. Switch it off there.`);
    definition.muted = true;
  }
}
