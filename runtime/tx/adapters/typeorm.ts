import type { Readable } from "node:stream";
import type { DataSource, EntityManager, QueryRunner, ReplicationMode } from "typeorm";
import { isolationNamed, lease, type Lease } from "../clients/lease.js";
import { recognise, type DriverKind } from "../drivers/recognise.js";
import { lendToStream } from "../engine/loan.js";
import { storage, type Scope } from "../engine/scope.js";
import type { Transaction } from "../engine/transaction.js";
import { ownTransactionRefused } from "../errors.js";
import { engineOf, TransactionManager, type TransactionManagerOptions } from "../manager.js";

const NEEDS =
  "TypeOrmTransactionManager needs a DataSource of the type postgres, mysql, mariadb or better-sqlite3 that is " +
  "initialised: pass it `await dataSource.initialize()`.";

/** Gives a runner for the calling code, if that runs under this manager. */
type Route = (orElse: boolean) => QueryRunner | undefined;

// Several contexts may share one data source. The newest manager comes first.
const routes = new WeakMap<DataSource, Route[]>();

/**
 * Transactions for TypeORM, on PostgreSQL, MySQL, MariaDB or better-sqlite3. It hooks into the data source, so all its
 * repositories, query builders and active records join the current transaction, whenever they were made.
 */
export class TypeOrmTransactionManager extends TransactionManager {
  /** The data source's own `EntityManager`. */
  readonly client: EntityManager;
  readonly #dataSource: DataSource;
  readonly #kind: DriverKind;
  readonly #runners = new WeakMap<Transaction, QueryRunner>();

  constructor(dataSource: DataSource, options?: TransactionManagerOptions) {
    const { master, pool, databaseConnection } = dataSource.driver as unknown as Record<string, unknown>;
    const known = ["postgres", "mysql", "mariadb", "better-sqlite3"].includes(dataSource.options.type);
    const { kind, driver } = recognise(
      known && dataSource.isInitialized && (master ?? pool ?? databaseConnection),
      NEEDS,
    );
    const { isolationLevel } = dataSource.options as { isolationLevel?: string };
    const isolation = kind === "better-sqlite3" ? undefined : (isolationLevel as never);
    super(
      {
        ...driver,
        defaultIsolation: (isolationNamed(isolation) as never) ?? driver.defaultIsolation,
        begin: (connection, settings) =>
          driver.begin(connection, { ...settings, isolation: settings.isolation ?? isolation }),
        close: () => (dataSource.isInitialized ? dataSource.destroy() : undefined),
      },
      options,
    );
    this.#dataSource = dataSource;
    this.#kind = kind;
    this.client = this.#nesting(dataSource.manager);
    routesOf(dataSource).unshift((orElse) => {
      const scope = storage.getStore()?.of(engineOf(this));
      // SQLite's one connection must be taken in turns even by code that knows nothing of transactions.
      return scope || (orElse && kind === "better-sqlite3") ? this.#runnerFor(scope) : undefined;
    });
  }

  #runnerFor(scope: Scope | undefined): QueryRunner {
    const transaction = scope?.unit?.transaction;
    if (!transaction) return this.#newRunner(lease(this));
    let runner = this.#runners.get(transaction);
    if (!runner) {
      this.#runners.set(transaction, (runner = this.#newRunner(lease(this))));
      if (this.#dataSource.subscribers.length > 0) tellSubscribers(transaction, runner);
    }
    return runner;
  }

  #newRunner(leased: Lease): QueryRunner {
    const { driver } = this.#dataSource;
    const stock = driver.createQueryRunner("master");
    // The SQLite driver hands out one runner to everybody.
    const runner =
      this.#kind === "better-sqlite3" ? new (stock.constructor as new (driver: unknown) => QueryRunner)(driver) : stock;
    const { query, stream } = runner;
    let current: unknown;
    const lend = <T>(work: () => Promise<T>): Promise<T> =>
      leased.run((raw) => {
        current = this.#kind === "mysql2" ? (raw as { connection: unknown }).connection : raw;
        return work();
      });
    const manager = this.#dataSource.createEntityManager(runner);
    Object.assign(runner, {
      manager: leased.joined ? this.#nesting(manager) : manager,
      connect: async () => current ?? lend(async () => current),
      query: (...args: unknown[]) => lend(() => Reflect.apply(query, runner, args)),
      stream: (...args: unknown[]) =>
        new Promise((opened, failed) => {
          lend(async () => {
            const rows: Readable = await Reflect.apply(stream, runner, args);
            opened(rows);
            await endOf(rows);
          }).catch(failed);
        }),
      async release() {
        if (!leased.joined) Object.assign(runner, { isReleased: true });
        await leased.release();
      },
    });
    if (!leased.joined) return runner;
    for (const name of ["startTransaction", "commitTransaction", "rollbackTransaction"] as const) {
      runner[name] = () => Promise.reject(ownTransactionRefused(`queryRunner.${name}()`, "manager.transaction()"));
    }
    // This keeps save() from beginning a transaction of its own, and allows pessimistic locks.
    return Object.assign(runner, { isTransactionActive: true });
  }

  /** Makes `transaction()` a NESTED call. */
  #nesting(manager: EntityManager): EntityManager {
    const transaction = (...args: unknown[]): Promise<unknown> => {
      const work = args.pop() as (manager: EntityManager) => unknown;
      const isolation = isolationNamed(args[0] as string | undefined);
      return this.execute({ name: "manager.transaction()", propagation: "NESTED", isolation }, () =>
        work(this.#dataSource.createQueryRunner().manager),
      );
    };
    return Object.assign(manager, { transaction });
  }
}

function endOf(rows: Readable): Promise<unknown> {
  const noteRead = lendToStream((reason) => rows.destroy(reason));
  // A listener for "data" would set the stream flowing.
  const { emit } = rows;
  rows.emit = (...args: unknown[]) => (args[0] === "data" && noteRead(), Reflect.apply(emit, rows, args));
  return new Promise((resolve, reject) => rows.on("end", resolve).on("close", resolve).on("error", reject));
}

function routesOf(dataSource: DataSource): Route[] {
  const known = routes.get(dataSource);
  if (known) return known;
  const list: Route[] = [];
  const stock = dataSource.createQueryRunner.bind(dataSource);
  dataSource.createQueryRunner = (mode?: ReplicationMode) => {
    for (const route of list) {
      const runner = route(false);
      if (runner) return runner;
    }
    return list[0]!(true) ?? stock(mode);
  };
  routes.set(dataSource, list);
  return list;
}

/** Sends TypeORM's commit and rollback events, with the runner that the transaction's other events had. */
function tellSubscribers(transaction: Transaction, runner: QueryRunner): void {
  const { broadcaster } = runner;
  const { root } = transaction;
  const ended = (event: "AfterTransactionCommit" | "AfterTransactionRollback") => (): Promise<void> => {
    Object.assign(runner, { isTransactionActive: false });
    return broadcaster.broadcast(event);
  };
  (transaction.registrations ??= []).push({
    unit: root,
    synchronization: {
      beforeCommit: () => broadcaster.broadcast("BeforeTransactionCommit"),
      beforeCompletion: () => root.undone && broadcaster.broadcast("BeforeTransactionRollback"),
      afterCommit: ended("AfterTransactionCommit"),
      afterRollback: ended("AfterTransactionRollback"),
    },
  });
}
