import type { Knex } from "knex";
import { knexClient } from "../clients/knex.js";
import { knexDriver } from "../drivers/knex.js";
import { replicaDriver } from "../drivers/recognise.js";
import { TransactionManager, withReplicaDrivers, type TransactionManagerOptions } from "../manager.js";

/** Transactions for Knex, with the client `pg`, `mysql2` or `better-sqlite3`. */
export class KnexTransactionManager<Client extends Knex = Knex> extends TransactionManager {
  /** A copy of the Knex that was given, whose queries join the current transaction. The original's do not. */
  readonly client: Client;

  constructor(knex: Client, options?: TransactionManagerOptions<unknown, Knex>) {
    const primary = knexDriver(knex);
    super(
      primary.driver,
      withReplicaDrivers(options, (replica) => replicaDriver(primary, knexDriver(replica))),
    );
    this.client = knexClient(this, knex);
  }
}
