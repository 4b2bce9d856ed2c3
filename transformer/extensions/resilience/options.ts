import { breakerConflict, breakerOptions, limitOptions, timeoutOptions } from "../../../runtime/resilience/options.js";
import type { Rule } from "../../check/rule.js";
import type { AnnotationUse } from "../../model/declarations.js";
import { ownDecorations } from "../../model/model.js";
import { entriesOf } from "../../model/values.js";
import { invalidOptions, optionProblems } from "../wrappers/rules.js";

function problemsOf({ name, args: [first, second] }: AnnotationUse): (string | undefined)[] {
  if (name === "Timeout") return optionProblems([["duration", first]], timeoutOptions);
  if (name === "ConcurrencyLimit") return optionProblems([["limit", first], ...entriesOf(second)], limitOptions);
  return [...optionProblems(entriesOf(first), breakerOptions), breakerConflict(Object.fromEntries(entriesOf(first)))];
}

export const resilienceOptions: Rule = (model) =>
  ownDecorations(model, "Timeout", "CircuitBreaker", "ConcurrencyLimit").flatMap(({ use }) =>
    invalidOptions(use, problemsOf(use)),
  );
