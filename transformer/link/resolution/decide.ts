// Turns a function of an application's conditions into a tree that later phases can read without it.
import { always, type Decision } from "../../graph/decision.js";
import type { Application } from "../../graph/graph.js";
import { MOST_SCENARIOS, survey, type Scenario, type Sighting } from "../../graph/scenarios.js";

const UNDECIDED = { kind: "undecided" } as const;

/** The sightings agree on their first `depth` answers, so they are all asked the same question next. */
function treeOf<Value>(sightings: readonly Sighting<Value>[], depth: number): Decision<Value> {
  const { seen, answers } = sightings[0]!;
  const question = answers[depth]?.question;
  if (!question) return always(seen);
  const side = (yes: boolean): Decision<Value> =>
    treeOf(
      sightings.filter((each) => each.answers[depth]!.yes === yes),
      depth + 1,
    );
  return { kind: "branch", question, no: side(false), yes: side(true) };
}

/** What `look` gives under each condition that it asks about. */
export function decide<Value>(application: Application, look: (scenario: Scenario) => Value): Decision<Value> {
  const under = (profiles?: readonly string[]): Decision<Value> | undefined => {
    const sightings = survey(application, look, MOST_SCENARIOS, profiles);
    return sightings && treeOf(sightings, 0);
  };
  // With too many profiles to try every mix, those that the application is run with can still be decided.
  const bySet = (no: Decision<Value>, profiles: readonly string[]): Decision<Value> => {
    const question = { root: application.root.key, kind: "profile-set", profiles } as const;
    return { kind: "branch", question, no, yes: under(profiles) ?? UNDECIDED };
  };
  return under() ?? application.profileSets.reduce(bySet, UNDECIDED);
}
