// The query runners that a manager hands to TypeORM. Each is TypeORM's own, on connections that the manager lends.
import { AsyncLocalStorage } from "node:async_hooks";
import type { Readable } from "node:stream";
import type { Database } from "better-sqlite3";
import type { DataSource, QueryRunner } from "typeorm";
import { getOrAdd } from "../../core/maps.js";
import type { DriverKind } from "../drivers/recognise.js";
import { lendToStream } from "../engine/loan.js";
import type { Transaction, Unit } from "../engine/transaction.js";
import { ownTransactionRefused } from "../errors.js";
import type { TransactionManager } from "../manager.js";
import type { TransactionSynchronization } from "../status.js";
import { currentUnit, isInTransaction, lease, type Lease } from "./lease.js";

/** The runner whose own transaction the running code has begun on SQLite's only connection. */
const begunByHand = new AsyncLocalStorage<QueryRunner>();

export class Runners {
  readonly #joined = new WeakMap<Transaction, QueryRunner>();

  constructor(
    private readonly manager: TransactionManager,
    private readonly dataSource: DataSource,
    private readonly kind: DriverKind,
  ) {}

  /** The runner for the running code. A transaction has one, so that subscribers can keep their notes on it. */
  current(): QueryRunner {
    const transaction = currentUnit(this.manager)?.transaction;
    if (!transaction) return this.kind === "better-sqlite3" ? this.#sqliteRunner() : this.#ownRunner();
    return getOrAdd(this.#joined, transaction, () => this.#joinedRunner(transaction));
  }

  isJoined(runner: QueryRunner): boolean {
    const transaction = currentUnit(this.manager)?.transaction;
    return transaction !== undefined && this.#joined.get(transaction) === runner;
  }

  /** Sends TypeORM's events for a transaction or savepoint that has just begun, and gives those for its end. */
  async tellSubscribers(unit: Unit): Promise<TransactionSynchronization> {
    const { broadcaster } = this.current();
    await broadcaster.broadcast("BeforeTransactionStart");
    await broadcaster.broadcast("AfterTransactionStart");
    return {
      beforeCommit: () => broadcaster.broadcast("BeforeTransactionCommit"),
      beforeCompletion: () => unit.undone && broadcaster.broadcast("BeforeTransactionRollback"),
      afterCommit: () => broadcaster.broadcast("AfterTransactionCommit"),
      afterRollback: () => broadcaster.broadcast("AfterTransactionRollback"),
    };
  }

  /** Each statement goes to the transaction of the code that sends it, so the runner is safe to keep. */
  #joinedRunner(transaction: Transaction): QueryRunner {
    const { manager } = this;
    const runner = this.#newRunner(async (work) => {
      // A subscriber to query events runs while its query has the connection.
      const current = currentUnit(manager)?.transaction;
      return current?.loan?.isCurrent ? work(current.connection) : manager.withConnection(work);
    });
    runner.release = async () => {};
    for (const name of ["startTransaction", "commitTransaction", "rollbackTransaction"] as const) {
      runner[name] = () => Promise.reject(ownTransactionRefused(`queryRunner.${name}()`, "manager.transaction()"));
    }
    const depthOf = (unit: Unit | undefined): number => (unit ? 1 + depthOf(unit.parent) : 0);
    // Elsewhere the entity manager has no runner, so that save() gets one on which it can begin its own transaction.
    const ownRunner = (): QueryRunner | undefined =>
      currentUnit(manager)?.transaction === transaction ? runner : undefined;
    Object.defineProperty(runner.manager, "queryRunner", { get: ownRunner });
    return Object.defineProperties(runner, {
      // This keeps save() from beginning a transaction of its own, and allows pessimistic locks.
      isTransactionActive: { get: () => currentUnit(manager) !== undefined },
      transactionDepth: { get: () => depthOf(currentUnit(manager)) },
    });
  }

  /** Outside a transaction, a runner keeps its connection until it is released. */
  #ownRunner(): QueryRunner {
    const leased = lease(this.manager);
    // TypeORM refuses the queries of a released runner, and a connection that was borrowed for them would be lost.
    const runner: QueryRunner = this.#newRunner(async (work) => (runner.isReleased ? work({}) : leased.run(work)));
    runner.release = () => (Object.assign(runner, { isReleased: true }), leased.release());
    return runner;
  }

  /**
   * TypeORM shares one runner on SQLite, so its code and its users' need not release one, and may ask for a second.
   * Here a runner has the connection only during a statement or its own transaction, which its caller's code joins.
   */
  #sqliteRunner(): QueryRunner {
    const begun = begunByHand.getStore();
    const { driver } = this.dataSource;
    const db = (driver as unknown as { databaseConnection: Database }).databaseConnection;
    if (begun?.isTransactionActive && db.inTransaction && driverOf(begun) === driver) return begun;
    const leased = lease(this.manager);
    let running = 0;
    const runner = this.#newRunner(async (work) => {
      if (isInTransaction(this.manager)) return this.manager.withConnection(work);
      let isLent = false;
      running++;
      try {
        return await leased.run((connection) => ((isLent = true), work(connection)));
      } finally {
        if (--running === 0 && !(isLent && db.inTransaction)) await leased.release();
      }
    });
    const { startTransaction } = runner;
    runner.startTransaction = (isolation) => {
      begunByHand.enterWith(runner);
      return startTransaction.call(runner, isolation);
    };
    return runner;
  }

  #newRunner(run: Lease["run"]): QueryRunner {
    const { dataSource, kind } = this;
    const stock = dataSource.driver.createQueryRunner("master");
    const runner = kind === "better-sqlite3" ? anotherSqliteRunner(stock) : stock;
    const { query, stream } = runner;
    // Statements of one runner can be on different connections at once, so each sees its own through `this`.
    const on = (raw: unknown): QueryRunner => {
      const connection = kind === "mysql2" ? (raw as { connection: unknown }).connection : raw;
      return new Proxy(runner, {
        get: (_, key) => (key === "connect" ? async () => connection : Reflect.get(runner, key)),
      });
    };
    return Object.assign(runner, {
      manager: dataSource.createEntityManager(runner),
      connect: () => run((raw) => on(raw).connect()),
      query: (...args: unknown[]) => run((raw) => Reflect.apply(query, on(raw), args)),
      stream: (...args: unknown[]) =>
        new Promise((opened, failed) => {
          run(async (raw) => {
            const rows: Readable = await Reflect.apply(stream, on(raw), args);
            opened(rows);
            await endOf(rows);
          }).catch(failed);
        }),
    });
  }
}

const driverOf = (runner: QueryRunner): unknown => (runner as { driver?: unknown }).driver;

/** The SQLite driver hands out one runner to everybody. Its copies share its prepared statements. */
function anotherSqliteRunner(shared: QueryRunner): QueryRunner {
  const runner = new (shared.constructor as new (driver: unknown) => QueryRunner)(driverOf(shared));
  return Object.assign(runner, { stmtCache: (shared as { stmtCache?: unknown }).stmtCache });
}

function endOf(rows: Readable): Promise<unknown> {
  const noteRead = lendToStream((reason) => rows.destroy(reason));
  // A listener for "data" would set the stream flowing.
  const { emit } = rows;
  rows.emit = (...args: unknown[]) => (args[0] === "data" && noteRead(), Reflect.apply(emit, rows, args));
  return new Promise((resolve, reject) => rows.on("end", resolve).on("close", resolve).on("error", reject));
}
