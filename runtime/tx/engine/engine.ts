import { isThenable, type Awaitable, type TransactionDriver } from "../driver.js";
import { CannotCreateTransactionError } from "../errors.js";
import type { TransactionManagerOptions } from "../manager.js";
import type { Scope } from "./scope.js";
import type { Transaction } from "./transaction.js";
import { Lock } from "./lock.js";
import { RunningCalls } from "./running-calls.js";

/** The inside of one manager: its driver, its settings, and who waits for a connection. */
export class Engine {
  readonly driverName: string;
  readonly acquireTimeout: number;
  readonly defaultTimeout: number;
  readonly validateExistingTransaction: boolean;
  /** Present when the driver has one connection and no pool. */
  readonly lock: Lock | undefined;
  readonly calls = new RunningCalls();
  readonly #size: number;
  /** For each caller that waits for a connection while it holds others: the transactions that hold those. */
  readonly #blocked = new Set<readonly Transaction[]>();

  constructor(
    readonly driver: TransactionDriver<unknown>,
    options: TransactionManagerOptions,
  ) {
    this.driverName = driver.name ?? "the driver";
    this.acquireTimeout = options.acquireTimeout ?? 30;
    this.defaultTimeout = options.defaultTimeout ?? -1;
    this.validateExistingTransaction = options.validateExistingTransaction ?? true;
    this.lock = driver.singleConnection ? new Lock() : undefined;
    this.#size = driver.singleConnection ? 1 : (driver.poolSize ?? Infinity);
  }

  /** Borrows a connection for `who`, which runs in `scope`. */
  acquire(scope: Scope | undefined, who: string): Awaitable<unknown> {
    const held = scope?.transactionsOf(this);
    if (held?.length) return this.#acquireAnother(held, who);
    return this.lock ? this.#acquireTheOne(this.lock, who) : this.driver.acquire?.();
  }

  /** Gives a connection back. It never fails: the transaction's outcome is settled, and must reach the caller. */
  release(connection: unknown, broken: boolean): Promise<void> | undefined {
    try {
      const released = this.driver.release?.(connection, broken);
      if (isThenable(released)) {
        return Promise.resolve(released).then(
          () => this.lock?.give(),
          (error) => this.#releaseFailed(error),
        );
      }
      this.lock?.give();
    } catch (error) {
      this.#releaseFailed(error);
    }
    return undefined;
  }

  /** The error for a caller that needs a connection when waiting for one could never end. */
  starvation(held: readonly Transaction[], who: string): Error | undefined {
    const holders = new Set([...held, ...[...this.#blocked].flat().filter(({ released }) => !released)]);
    if (holders.size < this.#size) return undefined;
    const why =
      this.#size === 1
        ? `${this.driverName} has only one, which its caller ${held[0]!.name} holds`
        : `all ${this.#size} in the pool are held by transactions that wait for another, as its caller ${held[0]!.name} does`;
    return starved(who, `${why}, so waiting could never end`);
  }

  #releaseFailed(error: unknown): void {
    this.lock?.give();
    process.emitWarning(`${this.driverName} could not release a connection: ${String(error)}`, "TransactionWarning");
  }

  async #acquireTheOne(lock: Lock, who: string): Promise<unknown> {
    if (!lock.tryTake()) {
      await lock.wait({
        seconds: this.acquireTimeout,
        stalled: () =>
          new CannotCreateTransactionError(
            `Connection starvation: ${this.driverName} has only one connection, and one caller has held it for over ` +
              `${this.acquireTimeout} s while ${who} waited. A transaction must not await work that it has detached. ` +
              `If it is only slow, raise the manager's acquireTimeout.`,
          ),
      });
    }
    try {
      return await this.driver.acquire?.();
    } catch (error) {
      lock.give();
      throw error;
    }
  }

  // Others may share the pool, so counting our own holders cannot find every deadlock. The timer finds the rest.
  async #acquireAnother(held: readonly Transaction[], who: string): Promise<unknown> {
    const starvation = this.starvation(held, who);
    if (starvation) throw starvation;
    const acquired = Promise.resolve(this.driver.acquire?.());
    let timer: NodeJS.Timeout | undefined;
    const expired = new Promise((_, reject) => {
      timer = setTimeout(() => {
        acquired.then((connection) => this.release(connection, false), noLongerWanted);
        reject(starved(who, `none came free in ${this.acquireTimeout} s, while its caller ${held[0]!.name} held one`));
      }, this.acquireTimeout * 1000);
    });
    this.#blocked.add(held);
    try {
      return await Promise.race([acquired, expired]);
    } finally {
      this.#blocked.delete(held);
      clearTimeout(timer);
    }
  }
}

function noLongerWanted(): void {}

function starved(who: string, why: string): Error {
  return new CannotCreateTransactionError(
    `Connection starvation: ${who} needs a connection of its own, but ${why}. REQUIRES_NEW and NOT_SUPPORTED need a ` +
      `pool larger than the number of callers that hold one at once. Or use NESTED, or run the work after the commit.`,
  );
}
