/** Background work that has begun and not ended, so that a closing context can wait for it. */
export class Tasks {
  /** Each task's name, by a promise that never rejects. */
  readonly #running = new Map<Promise<unknown>, string>();

  add(name: string, task: Promise<unknown>): void {
    const remove = (): boolean => this.#running.delete(ended);
    const ended: Promise<unknown> = task.then(remove, remove);
    this.#running.set(ended, name);
  }

  /** Waits until nothing runs, also for the tasks that are added meanwhile. */
  async idle(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running.keys());
  }

  /** Like `idle`, but gives up after `timeout` milliseconds. It gives the names of the tasks that it gave up on. */
  async finishWithin(timeout: number): Promise<string[]> {
    let timer: NodeJS.Timeout | undefined;
    const expired = new Promise((resolve) => {
      // A longer delay would overflow, and fire at once.
      if (timeout < 2 ** 31) timer = setTimeout(resolve, timeout);
    });
    await Promise.race([this.idle(), expired]);
    clearTimeout(timer);
    const names = [...new Set(this.#running.values())];
    this.#running.clear();
    return names;
  }
}
