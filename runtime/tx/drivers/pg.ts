import type { ClientBase, Pool, PoolClient } from "pg";
import { oncePer } from "../../core/maps.js";
import type { TransactionDriver } from "../driver.js";
import { pgMonitor } from "../monitors/pg.js";
import { isRefusalState, postgresAbilities, transactionModes } from "./postgres-sql.js";

export function isPgPool(source: object): source is Pool {
  return "totalCount" in source && "connect" in source;
}

/** What a driver does on a client of pg, whichever pool it comes from. */
export const pgCommands: TransactionDriver<ClientBase> = {
  ...postgresAbilities,
  begin: (client, settings) => client.query(`BEGIN${transactionModes(settings)}`),
  async commit(client) {
    // A commit that was never sent cannot have happened.
    if (pgMonitor(client).lost) return "rolled-back";
    return (await client.query("COMMIT")).command === "ROLLBACK" ? "rolled-back" : undefined;
  },
  rollback: (client) => client.query("ROLLBACK"),
  savepoint: (client, sql) => client.query(sql),
  isRefusal: (error) => isServerError(error) && isRefusalState(error.code),
  monitor: pgMonitor,
  abort: (client) => void pgMonitor(client).cancel(false),
};

export function pgDriver(pool: Pool): TransactionDriver<PoolClient> {
  if (typeof pool !== "object" || !isPgPool(pool)) {
    throw new TypeError("Transactions on pg need a Pool. For one connection, use new Pool({ max: 1 }).");
  }
  survivePeerLoss(pool);
  return {
    name: "pg",
    ...pgCommands,
    poolSize: pool.options.max,
    acquire: () => pool.connect(),
    release: (client, broken) => client.release(broken || pgMonitor(client).lost),
    close: () => (pool.ending ? undefined : pool.end()),
  };
}

function isServerError(error: unknown): error is { code: string } {
  return typeof error === "object" && error !== null && "severity" in error && "code" in error;
}

/** pg reports a lost connection as an `error` event, which ends the process if nobody listens. */
const survivePeerLoss = oncePer((pool: Pool) => {
  // The pool has already dropped an idle client by the time that it tells us.
  pool.on("error", () => {});
  // The pool takes its own listener off a client just after this event, and the monitor's takes over.
  pool.on("acquire", pgMonitor);
});
