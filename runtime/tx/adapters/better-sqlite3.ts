import type { Database } from "better-sqlite3";
import { sqliteClient, type BetterSqlite3Client } from "../clients/better-sqlite3.js";
import { sqliteDriver } from "../drivers/better-sqlite3.js";
import { TransactionManager, type TransactionManagerOptions } from "../manager.js";

export type { BetterSqlite3Client };

/** Transactions on better-sqlite3. It has one connection, so transactions take turns. */
export class BetterSqlite3TransactionManager extends TransactionManager<Database> {
  /** Queries in the current transaction. Outside one it autocommits, or throws if another caller's is open. */
  readonly client: BetterSqlite3Client;

  constructor(db: Database, options?: TransactionManagerOptions<Database>) {
    super(sqliteDriver(db), options);
    this.client = sqliteClient(this, db);
  }
}
