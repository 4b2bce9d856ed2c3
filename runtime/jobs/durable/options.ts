// Which options of @DurableEventListener are valid. The build checks constants by these rules, and start-up settings.
import { countOption, durationOption, numberOption, readOptions } from "../../environment/annotation-options.js";
import type { Environment } from "../../environment/environment.js";
import type { DurableEventListenerOptions } from "../decorators.js";

/** A listener's name becomes the name of a queue, and pg-boss takes no other characters. */
export const LISTENER_NAME = /^[\w.\-/]{1,100}$/;

const HOUR = 3_600_000;

export const listenerKinds = {
  maxAttempts: numberOption(
    "a whole number from 1 to 1000000",
    (count) => Number.isInteger(count) && count >= 1 && count <= 1e6,
  ),
  concurrency: countOption(1),
  /** Where it is not an object of `backoffKinds`. */
  backoff: durationOption(0),
};

export const backoffKinds = {
  delay: durationOption(0),
  multiplier: numberOption("a number, 1 or more", (factor) => factor >= 1 && factor < Infinity),
  maxDelay: durationOption(0),
};

/** How a listener's events are delivered. */
export interface DeliveryPolicy {
  readonly maxAttempts: number;
  readonly concurrency: number;
  /** The milliseconds to wait after an attempt has failed. */
  pauseAfter(attempt: number): number;
}

export function readPolicy(
  method: string,
  written: DurableEventListenerOptions,
  environment: Environment,
): DeliveryPolicy {
  const owner = `@DurableEventListener on ${method}`;
  const { backoff, ...rest } = written;
  const isObject = typeof backoff === "object";
  const own = readOptions(isObject ? rest : { ...rest, backoff }, listenerKinds, owner, environment);
  const pauses = readOptions(isObject ? backoff : {}, backoffKinds, owner, environment);
  const { delay = own.backoff ?? 1000, multiplier = 2, maxDelay = Math.max(delay, HOUR) } = pauses;
  return {
    maxAttempts: own.maxAttempts ?? 10,
    concurrency: own.concurrency ?? 4,
    pauseAfter: (attempt) => delay && Math.min(delay * multiplier ** (attempt - 1), maxDelay),
  };
}
