// Says under which conditions each answer to a question holds.
import type { Subject } from "../check/wiring/subject.js";
import { survey, type Answer, type World } from "../graph/scenarios.js";
import { MOST_WORLDS, type Inspection } from "./inspection.js";

const isSameQuestion = (a: Answer, b: Answer): boolean => a.root === b.root && a.question === b.question;
const agree = (a: readonly Answer[], b: readonly Answer[]): boolean =>
  a.every((one) => !b.some((other) => isSameQuestion(one, other) && one.yes !== other.yes));

/** The proof asks about each value of a property apart, but a property has only one, and none unless it is set. */
function isPossible(answers: readonly Answer[]): boolean {
  const valued = answers.filter(({ question, yes }) => yes && question.startsWith("value "));
  const set = valued.map(({ root, question }) => ({
    root,
    question: `set ${question.slice(6).split("=")[0]}`,
    yes: true,
  }));
  return agree(set, answers) && new Set(set.map(({ root, question }) => `${root} ${question}`)).size === set.length;
}

function answerText({ application, types }: Subject, { root, question, yes }: Answer): string {
  const [, kind, about = ""] = /^(\S+) (.*)$/s.exec(question) ?? [];
  const is = yes ? "is" : "is not";
  const home = root === application.root.key ? "" : ` in ${types.get(root)?.name}`;
  if (kind === "profile") return `profile ${about} ${is} active${home}`;
  if (kind === "set") return `${about} ${is} set${home}`;
  if (kind === "value") return about.replace("=", ` ${is} `) + home;
  if (kind === "arrives") return `${yes ? "a" : "no"} bean of its type is added at run time${home}`;
  return `${question.replace(/ \S+:\d+:\d+$/, "")} ${yes ? "holds" : "does not hold"}${home}`;
}

/**
 * The different things that `look` sees, told apart by `keyOf`. It returns nothing for a world that does not count.
 * There is no result if too many conditions take part.
 */
export function casesOf<Seen>(
  { profiles }: Inspection,
  subject: Subject,
  look: (world: World) => Seen | undefined,
  keyOf: (seen: Seen) => string,
): { seen: Seen; alike: Seen[]; when?: string }[] | undefined {
  const worlds = survey(subject, look, MOST_WORLDS, profiles)?.flatMap(({ seen, answers }) =>
    seen !== undefined && isPossible(answers) ? { seen, answers, key: keyOf(seen) } : [],
  );
  if (!worlds) return undefined;
  return [...new Set(worlds.map(({ key }) => key))].map((key) => {
    const own = worlds.filter((world) => world.key === key);
    const others = worlds.filter((world) => world.key !== key);
    const reasons: (readonly Answer[])[] = [];
    for (const { answers } of own) {
      if (
        reasons.some((reason) =>
          reason.every((one) => answers.some((a) => isSameQuestion(a, one) && a.yes === one.yes)),
        )
      )
        continue;
      // Leave out each answer that is not needed to rule the other cases out.
      const needed = answers.reduce<readonly Answer[]>((kept, answer) => {
        const fewer = kept.filter((each) => each !== answer);
        const rulesOut = (other: readonly Answer[]): boolean =>
          !agree(fewer, other) ||
          !isPossible([...fewer, ...other.filter((a) => !fewer.some((b) => isSameQuestion(a, b)))]);
        return others.every((other) => rulesOut(other.answers)) ? fewer : kept;
      }, answers);
      reasons.push(needed);
    }
    const when = reasons.map((reason) => reason.map((answer) => answerText(subject, answer)).join(" and "));
    return { seen: own[0]!.seen, alike: own.map(({ seen }) => seen), when: when.join(", or ") || undefined };
  });
}
