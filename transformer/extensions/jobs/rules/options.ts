import { hasPlaceholder } from "../../../../runtime/environment/annotation-options.js";
import { backoffKinds, LISTENER_NAME, listenerKinds } from "../../../../runtime/jobs/durable/options.js";
import { scheduleKinds, scheduleProblem } from "../../../../runtime/jobs/schedules/options.js";
import type { Rule } from "../../../check/rule.js";
import type { AnnotationUse } from "../../../model/declarations.js";
import { ownDecorations } from "../../../model/model.js";
import { entriesOf, option, stringOf } from "../../../model/values.js";
import { optionProblems } from "../../wrappers/rules.js";
import * as messages from "../messages.js";

function scheduleProblems({ args: [options] }: AnnotationUse): string[] {
  const problems = optionProblems(entriesOf(options), scheduleKinds);
  if (problems.length > 0 || options?.kind === "dynamic") return problems;
  const given = entriesOf(options).filter(([, value]) => value.kind !== "constant" || value.value !== undefined);
  const written = stringOf(option(options, "cron"));
  const cron = hasPlaceholder(written) ? undefined : written;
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
    ...optionProblems(entriesOf(options), listenerKinds),
    ...optionProblems(entriesOf(option(options, "backoff")), backoffKinds),
  ];
}

/** The options of `@Scheduled` and `@DurableEventListener` must be valid. Start-up checks what the build cannot know. */
export const jobOptions: Rule = (model) =>
  ownDecorations(model, "Scheduled", "DurableEventListener").flatMap(({ use }) => {
    const problems = use.name === "Scheduled" ? scheduleProblems(use) : listenerProblems(use);
    return problems.length > 0 ? messages.invalidJobOptions({ at: use.at, decorator: use.name, problems }) : [];
  });
