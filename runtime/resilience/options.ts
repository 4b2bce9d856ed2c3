// Which options are valid. The build checks annotations by these, and start-up checks what the build could not.
import type { ErrorRule } from "../decorators/transactions.js";
import { countOption, delayOption, numberOption, type OptionKind } from "../environment/annotation-options.js";

const errorRules: OptionKind<ErrorRule[]> = {
  wanted: "a class, a function, or an array of them",
  read: (written) =>
    [written].flat().every((rule) => typeof rule === "function") ? ([written].flat() as []) : undefined,
};

export const timeoutOptions = { duration: delayOption() };

export const breakerOptions = {
  failures: countOption(1),
  failureRate: numberOption("a number above 0 and below 1", (rate) => rate > 0 && rate < 1),
  window: numberOption("a whole number from 1 to 100000", (size) => Number.isInteger(size) && size >= 1 && size <= 1e5),
  openFor: delayOption(),
  ignore: errorRules,
};

export const limitOptions = { limit: countOption(1), queue: countOption(0) };

/** What is wrong with the options that a circuit breaker is given together, if anything. */
export function breakerConflict({ failures, failureRate, window }: Record<string, unknown>): string | undefined {
  if (failures !== undefined && failureRate !== undefined) return "Give 'failures' or 'failureRate', not both.";
  return window !== undefined && failureRate === undefined
    ? "'window' has no effect without 'failureRate'."
    : undefined;
}
