import { observationOptions, observedOptions } from "../../../runtime/observe/options.js";
import type { Rule } from "../../check/rule.js";
import { enablersOf, mainRootOf } from "../../graph/applications.js";
import { stepsOf } from "../../graph/beans.js";
import type { Finding } from "../../messages/finding.js";
import { annotationReachesNothing } from "../../messages/wrappers.js";
import { ownDecorations } from "../../model/model.js";
import { placeText } from "../../model/place.js";
import { entriesOf, option, stringOf } from "../../model/values.js";
import { invalidOptions, optionProblems } from "../wrappers/rules.js";

export const observeOptions: Rule = (model) =>
  ownDecorations(model, "Observed", "EnableObservation").flatMap(({ use, target }) => {
    const entries = entriesOf(use.args[0]);
    if (use.name === "Observed") {
      const misplaced =
        target === "class" ? entries.map(([name]) => `'${name}' is for one method. Move it there.`) : [];
      return invalidOptions(use, [...misplaced, ...optionProblems(entries, observedOptions)]);
    }
    const isEmpty = use.args[0]?.kind === "object" && entries.length === 0;
    return invalidOptions(use, [
      isEmpty && "it needs a pointcut, transactions or startup.",
      ...optionProblems(entries, observationOptions),
    ]);
  });

/** `@EnableObservation` must belong to an application, and its pointcut must select something there. */
export const idleEnablers: Rule = (model, graph) => {
  const written = ownDecorations(model, "EnableObservation");
  // Without an application, the project is a library, and its user decides what is imported.
  if (written.length === 0 || !mainRootOf(graph)) return [];
  const enablers = graph.applications.flatMap((application) => enablersOf(application, "EnableObservation"));
  const active = new Set(enablers.map(({ at }) => placeText(at)));
  const steps = graph.beans.flatMap(stepsOf);
  const selecting = new Set(steps.filter(({ kind }) => kind === "observation").map(({ at }) => placeText(at)));
  return written.flatMap(({ use: { at, name, args } }) => {
    const idle = (why: string, fix: string): Finding => annotationReachesNothing({ at, decorator: name, why, fix });
    if (!active.has(placeText(at)))
      return idle("is not on the root or a bean of any application", "Move it to the @Application class.");
    if (stringOf(option(args[0], "pointcut")) === undefined || selecting.has(placeText(at))) return [];
    return idle("has a pointcut that adds no method to those that are observed", "Try the pointcut with: weftly match");
  });
};
