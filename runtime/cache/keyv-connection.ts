import { within } from "../tx/within.js";

/** What Weftly needs of a [Keyv](https://keyv.org) instance. */
export interface KeyvStore {
  getMany(keys: string[]): Promise<unknown[]>;
  set(key: string, value: unknown, ttl?: number): Promise<unknown>;
  delete(key: string): Promise<unknown>;
  on(event: "error", listener: (error: unknown) => void): unknown;
  disconnect?(): Promise<unknown>;
}

/** How long, in milliseconds, reads leave a failing store alone, and failed evictions wait to be tried again. */
export const PAUSE = 1000;

/** A Keyv store whose commands end in time, and reject when they fail. */
export class KeyvConnection {
  #failures = 0;
  #lastFailure: unknown;
  #restUntil = 0;

  constructor(
    readonly keyv: KeyvStore,
    private readonly timeout: number,
  ) {
    if ((keyv as { opts?: { emitErrors?: boolean } }).opts?.emitErrors === false) {
      throw new TypeError(
        "A CacheManager's store must report its errors, or a failed eviction would go unseen. Remove 'emitErrors: false'.",
      );
    }
    // Keyv and its adapters turn most failures into an event, and then answer as if the key were absent.
    keyv.on("error", (error) => {
      this.#failures++;
      this.#lastFailure = error;
    });
  }

  /** Whether a command has just failed. Without a rest, each call would wait for the time-out. */
  get isResting(): boolean {
    return performance.now() < this.#restUntil;
  }

  async send<T>(command: (keyv: KeyvStore) => Promise<T>): Promise<T> {
    const failuresBefore = this.#failures;
    try {
      const answer = command(this.keyv);
      if (!(await within(this.timeout / 1000, answer)))
        throw new Error(`the store did not answer within ${this.timeout} ms`);
      if (this.#failures !== failuresBefore) throw this.#lastFailure;
      this.#restUntil = 0;
      return answer;
    } catch (error) {
      this.#restUntil = performance.now() + PAUSE;
      throw error;
    }
  }
}
