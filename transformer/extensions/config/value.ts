// `@Value` and `Configured<>`.
import { Mismatch } from "../../../runtime/environment/conversion-service.js";
import { convertText } from "../../../runtime/environment/convert-text.js";
import { unresolvedConverters } from "../../../runtime/environment/converters.js";
import { expandPlaceholders } from "../../../runtime/environment/placeholders.js";
import { describeShape, type Shape } from "../../../runtime/environment/shape.js";
import type { Injection } from "../../graph/graph.js";
import { plainValue } from "../../link/injection/injections.js";
import type { ApplicationLinker } from "../../link/linker.js";
import type { Slot } from "../../model/declarations.js";
import type { Place } from "../../model/place.js";
import { classesOfShape } from "../../model/settings.js";
import type { TypeKey } from "../../model/types.js";
import { stringOf, useOf } from "../../model/values.js";
import * as messages from "./messages.js";
import { placeholderProblem } from "./placeholders.js";
import { bindableShape, convertedBy } from "./shapes.js";

/** `db.url`, `DB_URL`, `$db.url` or `{db.url}`. */
const LIKE_KEY = /^[${]?([a-z][\w-]*(?:\.[a-z][\w-]*)*)}?$/i;

/** What an expression comes to when nothing is set, if it has a default for everything. */
function defaultOf(expression: string): string | undefined {
  try {
    return expandPlaceholders(expression, () => undefined);
  } catch {
    return undefined;
  }
}

function checkDefault(
  linker: ApplicationLinker,
  expression: string,
  shape: Shape<TypeKey>,
  name: string,
  at: Place,
): void {
  const text = defaultOf(expression);
  const converters = convertedBy(linker);
  if (text === undefined || converters === "any") return;
  // Only run time can tell what the user's converters take, and one for a global type replaces a built-in one.
  const classes = classesOfShape(shape).map(({ type }) => type);
  if ([...converters].some((key) => classes.includes(key) || /^(url)?#/.test(key))) return;
  try {
    convertText(text, shape as Shape, unresolvedConverters());
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    linker.report(
      messages.invalidDefault({ at, name, text, expected: describeShape(shape), isDefault: text !== expression }),
    );
  }
}

export function value(linker: ApplicationLinker, slot: Slot): Injection | undefined {
  const use = useOf(slot, "Value");
  if (!use || !slot.setting) return undefined;
  const { name, setting } = slot;
  const expression = stringOf(use.args[0]);
  const shape = bindableShape(linker, setting, name, slot.at);
  const problem = expression && placeholderProblem(expression);
  const key = setting.shape === "string" ? LIKE_KEY.exec(expression ?? "")?.[1] : undefined;
  if (problem) linker.report(messages.malformedPlaceholder({ at: use.at, problem }));
  else if (key && /[$_.{]/.test(expression!))
    linker.report(messages.keyWithoutPlaceholder({ at: use.at, name, text: expression!, key }));
  else if (shape && expression !== undefined) checkDefault(linker, expression, setting.shape!, name, use.at);
  const supply = { expression: expression ?? "", shape: shape ?? "unknown", name, optional: slot.optional } as const;
  return plainValue(slot, { kind: "setting", ...supply }, `the setting ${JSON.stringify(supply.expression)}`);
}
