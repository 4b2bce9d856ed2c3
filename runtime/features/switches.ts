// Tests can leave out what one of Weftly's own annotations does, such as `@Cacheable`.
import type { Container } from "../core/container.js";
import { BeansError } from "../core/errors.js";

declare module "../core/container.js" {
  interface Container {
    /** The names of the annotations that are switched off. */
    switchedOff?: ReadonlySet<string>;
  }
}

const SWITCHABLE = [
  "Cacheable",
  "CachePut",
  "CacheEvict",
  "Timeout",
  "CircuitBreaker",
  "ConcurrencyLimit",
  "Validated",
  "Observed",
  "Async",
];

export function isSwitchedOff(container: Container, annotation: string): boolean {
  return container.switchedOff?.has(annotation) ?? false;
}

/** Switches annotations off by their keys, before any chain is bound. */
export function switchOff(container: Container, keys: readonly string[]): void {
  const names = keys.map((key) => key.replace(/^weftly#/, ""));
  const other = names.find((name) => !SWITCHABLE.includes(name));
  if (other !== undefined) {
    throw new BeansError(
      `withoutAspects cannot switch off @${other.replace(/.*#/, "")}. It takes aspects, and ${SWITCHABLE.join(", ")}.`,
    );
  }
  container.switchedOff = new Set(names);
}
