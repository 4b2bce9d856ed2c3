import type { Sql } from "postgres";
import { postgresClient } from "../clients/postgres.js";
import { postgresDriver, type AnySql } from "../drivers/postgres.js";
import { TransactionManager, withReplicaDrivers, type TransactionManagerOptions } from "../manager.js";

/** Transactions on postgres.js, version 4 or later. */
export class PostgresTransactionManager<Client extends AnySql = Sql> extends TransactionManager<AnySql> {
  /** A view of the `sql` that was given, whose queries join the current transaction. The original's do not. */
  readonly client: Client;

  constructor(sql: Client, options?: TransactionManagerOptions<AnySql, AnySql>) {
    super(postgresDriver(sql), withReplicaDrivers(options, postgresDriver));
    this.client = postgresClient(this, sql);
  }
}
