import { watchDeliveries } from "../context/publishing.js";
import { isThenable } from "../core/step.js";
import type { TransactionOptions } from "../decorators/transactions.js";
import type { Awaitable, TransactionDriver } from "./driver.js";
import { closeEngine } from "./engine/closing.js";
import { define } from "./engine/definition.js";
import { Engine } from "./engine/engine.js";
import { run } from "./engine/propagation.js";
import { asPartOfTransaction } from "./engine/published.js";
import { CallFrame, storage } from "./engine/call-frame.js";
import { runStatement } from "./engine/statements.js";
import { detachedFromWatchers, openTransactions } from "./engine/watched.js";
import { assertOptions, managerRules } from "./option-rules.js";
import type { TransactionStatus } from "./status.js";
import { transactions } from "./watchers.js";

/** Options that every manager takes. `Connection` is what it lends, and `Replica` the type of a read replica. */
export interface TransactionManagerOptions<Connection = unknown, Replica = never> {
  /**
   * Seconds to wait where waiting could be a deadlock: for a second connection while holding one, for a database's
   * only connection, for a savepoint or stream that does nothing, or for running work at `close()`. 30 by default.
   */
  acquireTimeout?: number;
  /** The `timeout` of transactions that name none, in seconds. */
  defaultTimeout?: number;
  /** `false` lets a call join a transaction whose isolation is weaker than it asks for, as Spring does by default. */
  validateExistingTransaction?: boolean;
  /**
   * Read replicas, of the same kind as the manager's first argument. A new `readOnly` transaction goes to one that is
   * up, unless it is `SERIALIZABLE` or runs inside `withPrimary()`. Everything else goes to the primary.
   */
  replicas?: readonly Replica[];
  /**
   * Runs at the start of each transaction, in the caller's async flow, as to set the tenant with `SET LOCAL`. It may
   * query through `connection` or the manager's client. If it fails, the method never runs.
   */
  onBegin?(connection: Connection, status: TransactionStatus): unknown;
}

/** Work to run in a transaction. */
export type TransactionCallback<T> = (status: TransactionStatus) => T | PromiseLike<T>;

/** Options of a transaction that is begun in code. */
export interface NamedTransactionOptions extends TransactionOptions {
  /** What error messages call the transaction. */
  name?: string;
}

// A property, and not an entry in a WeakMap, so that it is found through a proxy of the manager.
const ENGINE = Symbol("engine");

/**
 * Runs transactions on one database. `@Transactional` uses the bean of this type.
 * To support another library, extend it: pass a driver up, and build a `client` on `withConnection`.
 */
export class TransactionManager<out Connection = unknown> {
  constructor(
    driver: TransactionDriver<Connection>,
    options: TransactionManagerOptions<Connection, TransactionDriver<Connection>> = {},
  ) {
    assertOptions(options, managerRules, "a transaction manager");
    Object.defineProperty(this, ENGINE, { value: new Engine(driver, options) });
    watchDeliveries(asPartOfTransaction);
    transactions.open = openTransactions;
  }

  /** Runs `work` as if it were a `@Transactional` method with these options. */
  execute<T>(work: TransactionCallback<T>): Promise<T>;
  execute<T>(options: NamedTransactionOptions, work: TransactionCallback<T>): Promise<T>;
  execute<T>(first: NamedTransactionOptions | TransactionCallback<T>, second?: TransactionCallback<T>): Promise<T> {
    const [all, work] = typeof first === "function" ? [{}, first] : [first, second!];
    try {
      const { name = work.name || "a callback of execute()", ...options }: NamedTransactionOptions = all;
      return run(define(engineOf(this), options, name), callWithStatus, work, []) as Promise<T>;
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Lends `work` the current transaction's connection or, outside one, a connection that autocommits. The
   * transaction's other statements wait until `work` settles, so it must query through that connection alone.
   */
  withConnection<T>(work: (connection: Connection) => Awaitable<T>): Promise<T> {
    return runStatement(engineOf(this), work as (connection: unknown) => Awaitable<T>);
  }

  /**
   * Lets running transactions finish, and closes the pools or the database that the manager was given. It ends within
   * `acquireTimeout`, and refuses the callers that still wait for a connection then. Name it as the bean's `destroyMethod`.
   */
  close(): Promise<void> {
    return closeEngine(engineOf(this));
  }
}

export function engineOf(manager: TransactionManager): Engine {
  const engine = (manager as { [ENGINE]?: Engine } | undefined)?.[ENGINE];
  if (!engine) throw new TypeError('A transaction manager must extend TransactionManager from "weftly/tx".');
  return engine;
}

export function callWithStatus(work: TransactionCallback<unknown>): unknown {
  return work(storage.getStore()!);
}

/**
 * The status of the innermost transactional call, or of the innermost one that uses `manager`.
 * Where there is no transaction, its `active` is `false`.
 */
export function currentTransaction(manager?: TransactionManager): TransactionStatus {
  let frame = manager ? storage.getStore()?.of(engineOf(manager)) : storage.getStore();
  while (frame && !frame.engine) frame = frame.parent;
  return frame ?? new CallFrame(undefined, undefined, undefined, false, "");
}

/** Runs `work` free of every current transaction, so that it may outlive them. Returns what `work` returns. */
export function detach<T>(work: () => PromiseLike<T>): Promise<T>;
export function detach<T>(work: () => T): T;
export function detach(work: () => unknown): unknown {
  return storage.run(
    CallFrame.detachedFrom(storage.getStore()),
    detachedFromWatchers(() => startNow(work)),
  );
}

/**
 * Runs `work` so that the `readOnly` transactions which it begins go to the primary, and see what was just written
 * there. A call that joins a transaction stays where that is. Returns what `work` returns.
 */
export function withPrimary<T>(work: () => PromiseLike<T>): Promise<T>;
export function withPrimary<T>(work: () => T): T;
export function withPrimary(work: () => unknown): unknown {
  return storage.run(Object.assign(CallFrame.beside(storage.getStore()), { needsPrimary: true }), startNow, work);
}

function startNow(work: () => unknown): unknown {
  const result = work();
  // A lazy query would otherwise start wherever it is awaited.
  return isThenable(result) ? Promise.resolve(result) : result;
}

/** An adapter's options, with each replica turned into a driver. Anything but an array is left for the check. */
export function withReplicaDrivers<Connection, Replica>(
  options: TransactionManagerOptions<Connection, Replica> | undefined,
  driverOf: (replica: Replica) => TransactionDriver<Connection>,
): TransactionManagerOptions<Connection, TransactionDriver<Connection>> {
  const replicas = options?.replicas;
  return { ...options, replicas: Array.isArray(replicas) ? replicas.map((one) => driverOf(one)) : (replicas as never) };
}
