import { setImmediate as nextTurn, setTimeout as rest } from "node:timers/promises";
import type { JobChannel, JobSession, TakenJob } from "./job-queue.js";

/**
 * After a look that found only a few jobs, a worker rests for this many times as long as the look took, within
 * `LONGEST_REST` milliseconds. A stream of events is then taken in batches, and not with two statements for each.
 */
const REST_FACTOR = 4;
const LONGEST_REST = 50;

/** Takes a channel's jobs as they become due, and runs up to `concurrency` of them at once. */
export class Worker {
  #running = 0;
  #stopped = false;
  /** Whether there may be work that the latest look did not see. */
  #woken = false;
  #endSleep: (() => void) | undefined;

  /** `handle` completes or fails the job, and never rejects. */
  constructor(
    private readonly session: JobSession,
    private readonly channel: JobChannel,
    private readonly concurrency: number,
    private readonly handle: (job: TakenJob) => Promise<void>,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Looks for jobs now, and not at the next poll. */
  wake(): void {
    this.#woken = true;
    this.#endSleep?.();
  }

  /** No job starts after this call. */
  stop(): void {
    this.#stopped = true;
    this.wake();
  }

  /** Works until it is stopped. The jobs that are running by then go on. */
  async run(): Promise<void> {
    const { session, channel } = this;
    let hasBacklog = false;
    let isFailing = false;
    const ended = (): void => {
      this.#running--;
      if (hasBacklog) this.wake();
    };
    while (!this.#stopped) {
      this.#woken = false;
      const free = this.concurrency - this.#running;
      const began = performance.now();
      try {
        const jobs = free > 0 ? await session.take(channel, free) : [];
        if (this.#stopped) return jobs.length > 0 ? await session.release(channel, jobs) : undefined;
        hasBacklog = jobs.length === free;
        isFailing = false;
        this.#running += jobs.length;
        for (const job of jobs) void this.handle(job).then(ended);
        if (jobs.length > 0 && !hasBacklog)
          await rest(Math.min((performance.now() - began) * REST_FACTOR, LONGEST_REST));
      } catch (error) {
        // An outage is reported once, and not at each poll.
        if (!isFailing) this.onError(error);
        isFailing = true;
        hasBacklog = false;
      }
      const hasRoomForBacklog = hasBacklog && this.#running < this.concurrency;
      if (!this.#woken && !hasRoomForBacklog) await this.#sleep();
      // Jobs that end in the same turn free their places for one look.
      await nextTurn();
    }
  }

  #sleep(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.session.pollInterval);
      this.#endSleep = () => (clearTimeout(timer), resolve());
    });
  }
}
