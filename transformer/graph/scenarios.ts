// A world is one way that an application's conditions can turn out. A fault is proved by finding it in every world.
import { matchesProfiles, profileNames } from "../../runtime/environment/profiles.js";
import { placeText } from "../model/place.js";
import type { Bean, Condition } from "./graph.js";
import type { TypeKey } from "../model/types.js";
import type { Subject } from "../check/wiring/subject.js";

export interface World {
  /** Whether a bean is registered, and not replaced by another. */
  readonly has: (bean: Bean) => boolean;
}

/** What a test finds in one world: a fault, nothing wrong, or that what it tests is not there. */
export type Outcome<Fault> = Fault | "fine" | "absent";

/** If the fault needs certain profiles, `when` says which. */
export interface Proof<Fault> {
  readonly fault: Fault;
  readonly when?: string;
}

/** With more worlds than this, the question is left to run time. */
const MOST_WORLDS = 4096;

function profileHolds(
  expression: string,
  decide: (question: string) => boolean,
  profiles?: readonly string[],
): boolean {
  try {
    // The empty name keeps `default` from being active unless it is chosen.
    return matchesProfiles(
      expression,
      profiles ?? ["", ...profileNames(expression).filter((name) => decide(`profile ${name}`))],
    );
  } catch {
    // A malformed expression is reported by a rule of its own.
    return decide(`malformed ${expression}`);
  }
}

const flat = (conditions: readonly Condition[]): Condition[] =>
  conditions.flatMap((each) => (each.kind === "any" ? flat(each.options.flat()) : each));

function worldOf(subject: Subject, decide: (question: string) => boolean, profiles?: readonly string[]): World {
  const known = new Map<Bean, boolean>();
  const isLate = ({ conditions }: Bean): boolean => flat(conditions).some(({ kind }) => kind === "missing-bean");
  const comesBefore = (a: Bean, b: Bean): boolean =>
    isLate(a) === isLate(b) ? subject.indexOf(a) < subject.indexOf(b) : isLate(b);

  function holds(condition: Condition, bean: Bean): boolean {
    const { application } = subject.homeOf(bean);
    // A parent runs with profiles of its own.
    const given = application === subject.application ? profiles : undefined;
    const ask = (question: string): boolean => decide(`${application.root.key} ${question}`);
    switch (condition.kind) {
      case "profile":
        return condition.expressions.some((expression) => profileHolds(expression, ask, given));
      case "property": {
        const { name, havingValue, matchIfMissing } = condition;
        if (!ask(`set ${name}`)) return matchIfMissing;
        return havingValue ? ask(`value ${name}=${havingValue.toLowerCase()}`) : !ask(`value ${name}=false`);
      }
      case "any":
        return condition.options.some((option) => option.every((each) => holds(each, bean)));
      case "opaque":
        return ask(`${condition.label} ${placeText(condition.at)}`);
      case "missing-bean": {
        const { type, name, shared } = condition;
        const home = subject.homeOf(bean);
        const isSame = (each: Condition): boolean => each.kind === "missing-bean" && each.shared === shared;
        const first = (shared && home.beans.find(({ conditions }) => flat(conditions).some(isSame))) || bean;
        const rivals = home.lineage.flatMap((each) => [
          ...(type ? each.beansOfType(type).filter(({ autowireCandidate }) => autowireCandidate) : []),
          ...(name === undefined ? [] : each.beansNamed(name)),
        ]);
        const isThere = (rival: Bean): boolean =>
          (subject.homeOf(rival) !== home || comesBefore(rival, first)) && admits(rival);
        return !rivals.some(isThere) && !(home.isOpen && ask(`arrives ${placeText(condition.at)}`));
      }
    }
  }

  function admits(bean: Bean): boolean {
    if (bean.conditions.length === 0) return true;
    if (!known.has(bean))
      known.set(
        bean,
        bean.conditions.every((each) => holds(each, bean)),
      );
    return known.get(bean)!;
  }

  function isReplaced(bean: Bean): boolean {
    const { application, overriding } = subject.homeOf(bean);
    const namesakes = application.beansNamed(bean.name);
    if (namesakes.length < 2) return false;
    const replaces = (other: Bean): boolean => other.name === bean.name && other !== bean && comesBefore(bean, other);
    return (
      (overriding || bean.origin.kind === "provided") && namesakes.some((other) => replaces(other) && admits(other))
    );
  }

  return { has: (bean) => admits(bean) && !isReplaced(bean) };
}

/** A fault, if each world has one or lacks the thing tested. Only the questions that the test asks are explored. */
function inEveryWorld<Fault>(
  subject: Subject,
  test: (world: World, asked: ReadonlyMap<string, boolean>) => Outcome<Fault>,
  profiles?: readonly string[],
): Fault | undefined {
  let fault: Fault | undefined;
  // The answers, in the order that they are asked for, counting up like a binary number.
  const answers: boolean[] = [];
  for (let count = 0; count < MOST_WORLDS; count++) {
    const asked = new Map<string, boolean>();
    const decide = (question: string): boolean => {
      if (!asked.has(question)) asked.set(question, (answers[asked.size] ??= false));
      return asked.get(question)!;
    };
    const outcome = test(worldOf(subject, decide, profiles), asked);
    if (outcome === "fine") return undefined;
    if (outcome !== "absent") fault ??= outcome;
    while (answers.at(-1)) answers.pop();
    if (answers.length === 0) return fault;
    answers[answers.length - 1] = true;
  }
  return undefined;
}

/** One of the questions that tell worlds apart, such as `profile dev` or `value cache=on`, with its answer. */
export interface Answer {
  readonly root: TypeKey;
  readonly question: string;
  readonly yes: boolean;
}

/** What `look` sees in each world, with the answers that it depended on. Nothing if there are more than `most`. */
export function survey<Seen>(
  subject: Subject,
  look: (world: World) => Seen,
  most: number,
  profiles?: readonly string[],
): { seen: Seen; answers: Answer[] }[] | undefined {
  const found: { seen: Seen; answers: Answer[] }[] = [];
  const answerOf = ([text, yes]: [string, boolean]): Answer => {
    const root = subject.lineage.find(({ root }) => text.startsWith(`${root.key} `))!.root.key;
    return { root, question: text.slice(root.length + 1), yes };
  };
  const visit = (world: World, asked: ReadonlyMap<string, boolean>): Outcome<true> =>
    found.push({ seen: look(world), answers: [...asked].map(answerOf) }) > most ? "fine" : true;
  return inEveryWorld(subject, visit, profiles) && found;
}

function describeProfiles(profiles: readonly string[]): string {
  if (profiles.length === 0) return "with no profile active";
  return `under the profile${profiles.length > 1 ? "s" : ""} ${profiles.map((name) => `'${name}'`).join(" and ")}`;
}

/** A fault that no condition avoids. */
export function proveAlways<Fault>(subject: Subject, test: (world: World) => Outcome<Fault>): Fault | undefined {
  return inEveryWorld(subject, test);
}

/** A fault that no condition avoids, or none under one of the profile sets that the application is run with. */
export function prove<Fault>(subject: Subject, test: (world: World) => Outcome<Fault>): Proof<Fault> | undefined {
  for (const profiles of [undefined, ...subject.profileSets]) {
    const fault = inEveryWorld(subject, test, profiles);
    if (fault !== undefined) return { fault, when: profiles && describeProfiles(profiles) };
  }
  return undefined;
}
