import { circuitBreaker, CircuitState, ConsecutiveBreaker, CountBreaker, handleWhen } from "cockatiel";
import type { ReadOptions } from "../environment/annotation-options.js";
import { anyOf } from "../tx/error-rules.js";
import { currentDeadline, holdsPermitOf, withPermit } from "./current-call.js";
import { CircuitOpenError, ConcurrencyLimitError } from "./errors.js";
import type { breakerOptions } from "./options.js";

/** Counts failures, refuses calls after too many, and later lets one call try. */
export class Circuit {
  readonly #policy;
  #lastFailure: unknown;

  constructor({
    failures = 5,
    failureRate,
    window = 20,
    openFor = 30_000,
    ignore = [],
  }: ReadOptions<typeof breakerOptions>) {
    // A full queue is this process's own state, and says nothing of the other side.
    const isIgnored = anyOf([ConcurrencyLimitError, ...ignore]);
    const counts = (error: unknown): boolean => {
      if (isIgnored(error)) return false;
      this.#lastFailure = error;
      return true;
    };
    this.#policy = circuitBreaker(handleWhen(counts), {
      halfOpenAfter: openFor,
      breaker: failureRate
        ? new CountBreaker({ threshold: failureRate, size: window })
        : new ConsecutiveBreaker(failures),
    });
  }

  async run(method: string, work: () => unknown): Promise<unknown> {
    const { state } = this.#policy;
    // What the trial call itself calls is a part of the trial.
    if (state !== CircuitState.Closed && holdsPermitOf(this)) return work();
    currentDeadline()?.check();
    // The policy would make callers wait for the trial call, however long that takes.
    if (state === CircuitState.HalfOpen) throw new CircuitOpenError(method, this.#lastFailure);
    let wasCalled = false;
    try {
      return await this.#policy.execute(() => {
        wasCalled = true;
        return state === CircuitState.Closed ? work() : withPermit(this, work);
      });
    } catch (error) {
      throw wasCalled ? error : new CircuitOpenError(method, this.#lastFailure);
    }
  }
}
