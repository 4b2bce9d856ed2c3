import type { PoolConnection } from "mysql2/promise";
import { mysql2Client, type Mysql2Client } from "../clients/mysql2.js";
import { mysql2Driver, type Mysql2Pool } from "../drivers/mysql2.js";
import { TransactionManager, withReplicaDrivers, type TransactionManagerOptions } from "../manager.js";

export type { Mysql2Client };

/** Transactions on a mysql2 pool, for MySQL and MariaDB. */
export class Mysql2TransactionManager extends TransactionManager<PoolConnection> {
  /** Queries in the current transaction, and autocommits outside one. */
  readonly client: Mysql2Client;

  constructor(pool: Mysql2Pool, options?: TransactionManagerOptions<PoolConnection, Mysql2Pool>) {
    super(mysql2Driver(pool), withReplicaDrivers(options, mysql2Driver));
    this.client = mysql2Client(this, pool);
  }
}
