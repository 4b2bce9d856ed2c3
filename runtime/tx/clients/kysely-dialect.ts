import {
  CompiledQuery,
  MysqlDialect,
  PostgresDialect,
  SqliteDialect,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type PostgresCursorConstructor,
  type QueryResult,
} from "kysely";
import { oncePer } from "../../core/maps.js";
import type { PgliteConnection } from "../drivers/pglite.js";
import type { DriverKind } from "../drivers/recognise.js";
import { lendToStream } from "../engine/loan.js";
import { ownTransactionRefused } from "../errors.js";
import { engineOf, type TransactionManager } from "../manager.js";
import { lease, type Lease } from "./lease.js";

/** Kysely's own dialect for a library, over a pool that holds only the given connection. */
function stockDialect(kind: DriverKind, raw: unknown, cursor?: PostgresCursorConstructor): Dialect {
  if (kind === "better-sqlite3") return new SqliteDialect({ database: raw as never });
  if (kind === "mysql2") {
    const getConnection = (done: (error: null, connection: unknown) => void): void =>
      done(null, (raw as { connection: unknown }).connection);
    return new MysqlDialect({ pool: { getConnection } as never });
  }
  const query = async (sql: string, parameters: unknown[]): Promise<unknown> => {
    const result = await (raw as PgliteConnection).queries.query(sql, parameters);
    const { rows, affectedRows, command } = result as typeof result & { command?: string };
    // Kysely counts affected rows only for commands that write, and older versions of PGlite do not name the command.
    return { rows, rowCount: affectedRows ?? 0, command: command ?? (/^\s*select\b/i.test(sql) ? "SELECT" : "UPDATE") };
  };
  return new PostgresDialect({ pool: { connect: async () => (kind === "pg" ? raw : { query }) } as never, cursor });
}

/** A connection as Kysely sees it. Each statement finds the real one through the lease. */
class LeasedConnection implements DatabaseConnection {
  /** The latest query. It has a connection while it runs, and none while it waits for its turn. */
  #query: { connection?: unknown; isCancelled?: boolean } | undefined;

  constructor(
    readonly lease: Lease,
    readonly stockConnection: (raw: unknown) => Promise<DatabaseConnection>,
    /** Absent for an embedded database, whose statements cannot be stopped. */
    cancel: ((raw: unknown, endSession: boolean) => Promise<void>) | undefined,
  ) {
    if (!cancel) return;
    const stop = (endSession: boolean) => async (): Promise<void> => {
      const query = this.#query;
      if (query) query.isCancelled = true;
      if (query?.connection) await cancel(query.connection, endSession);
    };
    // These are Kysely's two values of `inflightQueryAbortStrategy`.
    Object.assign(this, { cancelQuery: stop(false), killSession: stop(true) });
  }

  executeQuery<R>(compiled: CompiledQuery): Promise<QueryResult<R>> {
    const query: { connection?: unknown; isCancelled?: boolean } = (this.#query = {});
    return this.lease.run(async (raw) => {
      const connection = await this.stockConnection(raw);
      if (query.isCancelled) throw new Error("The query was cancelled before it was sent.");
      query.connection = raw;
      return connection.executeQuery<R>(compiled).finally(() => (query.connection = undefined));
    });
  }

  async *streamQuery<R>(query: CompiledQuery, chunkSize?: number): AsyncIterableIterator<QueryResult<R>> {
    let finish!: { resolve(value: void): void; reject(error: unknown): void };
    let rows: AsyncIterableIterator<QueryResult<R>> | undefined;
    let stopped: Error | undefined;
    let noteRead!: () => void;
    const stop = (reason: Error): void => {
      stopped = reason;
      Promise.resolve(rows?.return?.()).then(() => finish.resolve(), finish.reject);
    };
    let held!: Promise<void>;
    const raw = await new Promise((lent, refused) => {
      held = this.lease.run(
        (raw) =>
          new Promise<void>((resolve, reject) => {
            finish = { resolve, reject };
            noteRead = lendToStream(stop);
            lent(raw);
          }),
      );
      held.catch(refused);
    });
    try {
      const connection = await this.stockConnection(raw);
      if (stopped) throw stopped;
      for await (const chunk of (rows = connection.streamQuery<R>(query, chunkSize))) {
        noteRead();
        yield chunk;
      }
    } catch (error) {
      finish.reject(error);
    } finally {
      finish.resolve();
      await held;
    }
    // The reader must not take the rows so far for all of them.
    if (stopped) throw stopped;
  }
}

/** A dialect whose connections come from a transaction manager. */
export function joiningDialect(
  manager: TransactionManager,
  kind: DriverKind,
  cursor?: PostgresCursorConstructor,
): Dialect {
  const stock = stockDialect(kind, undefined);
  const stockDriver = stock.createDriver();
  const stockConnection = oncePer((raw: object) => {
    const driver = stockDialect(kind, raw, cursor).createDriver();
    return driver.init().then(() => driver.acquireConnection());
  }) as (raw: unknown) => Promise<DatabaseConnection>;
  const send = async (connection: DatabaseConnection, sql: string): Promise<void> => {
    await connection.executeQuery(CompiledQuery.raw(sql));
  };
  const { abort, monitor } = engineOf(manager).driver;
  const cancel = abort && ((raw: unknown, endSession: boolean) => monitor!(raw).cancel!(endSession));
  const driver: Driver = {
    init: async () => {},
    acquireConnection: async () => new LeasedConnection(lease(manager), stockConnection, cancel),
    releaseConnection: (connection) => (connection as LeasedConnection).lease.release(),
    async beginTransaction(connection, settings) {
      if ((connection as LeasedConnection).lease.joined) {
        throw ownTransactionRefused("Kysely's own transaction", "transaction() on the manager's client");
      }
      await stockDriver.beginTransaction(connection, settings);
    },
    commitTransaction: (connection) => stockDriver.commitTransaction(connection),
    rollbackTransaction: (connection) => send(connection, "rollback"),
    savepoint: stockDriver.savepoint?.bind(stockDriver),
    rollbackToSavepoint: stockDriver.rollbackToSavepoint?.bind(stockDriver),
    releaseSavepoint: stockDriver.releaseSavepoint?.bind(stockDriver),
    destroy: () => manager.close(),
  };
  return {
    createDriver: () => driver,
    // Kysely's own lock for SQLite would be held by a query that waits for a transaction, which then waits for it.
    createAdapter: () => Object.defineProperty(stock.createAdapter(), "supportsMultipleConnections", { value: true }),
    createQueryCompiler: () => stock.createQueryCompiler(),
    createIntrospector: (db) => stock.createIntrospector(db),
  };
}
