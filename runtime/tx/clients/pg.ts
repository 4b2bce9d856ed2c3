import type { Pool, PoolClient } from "pg";
import type { TransactionManager } from "../manager.js";

/** pg's own `query`, which joins the current transaction. For cursors and COPY, use the manager's `withConnection`. */
export interface PgClient {
  query: Pool["query"];
}

export function pgClient(manager: TransactionManager<PoolClient>): PgClient {
  const query = (config: string, ...rest: unknown[]): unknown => {
    if (typeof (config as { submit?: unknown } | undefined)?.submit === "function") {
      throw new TypeError(
        "A cursor or stream needs a connection to itself: use manager.withConnection((client) => ...).",
      );
    }
    const callback =
      typeof rest.at(-1) === "function" ? (rest.pop() as (error: unknown, result?: unknown) => void) : undefined;
    const result = manager.withConnection((client) => client.query(config, rest[0] as unknown[]));
    if (!callback) return result;
    result.then((value) => callback(undefined, value), callback);
    return undefined;
  };
  return { query: query as Pool["query"] };
}
