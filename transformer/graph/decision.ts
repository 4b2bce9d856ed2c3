// An answer that depends on conditions, as a tree of yes-or-no questions about how the application is run.
import type { TypeKey } from "../model/types.js";

/** Something that only the running program knows. Each application of a lineage is asked apart, by its `root`. */
export type Question = { readonly root: TypeKey } & (
  | { readonly kind: "profile" | "property-set"; readonly name: string }
  | { readonly kind: "property-value"; readonly name: string; readonly value: string }
  /** The user's own code decides the condition at `place`. */
  | { readonly kind: "custom"; readonly label: string; readonly place: string }
  /** A bean that the build does not know makes the `@ConditionalOnMissingBean` at `place` fail. */
  | { readonly kind: "unknown-rival"; readonly place: string }
  /** Exactly these profiles are active. It is asked only where asking for each profile would take too many questions. */
  | { readonly kind: "profile-set"; readonly profiles: readonly string[] }
);

export interface Answer {
  readonly question: Question;
  readonly yes: boolean;
}

export type Decision<Value> =
  | { readonly kind: "value"; readonly value: Value }
  | {
      readonly kind: "branch";
      readonly question: Question;
      readonly no: Decision<Value>;
      readonly yes: Decision<Value>;
    }
  /** Too many conditions take part, so the answer is left to start-up. */
  | { readonly kind: "undecided" };

export const always = <Value>(value: Value): Decision<Value> => ({ kind: "value", value });

/** The same text for questions that ask the same. */
export function questionId(question: Question): string {
  const head = `${question.root} ${question.kind}`;
  switch (question.kind) {
    case "profile":
    case "property-set":
      return `${head} ${question.name}`;
    case "property-value":
      return `${head} ${question.name}=${question.value}`;
    case "custom":
      return `${head} ${question.label} ${question.place}`;
    case "unknown-rival":
      return `${head} ${question.place}`;
    case "profile-set":
      return `${head} ${question.profiles.toSorted().join()}`;
  }
}

/** Every value that a decision can come to, unless some are left to start-up. */
export function valuesOf<Value>(decision: Decision<Value>): Value[] | undefined {
  if (decision.kind !== "branch") return decision.kind === "value" ? [decision.value] : undefined;
  const [no, yes] = [valuesOf(decision.no), valuesOf(decision.yes)];
  return no && yes && [...no, ...yes];
}
