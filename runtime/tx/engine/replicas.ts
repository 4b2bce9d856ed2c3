import type { TransactionDriver } from "../driver.js";
import { CannotCreateTransactionError, describe } from "../errors.js";
import { within } from "../within.js";
import { ConnectionSource } from "./connection-source.js";
import type { Definition } from "./definition.js";
import type { CallFrame } from "./call-frame.js";
import { Transaction } from "./transaction.js";

/** The most seconds that a replica gets to connect or to begin, and for which one that failed is left alone. */
const RETRY_AFTER = 5;

/** A manager's read replicas, which take new read-only transactions in rotation. */
export class Replicas {
  readonly sources: readonly ConnectionSource[];
  readonly #limit: number;
  /** When each replica that is down may be tried again. */
  readonly #downUntil = new Map<ConnectionSource, number>();
  #next = 0;

  constructor(drivers: readonly TransactionDriver<unknown>[], acquireTimeout: number) {
    if (
      !drivers.every((driver) => typeof driver.commit === "function" && driver.readOnly && !driver.singleConnection)
    ) {
      throw new TypeError("'replicas' are for a database server, and this manager's has none. Remove the option.");
    }
    this.sources = drivers.map((driver) => new ConnectionSource(driver, acquireTimeout));
    this.#limit = Math.min(acquireTimeout, RETRY_AFTER);
  }

  /** Begins on a replica. Gives nothing if the transaction belongs on the primary, or if no replica can take it. */
  async begin(definition: Definition, outer: CallFrame | undefined): Promise<Transaction | undefined> {
    // A standby of PostgreSQL refuses SERIALIZABLE, and no replica could keep its promise.
    if (outer?.needsPrimary || definition.isolation === "SERIALIZABLE") return undefined;
    const usable = this.sources.filter((source) => this.#mayTry(source));
    const first = this.#next++ % usable.length;
    for (const source of [...usable.slice(first), ...usable.slice(0, first)]) {
      if (!this.#mayTry(source)) continue;
      // One caller finds out whether it is back, while the others keep away.
      if (this.#downUntil.has(source)) this.#leaveAlone(source);
      try {
        const transaction = await this.#beginOn(source, definition, outer);
        this.#downUntil.delete(source);
        return transaction;
      } catch (error) {
        // The manager's own refusals, such as starvation, say nothing about the server.
        if (!(error instanceof CannotCreateTransactionError)) this.#noteDown(source, error);
      }
    }
    return undefined;
  }

  async #beginOn(source: ConnectionSource, definition: Definition, outer: CallFrame | undefined): Promise<Transaction> {
    const { driver } = source;
    const connection = await source.acquire(outer, definition.name, this.#limit);
    const transaction = new Transaction(definition, source, connection);
    const begun = (async () => driver.begin(connection, definition))();
    try {
      if (await within(this.#limit, begun)) return transaction;
      throw new Error(`It did not answer BEGIN in ${this.#limit} s.`);
    } catch (error) {
      const release = (): unknown => transaction.release(true);
      // A driver that cannot abort may yet begin, and only then has something to release.
      if (driver.abort) release();
      else begun.then(release, release);
      throw error;
    }
  }

  #mayTry(source: ConnectionSource): boolean {
    return (this.#downUntil.get(source) ?? 0) <= performance.now();
  }

  #leaveAlone(source: ConnectionSource): void {
    this.#downUntil.set(source, performance.now() + this.#limit * 1000);
  }

  #noteDown(source: ConnectionSource, error: unknown): void {
    if (!this.#downUntil.has(source)) {
      process.emitWarning(
        `Replica ${this.sources.indexOf(source) + 1} of ${source.name} is skipped until it answers: ${describe(error)}`,
        "TransactionWarning",
      );
    }
    this.#leaveAlone(source);
  }
}
