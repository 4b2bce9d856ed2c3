import type { Connection as CallbackConnection, Pool as CallbackPool } from "mysql2";
import type { Pool, PoolConnection, ResultSetHeader } from "mysql2/promise";
import type { TransactionDriver } from "../driver.js";
import { ownTransactionRefused } from "../errors.js";
import { ISOLATIONS } from "../option-rules.js";

/** A pool from `mysql2/promise` or from `mysql2`. */
export type Mysql2Pool = Pool | CallbackPool;

interface ServerError {
  readonly errno?: number;
  readonly sqlState?: string;
  readonly fatal?: boolean;
}

const SERVER_STATUS_IN_TRANS = 1;
// A snapshot conflict, a lock wait timeout, a full lock table, a deadlock.
const ROLLS_BACK = [1020, 1205, 1206, 1213];
// A shutdown, an engine's failure during the commit, an interrupted query, a killed connection.
const LEAVES_DOUBT = [1053, 1180, 1317, 1927];

// Each would end the transaction unseen: they give no status, and MySQL commits before it begins again.
const OWN_TRANSACTIONS = Object.fromEntries(
  ["beginTransaction", "commit", "rollback"].map((name) => [
    name,
    () => Promise.reject(ownTransactionRefused(`connection.${name}()`, "manager.execute()")),
  ]),
);

const watched = new WeakSet<object>();
const lost = new WeakSet<object>();

export function isMysql2Pool(source: object): source is Mysql2Pool {
  return "getConnection" in source;
}

export function mysql2Driver(source: Mysql2Pool): TransactionDriver<PoolConnection> {
  if (!isMysql2Pool(source)) throw new TypeError("Transactions on mysql2 need a pool, from createPool().");
  const pool = "promise" in source ? source.promise() : source;
  return {
    name: "mysql2",
    isolationLevels: ISOLATIONS,
    defaultIsolation: "REPEATABLE_READ",
    readOnly: true,
    poolSize: pool.pool.config.connectionLimit || Infinity,
    acquire: () => pool.getConnection().then(watch),
    release: (connection, broken) =>
      broken || lost.has(connection.connection) ? connection.destroy() : connection.release(),
    async begin(connection, { isolation, readOnly }) {
      // The pool makes a new wrapper for each loan, so this lasts for one transaction.
      Object.assign(connection, OWN_TRANSACTIONS);
      if (isolation) await connection.query(`SET TRANSACTION ISOLATION LEVEL ${isolation}`);
      await connection.query(readOnly ? "START TRANSACTION READ ONLY" : "START TRANSACTION");
    },
    // A commit that was never sent cannot have happened.
    commit: (connection) => (lost.has(connection.connection) ? "rolled-back" : connection.query("COMMIT")),
    rollback: (connection) => connection.query("ROLLBACK"),
    savepoint: (connection, sql) => connection.query(sql),
    isRefusal(error) {
      const { errno = 0, sqlState, fatal } = error as ServerError;
      return !fatal && !!sqlState && !sqlState.startsWith("08") && !LEAVES_DOUBT.includes(errno);
    },
    async stateAfterError(connection, error) {
      // An error packet has no status, and which errors end a transaction depends on the server's settings.
      if (isInTransaction(await connection.query("DO 0"))) return "open";
      // Even a schema change that fails commits what came before it.
      return ROLLS_BACK.includes((error as ServerError | undefined)?.errno ?? 0) ? "rolled-back" : "unknown";
    },
    inTransaction: (_, result) => isInTransaction(result),
    abort: kill,
    close: () => pool.end(),
  };
}

/** Uses a connection outside the pool, whose own may all be waiting for the locks of the one that is to go. */
function kill({ connection, threadId }: PoolConnection): void {
  type Pooled = new (pool: undefined, options: { config: unknown }) => CallbackConnection;
  const killer = new (connection.constructor as Pooled)(undefined, { config: Object.create(connection.config) });
  // If this fails, the server still rolls back when the statement ends.
  killer.on("error", () => {}).query(`KILL ${threadId}`, () => killer.destroy());
}

/** The pool listens for a connection's first `error` event only. A second would end the process. */
function watch(borrowed: PoolConnection): PoolConnection {
  const { connection } = borrowed;
  if (!watched.has(connection)) {
    watched.add(connection);
    for (const event of ["error", "end"]) connection.on(event, () => lost.add(connection));
  }
  return borrowed;
}

/** Reads the status of the last statement that returned no rows, in mysql2's result or in TypeORM's wrapping of it. */
function isInTransaction(result: unknown): boolean | undefined {
  const first: unknown = Array.isArray(result) ? result[0] : ((result as { raw?: unknown } | undefined)?.raw ?? result);
  const header: unknown = Array.isArray(first) ? first.at(-1) : first;
  if (typeof header !== "object" || header === null || !("serverStatus" in header && "warningStatus" in header)) {
    return undefined;
  }
  return ((header as ResultSetHeader).serverStatus & SERVER_STATUS_IN_TRANS) !== 0;
}
