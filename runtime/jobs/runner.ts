import type { JobFailure } from "./error-handler.js";

/** What schedules and listeners get from the context that runs them. */
export interface JobHost {
  /** Makes the context wait for `task` when it stops. */
  track(name: string, task: Promise<unknown>): void;
  /** Hands a failure to the `JobErrorHandler`. The context waits for that too. */
  report(error: unknown, failure: JobFailure): void;
}

/** A schedule or a listener that is at work in the background. */
export interface Runner {
  /** Says that a job has been stored for it. */
  wake?(): void;
  /** No job starts after this call. */
  stop(): void;
}
