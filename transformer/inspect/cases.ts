// Says under which conditions each answer to a question holds.
import { questionId, type Answer } from "../graph/decision.js";
import type { Application } from "../graph/graph.js";
import { survey, type Scenario } from "../graph/scenarios.js";
import { MOST_SHOWN, type Inspection } from "./inspection.js";

const isSameQuestion = (a: Answer, b: Answer): boolean => questionId(a.question) === questionId(b.question);
const agree = (a: readonly Answer[], b: readonly Answer[]): boolean =>
  a.every((one) => !b.some((other) => isSameQuestion(one, other) && one.yes !== other.yes));

/** The proof asks about each value of a property apart, but a property has only one, and none unless it is set. */
function isPossible(answers: readonly Answer[]): boolean {
  const set = answers.flatMap(({ question, yes }): Answer[] =>
    yes && question.kind === "property-value" ? [{ question: { ...question, kind: "property-set" }, yes }] : [],
  );
  return agree(set, answers) && new Set(set.map(({ question }) => questionId(question))).size === set.length;
}

function answerText({ question, yes }: Answer): string {
  const is = yes ? "is" : "is not";
  switch (question.kind) {
    case "profile":
      return `profile ${question.name} ${is} active`;
    case "profile-set":
      return `the set of profiles ${is} ${question.profiles.join(", ")}`;
    case "property-set":
      return `${question.name} ${is} set`;
    case "property-value":
      return `${question.name} ${is} ${question.value}`;
    case "unknown-rival":
      return `${yes ? "a" : "no"} bean of its type is added at run time`;
    case "custom":
      return `${question.label} ${yes ? "holds" : "does not hold"}`;
  }
}

/** The fewest of `answers` that still rule out each of the `others`. */
function reasonFor(answers: readonly Answer[], others: readonly (readonly Answer[])[]): readonly Answer[] {
  return answers.reduce((kept, answer) => {
    const fewer = kept.filter((each) => each !== answer);
    const rulesOut = (other: readonly Answer[]): boolean =>
      !agree(fewer, other) || !isPossible([...fewer, ...other.filter((a) => !fewer.some((b) => isSameQuestion(a, b)))]);
    return others.every(rulesOut) ? fewer : kept;
  }, answers);
}

/**
 * The different things that `look` sees, told apart by `keyOf`. It returns nothing for a scenario that does not count.
 * There is no result if too many conditions take part.
 */
export function casesOf<Seen>(
  { model, profiles }: Inspection,
  application: Application,
  look: (scenario: Scenario) => Seen | undefined,
  keyOf: (seen: Seen) => string,
): { seen: Seen; alike: Seen[]; when?: string }[] | undefined {
  const sightings = survey(application, look, MOST_SHOWN, profiles)?.flatMap(({ seen, answers }) =>
    seen !== undefined && isPossible(answers) ? { seen, answers, key: keyOf(seen) } : [],
  );
  if (!sightings) return undefined;
  const textOf = (answer: Answer): string => {
    const { root } = answer.question;
    return answerText(answer) + (root === application.root.key ? "" : ` in ${model.types.get(root)?.name}`);
  };
  return [...new Set(sightings.map(({ key }) => key))].map((key) => {
    const own = sightings.filter((each) => each.key === key);
    const others = sightings.filter((each) => each.key !== key).map(({ answers }) => answers);
    const reasons: (readonly Answer[])[] = [];
    for (const { answers } of own) {
      const isGiven = (one: Answer): boolean =>
        answers.some((each) => isSameQuestion(each, one) && each.yes === one.yes);
      if (!reasons.some((reason) => reason.every(isGiven))) reasons.push(reasonFor(answers, others));
    }
    const when = reasons.map((reason) => reason.map(textOf).join(" and "));
    return { seen: own[0]!.seen, alike: own.map(({ seen }) => seen), when: when.join(", or ") || undefined };
  });
}
