import type { Place } from "../model/place.js";

/** Another place that has a part in a problem. */
export interface Related {
  readonly at: Place;
  readonly message: string;
}

/** One diagnostic: what is wrong, how the build got there, and what to do. */
export interface Finding {
  /** The name that fixtures and docs use, such as `missing-bean`. */
  readonly id: string;
  /** Shown as `TS77001`. */
  readonly code: number;
  readonly severity: "error" | "warning";
  /** A correct program can have this warning, so only `strict: "all"` makes it an error. */
  readonly lenient?: boolean;
  /** The first line says what is wrong. Further lines give the chain and the fix. */
  readonly message: string;
  readonly at: Place;
  readonly related: readonly Related[];
}

/** A diagnostic's entry in the catalogue. The docs page and `weftly explain` are made from these. */
export interface Entry {
  readonly id: string;
  readonly code: number;
  readonly severity: "error" | "warning";
  /** A correct program can have this warning, so only `strict: "all"` makes it an error. */
  readonly lenient?: boolean;
  /** What the diagnostic means. */
  readonly cause: string;
  /** What to do about it. */
  readonly fix: string;
}

interface Wording {
  readonly lines: readonly (string | false | undefined)[];
  readonly related?: readonly Related[];
}

/** Declares a diagnostic. The result makes findings, and carries its catalogue entry. */
export function message<Facts extends object = object>(
  entry: Entry,
  word: (facts: Facts) => Wording,
): ((facts: Facts & { at: Place }) => Finding) & { entry: Entry } {
  const find = (facts: Facts & { at: Place }): Finding => {
    const { lines, related = [] } = word(facts);
    const { id, code, severity, lenient } = entry;
    return {
      id,
      code,
      severity,
      ...(lenient && { lenient }),
      message: lines.filter(Boolean).join("\n  "),
      at: facts.at,
      related,
    };
  };
  return Object.assign(find, { entry });
}
