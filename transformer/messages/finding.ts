import type { Place } from "../model/place.js";

/** Another place that has a part in a problem. */
export interface Related {
  readonly at: Place;
  readonly message: string;
}

/** A diagnostic's entry in the catalogue. The docs page and `weftly explain` are made from these. */
export interface Entry {
  /** The name that fixtures and docs use, such as `missing-bean`. */
  readonly id: string;
  /** Shown as `TS77001`. */
  readonly code: number;
  readonly severity: "error" | "warning";
  /** A correct program can have this warning, so only `strict: "all"` makes it an error. */
  readonly lenient?: boolean;
  /** What the diagnostic means. */
  readonly cause: string;
  /** What to do about it. */
  readonly fix: string;
}

/** One diagnostic: what is wrong, how the build got there, and what to do. */
export interface Finding extends Omit<Entry, "cause" | "fix"> {
  /** The first line says what is wrong. Further lines give the chain and the fix. */
  readonly message: string;
  readonly at: Place;
  readonly related: readonly Related[];
}

/** Makes the findings of one diagnostic, and carries its catalogue entry. */
export type Message<Facts = object> = ((facts: Facts & { at: Place }) => Finding) & { entry: Entry };

/** What the catalogue says of a diagnostic, and how each of its findings is worded. */
interface Texts<Facts> extends Pick<Entry, "lenient" | "cause" | "fix"> {
  readonly lines: (facts: Facts) => readonly (string | false | undefined)[];
  readonly related?: (facts: Facts) => readonly Related[] | undefined;
}

const declaring =
  (severity: Entry["severity"]) =>
  <Facts = object>(code: number, id: string, { lenient, cause, fix, lines, related }: Texts<Facts>): Message<Facts> => {
    const kind = { id, code, severity, ...(lenient && { lenient }) };
    const find = (facts: Facts & { at: Place }): Finding => ({
      ...kind,
      message: lines(facts).filter(Boolean).join("\n  "),
      at: facts.at,
      related: related?.(facts) ?? [],
    });
    return Object.assign(find, { entry: { ...kind, cause, fix } });
  };

/** Declares a diagnostic that fails the build. */
export const error = declaring("error");

/** Declares a diagnostic that fails the build only under the option `strict`. */
export const warning = declaring("warning");
