// Libraries ask for a connection and give it back later, while a manager lends one for the length of a callback.
import type { Isolation } from "../../decorators/transactions.js";
import type { Awaitable } from "../driver.js";
import { lendToStream } from "../engine/loan.js";
import { storage } from "../engine/call-frame.js";
import type { Unit } from "../engine/transaction.js";
import type { Failure } from "../errors.js";
import { engineOf, type TransactionManager } from "../manager.js";

/** A connection that `withConnection` lends until it is given back. */
export interface Borrowed {
  readonly connection: unknown;
  /** Says that a stream now has the connection. See `lendToStream`. */
  readonly lendToStream: typeof lendToStream;
  /** Rejects if the manager finds that the borrower has ended or begun a transaction, unless there is a `failure`. */
  giveBack(failure?: Failure): Promise<void>;
}

/** What an ORM gets when it asks for a connection of its own. */
export interface Lease {
  /** The lease is a view of the caller's transaction, so the ORM must not begin or end one on it. */
  readonly joined: boolean;
  run<T>(work: (connection: unknown) => Awaitable<T>): Promise<T>;
  /** Gives the connection back. A later `run` borrows another. */
  release(): Promise<void>;
}

/** The transaction or savepoint of `manager` that the running code belongs to, even if it has ended. */
export function currentUnit(manager: TransactionManager): Unit | undefined {
  return storage.getStore()?.of(engineOf(manager))?.unit;
}

export function isInTransaction(manager: TransactionManager): boolean {
  return currentUnit(manager) !== undefined;
}

export function borrow(manager: TransactionManager): Promise<Borrowed> {
  return new Promise((lent, refused) => {
    const held = manager.withConnection(
      (connection) =>
        new Promise<void>((resolve, reject) => {
          const giveBack = async (failure?: Failure): Promise<void> => {
            if (failure) reject(failure.error);
            else resolve();
            await held.catch((error) => (failure ? undefined : Promise.reject(error)));
          };
          const frame = storage.getStore();
          lent({ connection, lendToStream: (stop) => storage.run(frame, lendToStream, stop), giveBack });
        }),
    );
    held.catch(refused);
  });
}

export function lease(manager: TransactionManager): Lease {
  if (isInTransaction(manager)) {
    return { joined: true, run: (work) => manager.withConnection(work), release: async () => {} };
  }
  // The lease stays outside a transaction even if it is first used inside one.
  const origin = storage.getStore();
  let borrowed: Promise<Borrowed> | undefined;
  let failure: Failure | undefined;
  return {
    joined: false,
    async run(work) {
      const { connection } = await (borrowed ??= storage.run(origin, borrow, manager));
      try {
        return await work(connection);
      } catch (error) {
        failure = { error };
        throw error;
      }
    },
    async release() {
      const [last, lastFailure] = [borrowed, failure];
      borrowed = failure = undefined;
      await last?.then(
        ({ giveBack }) => giveBack(lastFailure),
        () => {},
      );
    },
  };
}

/** Turns an ORM's spelling, such as "read committed" or "ReadCommitted", into ours. The manager checks the result. */
export function isolationNamed(level: string | undefined): Isolation | undefined {
  return level?.replace(/ |(?<=[a-z])(?=[A-Z])/g, "_").toUpperCase() as Isolation | undefined;
}
