import { decorator, marker, type DecoratorFactory, type Marker } from "../decorators/decorator.js";
import type { ErrorRule } from "../decorators/transactions.js";
import type { DurationOption, NumberOption } from "../environment/annotation-options.js";

/** Options of `@CircuitBreaker`. */
export interface CircuitBreakerOptions {
  /** The circuit opens after this many failures in a row. 5 by default. */
  failures?: NumberOption;
  /** In place of `failures`: it opens when more than this share of the last `window` calls failed, as in `0.5`. */
  failureRate?: NumberOption;
  /** How many calls `failureRate` is taken over. 20 by default. */
  window?: NumberOption;
  /** How long calls are refused before one is tried again. 30 s by default. */
  openFor?: DurationOption;
  /** Errors that say nothing of the other side's health, such as "not found": classes, or functions that test one. */
  ignore?: ErrorRule | readonly ErrorRule[];
}

/** Options of `@ConcurrencyLimit`. */
export interface ConcurrencyLimitOptions {
  /** How many calls may wait for their turn. Any more get a `ConcurrencyLimitError`. 1,000 by default. */
  queue?: NumberOption;
}

/**
 * Fails a call of an async method with `TimeoutError` once it has run this long, and aborts `currentSignal()`.
 * A transaction inside the call is rolled back. On a class, it applies to each async method.
 */
export const Timeout: DecoratorFactory<[duration: DurationOption]> = /* @__PURE__ */ decorator("Timeout");

/**
 * Refuses calls of an async method with `CircuitOpenError` for a while, after too many have failed.
 * On a class, its async methods share one circuit.
 */
export const CircuitBreaker: Marker<[options?: CircuitBreakerOptions]> = /* @__PURE__ */ marker("CircuitBreaker");

/**
 * Lets at most `limit` calls of an async method run at once. The others wait in order of arrival.
 * On a class, its async methods share one limit.
 */
export const ConcurrencyLimit: DecoratorFactory<[limit: NumberOption, options?: ConcurrencyLimitOptions]> =
  /* @__PURE__ */ decorator("ConcurrencyLimit");
