// Profiles are known only at run time, so the build works a definition out for each case that makes a difference.
import { matchesProfiles, profileNames } from "../../../../runtime/environment/profiles.js";
import { fail } from "../../../../runtime/xml/problem.js";
import type { Condition } from "../../../graph/graph.js";
import type { Place } from "../../../model/place.js";

const MAX_CASES = 512;
const MAX_NAMES = 12;

export interface Variant<T> {
  /** Profile expressions, all of which fit. */
  readonly when: readonly string[];
  readonly result: T;
}

class Undecided {
  constructor(readonly profile: string) {}
}

function negated(profile: string): string {
  return /^!?[^\s&|()!]+$/.test(profile)
    ? profile.startsWith("!")
      ? profile.slice(1)
      : `!${profile}`
    : `!(${profile})`;
}

function isPossible(when: readonly string[]): boolean {
  const names = [...new Set(when.flatMap(profileNames))];
  if (names.length > MAX_NAMES) return true;
  // The empty name stands for a profile that none of them mentions, which switches `default` off.
  names.push("");
  for (let bits = 0; bits < 2 ** names.length; bits++) {
    const active = names.filter((_, index) => bits & (1 << index));
    if (when.every((profile) => matchesProfiles(profile, active))) return true;
  }
  return false;
}

/** Runs `work` for each answer to each profile that it asks about. Cases with the same result are joined again. */
export function variantsOf<T>(at: Place, work: (accepts: (profile: string) => boolean) => T): Variant<T>[] {
  let cases = 0;
  const explore = (answers: ReadonlyMap<string, boolean>, assumed: readonly string[]): Variant<T>[] => {
    if (++cases > 2 * MAX_CASES) {
      fail(
        "too-large",
        at,
        `This depends on more than ${MAX_CASES} combinations of profiles.`,
        "Split it into smaller beans.",
      );
    }
    const accepts = (profile: string): boolean => {
      if (!answers.has(profile)) throw new Undecided(profile);
      return answers.get(profile)!;
    };
    try {
      return [{ when: [], result: work(accepts) }];
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      const { profile } = error;
      const sides = [profile, negated(profile)]
        .map((side, index) => ({ side, answer: index === 0 }))
        .filter(({ side }) => isPossible([...assumed, side]))
        .map(({ side, answer }) => ({
          side,
          variants: explore(new Map(answers).set(profile, answer), [...assumed, side]),
        }));
      const [first, second] = sides.map(({ variants }) => variants);
      if (!second || JSON.stringify(first) === JSON.stringify(second)) return first!;
      return sides.flatMap(({ side, variants }) =>
        variants.map(({ when, result }) => ({ when: [side, ...when], result })),
      );
    }
  };
  return explore(new Map(), []);
}

export function profileConditions(when: readonly string[], at: Place): Condition[] {
  return when.map((profile) => ({ kind: "profile", expressions: [profile], at }));
}
