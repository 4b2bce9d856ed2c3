import { observationOptions, observedOptions } from "../../../runtime/observe/options.js";
import type { Rule } from "../../check/rule.js";
import { stepsOf } from "../../graph/beans.js";
import { annotationReachesNothing } from "../../messages/wrappers.js";
import { option, stringOf } from "../../model/values.js";
import { entriesOf, invalidOptions, optionProblems, ownDecorations } from "../wrappers/rules.js";
import { enablersOf } from "./steps.js";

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
export const idleEnablers: Rule = (model, { applications, testFiles }) => {
  const written = ownDecorations(model, "EnableObservation");
  // Without an application, the project is a library, and its user decides what is imported.
  if (written.length === 0 || applications.every(({ root }) => testFiles.has(root.at.file))) return [];
  const place = ({ at }: { at: { file: string; start: number } }): string => `${at.file} ${at.start}`;
  const active = new Set(applications.flatMap(enablersOf).map(place));
  const steps = applications.flatMap(({ beans }) => beans.flatMap(stepsOf));
  const selecting = new Set(steps.filter(({ kind }) => kind === "observation").map(place));
  return written.flatMap(({ use }) => {
    const facts = { at: use.at, decorator: use.name };
    if (!active.has(place(use)))
      return annotationReachesNothing({
        ...facts,
        why: "is not on the root or a bean of any application",
        fix: "Move it to the @Application class.",
      });
    if (stringOf(option(use.args[0], "pointcut")) === undefined || selecting.has(place(use))) return [];
    const fix = "Try the pointcut with: weftly match";
    return annotationReachesNothing({
      ...facts,
      why: "has a pointcut that adds no method to those that are observed",
      fix,
    });
  });
};
