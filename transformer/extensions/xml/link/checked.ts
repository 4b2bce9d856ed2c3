import { reporting } from "../../../../runtime/xml/problem.js";
import type { Linker } from "../../../link/linker.js";
import type { Place } from "../../../model/place.js";
import { findingOf } from "../messages.js";

/** Runs `work`, and reports the reader's problem that stops it. */
export function checked<T>({ report }: Linker, at: Place, work: () => T): T | undefined {
  return reporting((problem) => report(findingOf(problem, at)), work);
}
