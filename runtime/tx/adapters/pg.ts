import type { Pool, PoolClient } from "pg";
import { pgClient, type PgClient } from "../clients/pg.js";
import { pgDriver } from "../drivers/pg.js";
import { TransactionManager, withReplicaDrivers, type TransactionManagerOptions } from "../manager.js";

export type { PgClient };

/** Transactions on a `Pool` of node-postgres. */
export class PgTransactionManager extends TransactionManager<PoolClient> {
  /** Queries in the current transaction, and autocommits outside one. */
  readonly client: PgClient = pgClient(this);

  constructor(pool: Pool, options?: TransactionManagerOptions<PoolClient, Pool>) {
    super(pgDriver(pool), withReplicaDrivers(options, pgDriver));
  }
}
