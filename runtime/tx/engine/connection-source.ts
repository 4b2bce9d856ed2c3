import { isThenable } from "../../core/step.js";
import type { Awaitable, TransactionDriver } from "../driver.js";
import { CannotCreateTransactionError } from "../errors.js";
import { Lock, type WaitLimit } from "./lock.js";
import type { Holder, CallFrame } from "./call-frame.js";
import type { Transaction } from "./transaction.js";

type Refuse = (error: unknown) => void;

/** One pool, or one database's only connection, and the callers that wait for it. */
export class ConnectionSource {
  readonly name: string;
  /** Present when the driver has one connection and no pool. */
  readonly lock: Lock | undefined;
  /** The transactions that hold one of its connections. */
  readonly transactions = new Set<Transaction>();
  readonly #size: number;
  readonly #waiting = new Set<Refuse>();
  /** For each caller that waits for a connection while it holds others: the transactions that hold those. */
  readonly #blocked = new Set<readonly Holder[]>();
  #releases = 0;

  constructor(
    readonly driver: TransactionDriver<unknown>,
    private readonly acquireTimeout: number,
  ) {
    this.name = driver.name ?? "the driver";
    this.lock = driver.singleConnection ? new Lock() : undefined;
    this.#size = driver.singleConnection ? 1 : (driver.poolSize ?? Infinity);
  }

  /** Borrows a connection for `who`, which runs in `frame`. `connectLimit` bounds the wait for a new one, in seconds. */
  acquire(frame: CallFrame | undefined, who: string, connectLimit?: number): Awaitable<unknown> {
    const held = frame?.heldFrom(this);
    const starvation = held?.length ? this.starvation(held, who) : undefined;
    if (starvation) throw starvation;
    if (this.lock) return this.#acquireTheOne(this.lock, who);
    const acquired = this.driver.acquire?.();
    if (!isThenable(acquired)) return acquired;
    if (held?.length) return this.#acquireAnother(acquired, held, who);
    const holders = frame?.holders.filter(({ source }) => source === this);
    if (connectLimit) {
      return this.#wait(acquired, { seconds: connectLimit, stalled: () => this.#failureToConnect(connectLimit) });
    }
    return this.#wait(acquired, holders?.length ? this.#watchHolders(holders, who) : undefined);
  }

  /**
   * Bounds a wait that a library has begun in this pool by itself, as `acquire` bounds its own. `giveBack` gets a
   * connection that comes too late.
   */
  watchWait<T>(frame: CallFrame | undefined, acquired: Promise<T>, giveBack: (late: T) => void): Promise<T> {
    const holders = frame?.holders.filter(({ source }) => source === this) ?? [];
    const who = "a query outside the transaction";
    const watch = holders.length > 0 ? this.#watchHolders(holders, who) : undefined;
    return this.#wait(acquired, watch, giveBack as (late: unknown) => void) as Promise<T>;
  }

  /** Gives a connection back. It never fails: the transaction's outcome is settled, and must reach the caller. */
  release(connection: unknown, broken: boolean): Promise<void> | undefined {
    this.#releases++;
    try {
      const released = this.driver.release?.(connection, broken || this.#isRetired(connection));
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
  starvation(held: readonly Holder[], who: string): Error | undefined {
    const holders = new Set([...held, ...[...this.#blocked].flat().filter(({ released }) => !released)]);
    if (holders.size < this.#size) return undefined;
    const why =
      this.#size === 1
        ? `${this.name} has only one, which its caller ${held[0]!.name} holds`
        : `all ${this.#size} in the pool are held by transactions that wait for another, as its caller ${held[0]!.name} does`;
    return starved(who, `${why}, so waiting could never end`);
  }

  /** Answers everybody who waits for a connection with `error`. */
  refuseWaiting(error: Error): void {
    this.lock?.refuseAll(error);
    for (const refuse of this.#waiting) refuse(error);
  }

  #isRetired(connection: unknown): boolean {
    return !this.lock && (this.driver.monitor?.(connection).retired ?? false);
  }

  #releaseFailed(error: unknown): void {
    this.lock?.give();
    process.emitWarning(`${this.name} could not release a connection: ${String(error)}`, "TransactionWarning");
  }

  async #acquireTheOne(lock: Lock, who: string): Promise<unknown> {
    if (!lock.tryTake()) {
      await lock.wait({
        seconds: this.acquireTimeout,
        stalled: () =>
          new CannotCreateTransactionError(
            `Connection starvation: ${this.name} has only one connection, and one caller has held it for over ` +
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
  #acquireAnother(acquired: PromiseLike<unknown>, held: readonly Holder[], who: string): Promise<unknown> {
    this.#blocked.add(held);
    const why = `none came free in ${this.acquireTimeout} s, while its caller ${held[0]!.name} held one`;
    const limit = { seconds: this.acquireTimeout, stalled: () => starved(who, why) };
    return this.#wait(acquired, limit).finally(() => this.#blocked.delete(held));
  }

  /** Nobody can tell whether `holders` await this caller. So it gives up only when the whole pool stands still. */
  #watchHolders(holders: readonly Holder[], who: string): WaitLimit {
    let seen = this.#releases;
    const stalled = (): Error | undefined => {
      const isMoving = seen !== this.#releases;
      seen = this.#releases;
      const holder = holders.find(({ released }) => !released);
      if (isMoving || !holder) return undefined;
      return new CannotCreateTransactionError(
        `Connection starvation: ${who} needs a connection of its own, but none came free in ${this.acquireTimeout} s, ` +
          `while ${holder.name}, which started it, held one. Do not await work that was detached, nor query through ` +
          `the client inside withConnection(), unless the pool is larger than the number of callers that do so at once.`,
      );
    };
    return { seconds: this.acquireTimeout, stalled };
  }

  #failureToConnect(seconds: number): Error | undefined {
    // A pool that is only busy is worth waiting for.
    return this.transactions.size >= this.#size ? undefined : new Error(`It gave no connection in ${seconds} s.`);
  }

  /** Waits for `acquired`, unless the manager closes or `limit` ends the wait. `giveBack` is for a library's own wait. */
  #wait(acquired: PromiseLike<unknown>, limit?: WaitLimit, giveBack?: (late: unknown) => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const stopWaiting = (): boolean => (clearInterval(timer), this.#waiting.delete(refuse));
      const refuse: Refuse = (error) => stopWaiting() && reject(error);
      const look = (): void => {
        const error = limit!.stalled();
        if (error) refuse(error);
      };
      const arrived = (connection: unknown): void => {
        if (!giveBack && this.#waiting.has(refuse) && this.#isRetired(connection)) {
          Promise.resolve(this.release(connection, true))
            .then(() => this.driver.acquire!())
            .then(arrived, refuse);
        } else if (stopWaiting()) resolve(connection);
        else if (giveBack) giveBack(connection);
        else void this.release(connection, false);
      };
      const timer = limit && setInterval(look, limit.seconds * 1000);
      this.#waiting.add(refuse);
      acquired.then(arrived, refuse);
    });
  }
}

function starved(who: string, why: string): Error {
  return new CannotCreateTransactionError(
    `Connection starvation: ${who} needs a connection of its own, but ${why}. REQUIRES_NEW and NOT_SUPPORTED need a ` +
      `pool larger than the number of callers that hold one at once. Or use NESTED, or run the work after the commit.`,
  );
}
