import { bind } from "./bind.js";
import { branchAt, originOf } from "./branch.js";
import { FLAGS } from "./environment.js";
import { expandPlaceholders, placeholderAt, type PlaceholderSite } from "./placeholders.js";
import type { Setter } from "./property-source.js";
import type { Make, Reading } from "./reading.js";
import type { Shape } from "./shape.js";

/** Reads the expression of a `@Value`. Returns `undefined` if it is `optional` and its key is not set. */
export function readExpression(reading: Reading, expression: string, shape: Shape, optional = false): Make | undefined {
  // A list in YAML has no text of its own, only keys below it.
  const sole = expression.startsWith("${") ? placeholderAt(expression, 0) : undefined;
  if (
    sole?.end === expression.length &&
    !sole.key.includes("${") &&
    (typeof shape !== "string" || shape === "unknown")
  ) {
    const branch = branchAt(reading.environment, sole.key.trim());
    const make = branch.entries.length && bind(branch, shape, { reading, outer: [], absent: "undefined" });
    if (make) return make;
  }

  const used: string[] = [];
  let unset: string | undefined;
  let flag: Setter | undefined;
  const lookUp = (key: string, site: PlaceholderSite): string | undefined => {
    const entry = reading.find(key, site.holder);
    if (entry?.source.name === FLAGS) flag = entry;
    if (entry && !site.owner) used.push(`${key} (${originOf(entry)})`);
    // Looking up may throw, and then no key is lacking.
    unset = undefined;
    const text = reading.lookUp(key, site);
    if (text === undefined && !site.owner) unset = key;
    return text;
  };
  try {
    const text = expandPlaceholders(expression, lookUp);
    return reading.text(used.join(" with ") || (unset ? `The default of ${unset}` : "The value"), text, shape, flag);
  } catch (error) {
    if (unset !== undefined) return optional ? undefined : reading.missing(unset, shape);
    return reading.fail(`${used.at(-1) ?? "The value"}: ${(error as Error).message}`);
  }
}
