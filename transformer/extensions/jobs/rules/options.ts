import { hasPlaceholder, optionProblem, type OptionKinds } from "../../../../runtime/environment/annotation-options.js";
import { backoffKinds, LISTENER_NAME, listenerKinds } from "../../../../runtime/jobs/durable/options.js";
import { scheduleKinds, scheduleProblem } from "../../../../runtime/jobs/schedules/options.js";
import type { Rule } from "../../../check/rule.js";
import type { AnnotationUse, Value } from "../../../model/declarations.js";
import { constantOf, option, stringOf } from "../../../model/values.js";
import * as messages from "../messages.js";

const entriesOf = (options: Value | undefined): readonly (readonly [string, Value])[] =>
  options?.kind === "object" ? options.entries : [];

/** The value, if the build knows it. One that only start-up can tell is checked then. */
function knownValueOf(value: Value | undefined): unknown {
  const constant = constantOf(value);
  return hasPlaceholder(constant) ? undefined : constant;
}

function problemsIn(options: Value | undefined, kinds: OptionKinds): string[] {
  return entriesOf(options).flatMap(([name, value]) => optionProblem(name, knownValueOf(value), kinds) ?? []);
}

function scheduleProblems({ args: [options] }: AnnotationUse): string[] {
  const problems = problemsIn(options, scheduleKinds);
  if (problems.length > 0 || options?.kind === "dynamic") return problems;
  const given = entriesOf(options).filter(([, value]) => value.kind !== "constant" || value.value !== undefined);
  const cron = knownValueOf(option(options, "cron")) as string | undefined;
  const problem = scheduleProblem(
    given.map(([name]) => name),
    cron,
  );
  return problem ? [problem] : [];
}

function listenerProblems({ args: [name, options] }: AnnotationUse): string[] {
  const isNamed = LISTENER_NAME.test(stringOf(name) ?? "");
  return [
    ...(isNamed ? [] : ["its name must be a constant of 1 to 100 letters, digits and the signs _ . - /."]),
    ...problemsIn(options, listenerKinds),
    ...problemsIn(option(options, "backoff"), backoffKinds),
  ];
}

const PROBLEMS = new Map([
  ["Scheduled", scheduleProblems],
  ["DurableEventListener", listenerProblems],
]);

/** The options of `@Scheduled` and `@DurableEventListener` must be valid. */
export const jobOptions: Rule = ({ files }) =>
  files
    .flatMap(({ decorations }) => decorations)
    .flatMap(({ use }) => {
      const problems = (use.origin === "weftly" && PROBLEMS.get(use.name)?.(use)) || [];
      return problems.length > 0 ? messages.invalidJobOptions({ at: use.at, decorator: use.name, problems }) : [];
    });
