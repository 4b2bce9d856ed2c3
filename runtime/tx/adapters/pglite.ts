import { pgliteClient, type PgliteClient } from "../clients/pglite.js";
import { pgliteDriver, type PgliteConnection, type PgliteDatabase } from "../drivers/pglite.js";
import { TransactionManager, type TransactionManagerOptions } from "../manager.js";

export type { PgliteClient };

/** Transactions on PGlite. It has one connection, so transactions take turns. */
export class PgliteTransactionManager extends TransactionManager<PgliteConnection> {
  /** Queries in the current transaction. Outside one it waits its turn, and autocommits. */
  readonly client: PgliteClient = pgliteClient(this);

  constructor(db: PgliteDatabase, options?: TransactionManagerOptions<PgliteConnection>) {
    super(pgliteDriver(db), options);
  }
}
