// Options of annotations such as `@Timeout("${partner.timeout:2s}")`. The build and start-up check them by one rule.
import { parseScalar } from "./scalars.js";

/** Milliseconds, text such as `"5m"` or `"1h30m"`, or a `${placeholder}` for either. */
export type DurationOption = number | string;

/** A number, or a `${placeholder}` for one. */
export type NumberOption = number | `${string}\${${string}}${string}`;

/** What an option takes. */
export interface OptionKind<T> {
  /** Words that can follow "must be". */
  readonly wanted: string;
  /** The option's value, or `undefined` if what was written is not valid. */
  read(written: unknown): T | undefined;
}

export type OptionKinds = Readonly<Record<string, OptionKind<unknown>>>;

/** Options once they are read. */
export type ReadOptions<Kinds> = { [Name in keyof Kinds]?: Kinds[Name] extends OptionKind<infer T> ? T : never };

/** The longest delay that a timer takes, in milliseconds. */
export const LONGEST_DELAY = 0x7fffffff;

function numeric(wanted: string, type: "number" | "duration", fits: (value: number) => boolean): OptionKind<number> {
  return {
    wanted,
    read(written) {
      const value = typeof written === "string" ? parseScalar(written, type) : written;
      return typeof value === "number" && fits(value) ? value : undefined;
    },
  };
}

/** A number that `fits`. */
export const numberOption = (wanted: string, fits: (value: number) => boolean): OptionKind<number> =>
  numeric(wanted, "number", fits);

/** A whole number, `least` or more. */
export const countOption = (least: number): OptionKind<number> =>
  numberOption(`a whole number, ${least} or more`, (value) => Number.isSafeInteger(value) && value >= least);

/** A duration of any length, in milliseconds. */
export const durationOption = (least = 1): OptionKind<number> =>
  numeric(`a duration of ${least} ms or more, such as 500 or "5m"`, "duration", (ms) => ms >= least && ms < Infinity);

/** A duration that a timer can wait for, in milliseconds. */
export const delayOption = (least = 1): OptionKind<number> =>
  numeric(
    `a duration from ${least} ms to 24 days, such as 500 or "2s"`,
    "duration",
    (ms) => ms >= least && ms <= LONGEST_DELAY,
  );

/** `true` or `false`. */
export const flagOption: OptionKind<boolean> = {
  wanted: "true or false",
  read(written) {
    const value = typeof written === "string" ? parseScalar(written, "boolean") : written;
    return typeof value === "boolean" ? value : undefined;
  },
};

/** Text that is not empty. */
export const textOption: OptionKind<string> = {
  wanted: "text that is not empty",
  read: (written) => (typeof written === "string" && written !== "" ? written : undefined),
};

/** A function of the user's. */
export const functionOption: OptionKind<(...args: unknown[]) => unknown> = {
  wanted: "a function",
  read: (written) => (typeof written === "function" ? (written as () => unknown) : undefined),
};

export const hasPlaceholder = (written: unknown): written is string =>
  typeof written === "string" && written.includes("${");

/** What is wrong with one option, as a sentence, if anything. */
export function optionProblem(name: string, value: unknown, kinds: OptionKinds): string | undefined {
  if (!Object.hasOwn(kinds, name)) return `'${name}' is not an option; there are ${Object.keys(kinds).join(", ")}.`;
  const kind = kinds[name]!;
  if (value === undefined || kind.read(value) !== undefined) return undefined;
  const shown = typeof value === "string" ? JSON.stringify(value) : typeof value === "number" ? value : undefined;
  return `'${name}' must be ${kind.wanted}${shown === undefined ? "" : `, but is ${shown}`}.`;
}

/** Resolves placeholders and reads each option. `owner`, such as `@Timeout on Partner.fetch`, is for the error. */
export function readOptions<Kinds extends OptionKinds>(
  written: object,
  kinds: Kinds,
  owner: string,
  environment?: { resolvePlaceholders(text: string): string },
): ReadOptions<Kinds> {
  const read = Object.entries(written).map(([name, given]: [string, unknown]) => {
    const isSetting = environment && hasPlaceholder(given);
    let value = given;
    try {
      if (isSetting) value = environment.resolvePlaceholders(given);
    } catch (cause) {
      throw new TypeError(`Invalid option '${name}' of ${owner}: ${(cause as Error).message}`, { cause });
    }
    const problem = optionProblem(name, value, kinds);
    if (problem)
      throw new TypeError(`Invalid options for ${owner}: ${problem}${isSetting ? ` It is from ${given}.` : ""}`);
    return [name, value === undefined ? undefined : kinds[name]!.read(value)];
  });
  return Object.fromEntries(read) as ReadOptions<Kinds>;
}
