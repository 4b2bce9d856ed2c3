// One run of a method whose result may be cached, and what becomes of the transactions that it is a part of.
import { AsyncLocalStorage } from "node:async_hooks";
import { ambient } from "../core/ambient.js";
import { transactions, type OpenTransaction, type TransactionWatcher } from "../tx/watchers.js";

const storage = ambient(new AsyncLocalStorage<MethodRun | undefined>());
let running = 0;

/** A transactional method may ask for a rollback and still return. Its result must not be cached. */
const quietRollbacks: TransactionWatcher = {
  watch() {
    const run = storage.getStore();
    return (
      run && {
        async around(status, method) {
          try {
            return await method();
          } finally {
            run.witness(() => status.isRollbackOnly);
          }
        },
      }
    );
  },
};

export class MethodRun {
  readonly #caller = storage.getStore();
  readonly #open: readonly OpenTransaction[] = transactions.open();
  readonly #rollbackTests: (() => boolean)[] = [];
  #isOver = false;

  get isInTransaction(): boolean {
    return this.#open.length > 0;
  }

  /** When the oldest snapshot that the method may read was taken, or `Infinity` if it reads what is committed. */
  get snapshotAt(): number {
    return Math.min(...this.#open.map(({ readsSnapshot, begunAt }) => (readsSnapshot ? begunAt : Infinity)));
  }

  /** Whether `other` has called this run, directly or not. Waiting for it could then never end. */
  isPartOf(other: MethodRun): boolean {
    return this.#caller !== undefined && (this.#caller === other || this.#caller.isPartOf(other));
  }

  /** Notes a transactional call that the method made, for this run and those that called it. */
  witness(wasRolledBack: () => boolean): void {
    if (this.#isOver) return;
    this.#rollbackTests.push(wasRolledBack);
    this.#caller?.witness(wasRolledBack);
  }

  /** Runs an async method, so that the calls below it can tell that they are a part of this run. */
  async follow(method: () => unknown): Promise<unknown> {
    if (running++ === 0) transactions.watchers.add(quietRollbacks);
    try {
      return await storage.run(this, method);
    } finally {
      this.#isOver = true;
      // Before Node 24, a storage in use slows every promise of the process, and so every hit.
      if (--running === 0) {
        transactions.watchers.delete(quietRollbacks);
        storage.disable();
      }
    }
  }

  /**
   * Calls `settled` once the method and each of its caller's transactions have ended, with whether all of them kept
   * their work. Call the result when the method ends. Whichever ends last waits for `settled`.
   */
  whenSettled(settled: (kept: boolean) => Promise<void> | void): (succeeded: boolean) => Promise<void> | void {
    let waiting = this.#open.length + 1;
    let allKept = true;
    const once = (): ((kept: boolean) => Promise<void> | void) => {
      let hasEnded = false;
      return (kept) => {
        if (hasEnded) return;
        hasEnded = true;
        allKept &&= kept;
        if (--waiting === 0) return settled(allKept && !this.#rollbackTests.some((test) => test()));
      };
    };
    for (const { status } of this.#open) {
      const ended = once();
      try {
        status.registerSynchronization({ afterCommit: () => ended(true), afterCompletion: () => ended(false) });
      } catch {
        // The transaction takes no more work, so it refuses the method's statements too.
        void ended(false);
      }
    }
    return once();
  }
}
