interface Waiter {
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Bounds a wait: when no turn has ended for `seconds`, `stalled` gives the error for those who wait, or lets them. */
export interface WaitLimit {
  readonly seconds: number;
  readonly stalled: () => Error | undefined;
}

/** A first-come lock that costs no promise when it is free. */
export class Lock {
  busy = false;
  #waiting: Waiter[] | undefined;
  #watch: NodeJS.Timeout | undefined;

  /** Takes the turn if it is free. */
  tryTake(): boolean {
    return !this.busy && (this.busy = true);
  }

  /** Waits for the turn, after `tryTake` has failed. */
  wait(limit?: WaitLimit): Promise<void> {
    if (limit) {
      this.#watch ??= setInterval(() => {
        const error = limit.stalled();
        if (error) this.refuseAll(error);
      }, limit.seconds * 1000);
    }
    return new Promise((resolve, reject) => (this.#waiting ??= []).push({ resolve, reject }));
  }

  give(): void {
    const next = this.#waiting?.shift();
    if (!next) {
      this.busy = false;
      return;
    }
    if (this.#waiting!.length > 0) this.#watch?.refresh();
    else this.#forgetWaiters();
    next.resolve();
  }

  get contended(): boolean {
    return this.#waiting !== undefined;
  }

  refuseAll(error: unknown): void {
    for (const waiter of this.#waiting ?? []) waiter.reject(error);
    this.#forgetWaiters();
  }

  #forgetWaiters(): void {
    clearInterval(this.#watch);
    this.#watch = this.#waiting = undefined;
  }
}
