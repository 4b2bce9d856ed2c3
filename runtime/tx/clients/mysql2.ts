import type { Pool, PoolConnection } from "mysql2/promise";
import type { Mysql2Pool } from "../drivers/mysql2.js";
import type { TransactionManager } from "../manager.js";

/** The query methods of `mysql2/promise`, which join the current transaction. */
export interface Mysql2Client {
  query: Pool["query"];
  execute: Pool["execute"];
  escape: Pool["escape"];
  escapeId: Pool["escapeId"];
  format: Pool["format"];
}

export function mysql2Client(manager: TransactionManager<PoolConnection>, pool: Mysql2Pool): Mysql2Client {
  const joining = (method: "query" | "execute") => (sql: string, values?: never) =>
    manager.withConnection((connection) => (connection[method] as Pool["query"])(sql, values));
  const text = pool as Pool;
  return {
    query: joining("query") as Pool["query"],
    execute: joining("execute") as Pool["execute"],
    escape: text.escape.bind(pool),
    escapeId: text.escapeId.bind(pool),
    format: text.format.bind(pool),
  };
}
