import { currentDeadline, holdsPermitOf, withPermit } from "./current-call.js";
import { ConcurrencyLimitError } from "./errors.js";

/** Lets a number of calls run at once, and keeps a bounded queue of the others. */
export class Limit {
  #running = 0;
  /** In order of arrival. */
  readonly #waiting = new Set<() => void>();

  constructor(
    private readonly limit: number,
    private readonly queue: number,
  ) {}

  async run(method: string, work: () => unknown): Promise<unknown> {
    // A call that waited for the place which its own caller holds would wait for ever.
    if (holdsPermitOf(this)) return work();
    currentDeadline()?.check();
    if (this.#running < this.limit) this.#running++;
    else if (this.#waiting.size < this.queue) await this.#turn();
    else throw new ConcurrencyLimitError(method, this.limit, this.queue);
    try {
      return await withPermit(this, work);
    } finally {
      const [first] = this.#waiting;
      if (first) first();
      else this.#running--;
    }
  }

  /** Waits to be handed a place. A caller whose own deadline passes leaves the queue. */
  #turn(): Promise<void> {
    return new Promise((resolve, reject) => {
      const stopListening = currentDeadline()?.onPassed((error) => {
        this.#waiting.delete(admit);
        reject(error);
      });
      const admit = (): void => {
        this.#waiting.delete(admit);
        stopListening?.();
        resolve();
      };
      this.#waiting.add(admit);
    });
  }
}
