import { setImmediate as nextTurn } from "node:timers/promises";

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
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        timer = setTimeout(resolve, Math.max(end - performance.now(), 0));
        (this.#onNone ??= []).push(resolve);
      });
      clearTimeout(timer);
      // A caller may go straight on to its next query.
      await nextTurn();
    }
  }
}
