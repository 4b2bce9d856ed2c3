import type { PGliteInterface } from "@electric-sql/pglite";
import type { PgliteConnection } from "../drivers/pglite.js";
import type { TransactionManager } from "../manager.js";

/** PGlite's own `query`, `sql` and `exec`, which join the current transaction. */
export interface PgliteClient {
  query: PGliteInterface["query"];
  sql: PGliteInterface["sql"];
  exec: PGliteInterface["exec"];
}

export function pgliteClient(manager: TransactionManager<PgliteConnection>): PgliteClient {
  return {
    query: (text, parameters, options) =>
      manager.withConnection(({ queries }) => queries.query(text, parameters, options)),
    sql: (strings, ...parameters) => manager.withConnection(({ queries }) => queries.sql(strings, ...parameters)),
    exec: (text, options) => manager.withConnection(({ queries }) => queries.exec(text, options)),
  };
}
