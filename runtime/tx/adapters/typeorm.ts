import type { DataSource, EntityManager, QueryRunner, ReplicationMode } from "typeorm";
import { getOrAdd, oncePer } from "../../core/maps.js";
import { isolationNamed } from "../clients/lease.js";
import { Runners } from "../clients/typeorm-runners.js";
import type { IsolationLevel, TransactionDriver } from "../driver.js";
import { recognise, replicaDriver } from "../drivers/recognise.js";
import { storage } from "../engine/call-frame.js";
import type { Engine } from "../engine/engine.js";
import { engineOf, TransactionManager, withReplicaDrivers, type TransactionManagerOptions } from "../manager.js";

/** Where TypeORM's drivers keep their pools. */
interface DriverInternals {
  readonly master?: unknown;
  readonly slaves?: readonly unknown[];
  readonly pool?: unknown;
  readonly poolCluster?: { readonly _nodes: Record<string, { readonly pool: unknown }> };
  readonly databaseConnection?: unknown;
}

interface Hook {
  readonly manager: TransactionManager;
  readonly runners: Runners;
}

const TYPES = ["postgres", "mysql", "mariadb", "better-sqlite3"];

// Several contexts may share one data source. The newest manager comes first.
const hooks = new WeakMap<DataSource, Hook[]>();

/**
 * Transactions for TypeORM, on PostgreSQL, MySQL, MariaDB or better-sqlite3. It hooks into the data source, so all its
 * repositories, query builders and active records join the current transaction, whenever they were made. The slaves of
 * the data source's `replication` are the manager's replicas.
 */
export class TypeOrmTransactionManager extends TransactionManager {
  /** The data source's own `EntityManager`. */
  readonly client: EntityManager;

  constructor(dataSource: DataSource, options?: TransactionManagerOptions) {
    if (options?.replicas) {
      throw new TypeError("TypeOrmTransactionManager takes its replicas from the DataSource's `replication` option.");
    }
    const [pool, ...replicas] = poolsOf(dataSource);
    const needs = `The DataSource's driver for ${dataSource.options.type} is not pg, mysql2 or better-sqlite3.`;
    const primary = recognise(pool, needs);
    const { isolationLevel } = dataSource.options as { isolationLevel?: IsolationLevel };
    const isolation = primary.kind === "better-sqlite3" ? undefined : isolationLevel;
    const close = (): unknown => dataSource.isInitialized && dataSource.destroy();
    super(
      { ...withDefaultIsolation(primary.driver, isolation), close },
      withReplicaDrivers({ ...options, replicas }, (replica) => ({
        ...withDefaultIsolation(replicaDriver(primary, recognise(replica, needs)), isolation),
        close: undefined,
      })),
    );
    const runners = new Runners(this, dataSource, primary.kind);
    engineOf(this).observe = (unit) => (dataSource.subscribers.length > 0 ? runners.tellSubscribers(unit) : undefined);
    getOrAdd(hooks, dataSource, hookInto).unshift({ manager: this, runners });
    this.client = dataSource.manager;
  }
}

/** The primary's pool, and then those of the replicas. */
function poolsOf({ driver, options, isInitialized }: DataSource): unknown[] {
  if (!TYPES.includes(options?.type)) {
    throw new TypeError(`TypeOrmTransactionManager needs a DataSource of the type ${TYPES.join(", ")}.`);
  }
  if (!isInitialized) {
    throw new TypeError("The DataSource is not initialised. Pass the manager `await dataSource.initialize()`.");
  }
  const { master, slaves = [], pool, poolCluster, databaseConnection } = driver as DriverInternals;
  if (!poolCluster) return [master ?? pool ?? databaseConnection, ...slaves];
  const { MASTER, ...others } = poolCluster._nodes;
  return [MASTER, ...Object.values(others)].map((node) => node?.pool);
}

function withDefaultIsolation(
  driver: TransactionDriver<unknown>,
  isolation: IsolationLevel | undefined,
): TransactionDriver<unknown> {
  return {
    ...driver,
    defaultIsolation: (isolationNamed(isolation) as never) ?? driver.defaultIsolation,
    begin: (connection, settings) =>
      driver.begin(connection, { ...settings, isolation: settings.isolation ?? isolation }),
  };
}

/** The hook of the manager under which the running code was called, if there is one. */
function currentHook(list: readonly Hook[]): Hook | undefined {
  const frame = storage.getStore();
  return list.find(({ manager }) => frame?.of(engineOf(manager)));
}

/** Hooks into a data source, and gives the list that its managers join. */
function hookInto(dataSource: DataSource): Hook[] {
  const list: Hook[] = [];
  const stock = dataSource.createQueryRunner.bind(dataSource);
  // SQLite's one connection must be taken in turns even by code that knows nothing of transactions.
  const takesTurns = dataSource.options.type === "better-sqlite3";
  dataSource.createQueryRunner = (mode?: ReplicationMode): QueryRunner => {
    const hook = currentHook(list) ?? (takesTurns ? list[0] : undefined);
    return hook?.runners.current() ?? stock(storage.getStore()?.needsPrimary ? "master" : mode);
  };
  if (!takesTurns) boundOwnWaits(dataSource, list);
  nestTransactions(Object.getPrototypeOf(dataSource.manager));
  return list;
}

/** Outside a transaction TypeORM takes its own connections. Those waits must end at starvation and at `close()` too. */
function boundOwnWaits({ driver }: DataSource, list: readonly Hook[]): void {
  // The driver for pg gives a connection with its release function.
  const giveBack = (late: [unknown, () => void] | { release(): void }): void =>
    Array.isArray(late) ? late[1]() : late.release();
  for (const name of ["obtainMasterConnection", "obtainSlaveConnection"] as const) {
    const obtain = driver[name].bind(driver);
    driver[name] = () => {
      const frame = storage.getStore();
      const engines = list.map(({ manager }) => engineOf(manager));
      const isAwaited = ({ primary }: Engine): unknown => frame?.holders.some(({ source }) => source === primary);
      const { primary, calls } = engines.find(isAwaited) ?? engines[0]!;
      calls.enter();
      return primary.watchWait(frame, obtain(), giveBack).finally(() => calls.leave());
    };
  }
}

/**
 * Makes `transaction()` a NESTED call. It is replaced on the prototype, as a data source does not know the entity
 * managers that were made from it. Those of a data source without a manager keep TypeORM's own.
 */
const nestTransactions = oncePer((prototype: EntityManager) => {
  const stock = prototype.transaction;
  prototype.transaction = function (this: EntityManager, ...args: unknown[]): Promise<never> {
    const { queryRunner } = this;
    const list = hooks.get(this.dataSource ?? this.connection);
    const hook = list && (currentHook(list) ?? list[0]);
    const work = args.find((arg) => typeof arg === "function") as ((manager: EntityManager) => never) | undefined;
    // An entity manager that was bound to a runner by hand stays on that runner's connection.
    if (!hook || !work || (queryRunner && !hook.runners.isJoined(queryRunner))) return Reflect.apply(stock, this, args);
    const isolation = typeof args[0] === "string" ? isolationNamed(args[0]) : undefined;
    const options = { name: "manager.transaction()", propagation: "NESTED", isolation } as const;
    return hook.manager.execute(options, () => work(hook.runners.current().manager));
  };
});
