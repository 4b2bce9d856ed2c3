import { BeanDefinitionStoreError } from "../../../../runtime/xml/problem.js";
import type { Linker } from "../../../link/linker.js";
import type { Place } from "../../../model/place.js";
import { findingOf } from "../messages.js";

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
