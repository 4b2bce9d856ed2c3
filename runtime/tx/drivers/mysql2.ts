import type { Connection as CallbackConnection, Pool as CallbackPool } from "mysql2";
import type { Pool, PoolConnection, ResultSetHeader } from "mysql2/promise";
import type { TransactionDriver } from "../driver.js";
import { ownTransactionRefused } from "../errors.js";
import { mysql2Monitor } from "../monitors/mysql2.js";
import { ISOLATIONS } from "../option-rules.js";

/** A pool from `mysql2/promise` or from `mysql2`. */
export type Mysql2Pool = Pool | CallbackPool;

interface ServerError {
  readonly errno?: number;
  readonly sqlState?: string;
  readonly fatal?: boolean;
}

// A shutdown, an engine's failure during the commit, an interrupted query, a killed connection.
const LEAVES_DOUBT = [1053, 1180, 1317, 1927];
const NOT_COMPLETE_ROLLBACK = 1196;

// Each would end the managed transaction, as MySQL commits before it begins again.
const OWN_TRANSACTIONS = Object.fromEntries(
  ["beginTransaction", "commit", "rollback"].map((name) => [
    name,
    () => Promise.reject(ownTransactionRefused(`connection.${name}()`, "manager.execute()")),
  ]),
);

export function isMysql2Pool(source: object): source is Mysql2Pool {
  return "getConnection" in source;
}

/** What a driver does on a connection of mysql2, whichever pool it comes from. */
export function mysql2Commands<C>(unwrap: (connection: C) => CallbackConnection): TransactionDriver<C> {
  const monitor = (connection: C): ReturnType<typeof mysql2Monitor> => mysql2Monitor(unwrap(connection));
  const send = <T>(connection: C, sql: string): Promise<T> =>
    new Promise((resolve, reject) => {
      const options = { sql, rowsAsArray: true, nestTables: false };
      unwrap(connection).query(options, (error, answer) => (error ? reject(error) : resolve(answer as T)));
    });
  return {
    isolationLevels: ISOLATIONS,
    defaultIsolation: "REPEATABLE_READ",
    readOnly: true,
    async begin(connection, { isolation, readOnly }) {
      if (isolation) await send(connection, `SET TRANSACTION ISOLATION LEVEL ${isolation}`);
      await send(connection, readOnly ? "START TRANSACTION READ ONLY" : "START TRANSACTION");
    },
    // A commit that was never sent cannot have happened.
    commit: (connection) => (monitor(connection).isOpen ? send(connection, "COMMIT") : "rolled-back"),
    async rollback(connection) {
      if ((await send<ResultSetHeader>(connection, "ROLLBACK")).warningStatus === 0) return undefined;
      const warnings = await send<unknown[][]>(connection, "SHOW WARNINGS");
      return warnings.some(([, code]) => Number(code) === NOT_COMPLETE_ROLLBACK) ? "unknown" : undefined;
    },
    savepoint: send,
    isRefusal(error) {
      const { errno = 0, sqlState, fatal } = error as ServerError;
      return !fatal && !!sqlState && !sqlState.startsWith("08") && !LEAVES_DOUBT.includes(errno);
    },
    monitor,
    abort: (connection) => void monitor(connection).cancel(true),
  };
}

const commands = mysql2Commands((lent: PoolConnection) => lent.connection as unknown as CallbackConnection);

export function mysql2Driver(source: Mysql2Pool): TransactionDriver<PoolConnection> {
  if (!isMysql2Pool(source)) throw new TypeError("Transactions on mysql2 need a pool, from createPool().");
  const pool = "promise" in source ? source.promise() : source;
  if (!pool.pool) {
    throw new TypeError(
      "This is a PoolCluster of mysql2, or a part of one, and a manager must know which server is the primary. Give " +
        "it createPool() of the primary, and pools of the others as { replicas: [...] }.",
    );
  }
  return {
    name: "mysql2",
    ...commands,
    poolSize: pool.pool.config.connectionLimit || Infinity,
    acquire: () => pool.getConnection(),
    release: (connection, broken) =>
      broken || commands.monitor!(connection).lost ? connection.destroy() : connection.release(),
    // The pool makes a new wrapper for each loan, so the refusals last for one transaction.
    begin: (connection, settings) => commands.begin(Object.assign(connection, OWN_TRANSACTIONS), settings),
    close: () => pool.end(),
  };
}
