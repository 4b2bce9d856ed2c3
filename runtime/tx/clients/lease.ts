import type { Isolation } from "../../decorators/transactions.js";
import type { Awaitable } from "../driver.js";
import { storage } from "../engine/scope.js";
import type { Failure } from "../errors.js";
import { engineOf, type TransactionManager } from "../manager.js";

/** What an ORM gets when it asks for a connection of its own. */
export interface Lease {
  /** The lease is a view of the caller's transaction, so the ORM must not begin or end one on it. */
  readonly joined: boolean;
  run<T>(work: (connection: unknown) => Awaitable<T>): Promise<T>;
  release(): Promise<void>;
}

export function lease(manager: TransactionManager): Lease {
  if (storage.getStore()?.of(engineOf(manager))?.unit) {
    return { joined: true, run: (work) => manager.withConnection(work), release: async () => {} };
  }
  let borrowed: Promise<unknown> | undefined;
  let giveBack: (() => Promise<void>) | undefined;
  let failure: Failure | undefined;
  let last: unknown;
  const borrow = (): Promise<unknown> =>
    new Promise((lent, refused) => {
      // The manager judges the connection by how this ends, as it does after a single statement.
      const held = manager.withConnection(
        (connection) =>
          new Promise((resolve, reject) => {
            giveBack = async () => {
              if (failure) reject(failure.error);
              else resolve(last);
              await held.catch((error) => (failure ? undefined : Promise.reject(error)));
            };
            lent(connection);
          }),
      );
      held.catch(refused);
    });
  return {
    joined: false,
    async run(work) {
      const connection = await (borrowed ??= borrow());
      try {
        return (last = await work(connection));
      } catch (error) {
        failure = { error };
        throw error;
      }
    },
    async release() {
      await borrowed?.then(
        () => giveBack!(),
        () => {},
      );
    },
  };
}

/** Turns an ORM's spelling, such as "read committed" or "ReadCommitted", into ours. The manager checks the result. */
export function isolationNamed(level: string | undefined): Isolation | undefined {
  return level?.replace(/ |(?<=[a-z])(?=[A-Z])/g, "_").toUpperCase() as Isolation | undefined;
}
