// A scenario is one way that an application's conditions can turn out. A fault is proved by finding it in every scenario.
import { questionId, type Answer, type Decision, type Question } from "./decision.js";
import type { Application, Bean } from "./graph.js";

export interface Scenario {
  readonly answer: (question: Question) => boolean;
  /** What a decision comes to here. */
  readonly read: <Value>(decision: Decision<Value>) => Value;
  /** Whether a bean is registered, and not replaced by another. */
  readonly has: (bean: Bean) => boolean;
}

/** If the fault needs certain profiles, `when` says which. */
export interface Proof<Fault> {
  readonly fault: Fault;
  readonly when?: string;
}

/** With more scenarios than this, the question is left to start-up. */
export const MOST_SCENARIOS = 4096;

/** Leaves a visit that has met a decision which is left to start-up. */
class Undecided extends Error {}

function scenarioOf(
  { root }: Application,
  profiles: readonly string[] | undefined,
  ask: (question: Question) => boolean,
): Scenario {
  const answer = (question: Question): boolean => {
    // A parent runs with profiles of its own.
    const active = question.root === root.key ? profiles : undefined;
    if (question.kind === "profile-set") return active?.toSorted().join() === question.profiles.toSorted().join();
    if (question.kind !== "profile" || !active) return ask(question);
    return active.length > 0 ? active.includes(question.name) : question.name === "default";
  };
  const read = <Value>(decision: Decision<Value>): Value => {
    while (decision.kind === "branch") decision = answer(decision.question) ? decision.yes : decision.no;
    if (decision.kind === "undecided") throw new Undecided();
    return decision.value;
  };
  return { answer, read, has: (bean) => read(bean.presence) };
}

/**
 * Calls `visit` once for each way to answer the questions that it asks, "no" first, until it returns false.
 * The result says whether it saw them all.
 */
function visitScenarios(
  application: Application,
  profiles: readonly string[] | undefined,
  visit: (scenario: Scenario, asked: ReadonlyMap<string, Answer>) => boolean,
): boolean {
  // The answers, in the order that they are asked for, counting up like a binary number.
  const answers: boolean[] = [];
  for (let count = 0; count < MOST_SCENARIOS; count++) {
    const asked = new Map<string, Answer>();
    const ask = (question: Question): boolean => {
      const id = questionId(question);
      if (!asked.has(id)) asked.set(id, { question, yes: (answers[asked.size] ??= false) });
      return asked.get(id)!.yes;
    };
    try {
      if (!visit(scenarioOf(application, profiles, ask), asked)) return false;
    } catch (error) {
      if (error instanceof Undecided) return false;
      throw error;
    }
    while (answers.at(-1)) answers.pop();
    if (answers.length === 0) return true;
    answers[answers.length - 1] = true;
  }
  return false;
}

/** What was seen in one scenario, with the answers that it depended on. */
export interface Sighting<Seen> {
  readonly seen: Seen;
  readonly answers: readonly Answer[];
}

/** What `look` sees in each scenario. Nothing if there are more than `most`. */
export function survey<Seen>(
  application: Application,
  look: (scenario: Scenario) => Seen,
  most: number,
  profiles?: readonly string[],
): Sighting<Seen>[] | undefined {
  const found: Sighting<Seen>[] = [];
  const isWhole = visitScenarios(
    application,
    profiles,
    (scenario, asked) => found.push({ seen: look(scenario), answers: [...asked.values()] }) <= most,
  );
  return isWhole ? found : undefined;
}

/** A fault that `test` finds in each scenario in which the beans of `given` all exist. */
export function proveAlways<Fault>(
  application: Application,
  given: readonly Bean[],
  test: (scenario: Scenario) => Fault | false | undefined,
  profiles?: readonly string[],
): Fault | undefined {
  let first: Fault | undefined;
  const isCertain = visitScenarios(application, profiles, (scenario) => {
    if (!given.every(scenario.has)) return true;
    const fault = test(scenario);
    if (fault) first ??= fault;
    return !!fault;
  });
  return isCertain ? first : undefined;
}

function describeProfiles(profiles: readonly string[]): string {
  if (profiles.length === 0) return "with no profile active";
  return `under the profile${profiles.length > 1 ? "s" : ""} ${profiles.map((name) => `'${name}'`).join(" and ")}`;
}

/** A fault that no condition avoids, or none under one of the profile sets that the application is run with. */
export function prove<Fault>(
  application: Application,
  given: readonly Bean[],
  test: (scenario: Scenario) => Fault | false | undefined,
): Proof<Fault> | undefined {
  for (const profiles of [undefined, ...application.profileSets]) {
    const fault = proveAlways(application, given, test, profiles);
    if (fault !== undefined) return { fault, when: profiles && describeProfiles(profiles) };
  }
  return undefined;
}
