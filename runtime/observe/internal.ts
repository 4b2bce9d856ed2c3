// What emitted code imports for @Observed and @EnableObservation. It is not for users.
import type { Container } from "../core/container.js";
import type { Link } from "../core/table.js";
import { readOptions } from "../environment/annotation-options.js";
import { isSwitchedOff } from "../features/switches.js";
import { withSpan, type Site } from "./methods.js";
import { observedOptions } from "./options.js";
import { traceTransactions } from "./transactions.js";

export { traceStartup as observedStartup } from "./startup.js";

/** The chain step of an observed method. */
export function observed(container: Container, site: Site, written: object | undefined, next: Link): Link {
  if (isSwitchedOff(container, "Observed")) return next;
  const options = readOptions(written ?? {}, observedOptions, `@Observed on ${site.method}`, container.environment);
  return withSpan(site, options.name ?? site.method, options.attributes, next);
}

/** Traces transactions while the context is open. */
export function observedTransactions(container: Container): void {
  let stop: (() => void) | undefined;
  container.on(
    "postProcess",
    () => void (stop = isSwitchedOff(container, "Observed") ? undefined : traceTransactions()),
  );
  container.on("closed", () => stop?.());
}
