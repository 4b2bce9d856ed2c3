import { setImmediate as nextTurn } from "node:timers/promises";
import { within } from "../within.js";

/** Counts a manager's running transactions and queries, those that wait for a connection included. */
export class RunningCalls {
  #count = 0;
  #onNone: (() => void)[] | undefined;

  enter(): void {
    this.#count++;
  }

  leave(): void {
    if (--this.#count > 0 || !this.#onNone) return;
    for (const listener of this.#onNone) listener();
    this.#onNone = undefined;
  }

  /** Waits until there are none, for `seconds` at most. */
  async finished(seconds: number): Promise<void> {
    const end = performance.now() + seconds * 1000;
    while (this.#count > 0 && performance.now() < end) {
      const none = new Promise<void>((resolve) => (this.#onNone ??= []).push(resolve));
      await within(Math.max(end - performance.now(), 0) / 1000, none);
      // A caller may go straight on to its next query.
      await nextTurn();
    }
  }
}
