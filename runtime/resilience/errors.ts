/** A `@Timeout` method ran too long. It is also the `reason` of the aborted `currentSignal()`. */
export class TimeoutError extends Error {
  override readonly name = "TimeoutError";

  constructor(
    method: string,
    /** The time that the call had, in milliseconds. */
    readonly timeout: number,
  ) {
    super(`${method} did not finish within ${timeout} ms.`);
  }
}

/** A `@CircuitBreaker` refused a call, and the method did not run. `cause` is the last failure. */
export class CircuitOpenError extends Error {
  override readonly name = "CircuitOpenError";

  constructor(method: string, cause: unknown) {
    super(`${method} was not called, as its circuit is open after too many failures.`, { cause });
  }
}

/** The queue of a `@ConcurrencyLimit` was full, and the method did not run. */
export class ConcurrencyLimitError extends Error {
  override readonly name = "ConcurrencyLimitError";

  constructor(method: string, limit: number, queue: number) {
    super(`${method} was not called, as ${limit} calls are running and ${queue} are waiting, which are its limits.`);
  }
}
