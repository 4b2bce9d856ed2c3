import { BeanDefinitionStoreError } from "../../../../runtime/xml/problem.js";
import { findingOf } from "../messages.js";
import { call, runtime, type Code } from "../../../lower/code.js";
import type { Place } from "../../../model/place.js";
import type { Linker } from "../../../link/linker.js";

/** An export of the part of `weftly/xml` that tables use, which has no parser. */
export const xml = (name: string): Code => runtime(name, "weftly/xml/internal");

export const xmlCall = (name: string, ...args: Code[]): Code => call(xml(name), ...args);

/** Plain data whose keys are all ours. */
export const dataCode = (data: unknown): Code => data as Code;

/** Runs `work`, and reports the reader's problem that stops it. */
export function checked<T>({ report }: Linker, at: Place, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BeanDefinitionStoreError)) throw error;
    report(findingOf(error, at));
    return undefined;
  }
}
