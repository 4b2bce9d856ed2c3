import type { Isolation } from "../decorators/transactions.js";
import type { ConnectionMonitor } from "./monitors/monitor.js";

/** A result that a driver may give at once or later. */
export type Awaitable<T> = T | PromiseLike<T>;

/** An isolation level as SQL spells it. */
export type IsolationLevel = "READ UNCOMMITTED" | "READ COMMITTED" | "REPEATABLE READ" | "SERIALIZABLE";

/** What a driver is asked to begin. It holds only what the driver has said that it supports. */
export interface TransactionSettings {
  /** The method that begins the transaction. */
  readonly name: string;
  /** Absent for the database's default. */
  readonly isolation: IsolationLevel | undefined;
  readonly readOnly: boolean;
  /** In seconds; 0 is no limit. The manager enforces it, but only `abort` or the server can stop a running statement. */
  readonly timeout: number;
}

/**
 * What a `TransactionManager` needs from a database library. Only `begin`, `commit` and `rollback` are required.
 * The manager never makes two calls at once on one connection, except for `abort`, and for the `release` of a broken one
 * whose command has outlasted the timeout.
 */
export interface TransactionDriver<Connection> {
  /** The library's name, for messages. */
  readonly name?: string;
  /** The levels that `begin` honours. Asking for another is an error. */
  readonly isolationLevels?: readonly Exclude<Isolation, "DEFAULT">[];
  /** The level that a transaction has at least when it asks for none. */
  readonly defaultIsolation?: Exclude<Isolation, "DEFAULT">;
  /** Whether `begin` honours `readOnly`. If not, asking for it is an error. */
  readonly readOnly?: boolean;
  /** The most connections that the pool gives out, so that a wait that can never end is refused at once. */
  readonly poolSize?: number;
  /** There is no pool, only one connection: the manager makes callers take turns before it calls `acquire`. */
  readonly singleConnection?: boolean;

  /** Borrows a connection. */
  acquire?(): Awaitable<Connection>;
  /** Gives it back. A `broken` one may still be in a transaction, and must not be used again. */
  release?(connection: Connection, broken: boolean): Awaitable<unknown>;

  begin(connection: Connection, settings: TransactionSettings): Awaitable<unknown>;
  /** Gives `"rolled-back"` if the database rolled back instead. `afterError` says that a statement has failed. */
  commit(connection: Connection, afterError: boolean): Awaitable<unknown>;
  /** Gives `"unknown"` if the database could not undo everything. */
  rollback(connection: Connection): Awaitable<unknown>;
  /** Runs one of standard SQL's three savepoint statements. Without it, `NESTED` is an error. */
  savepoint?(connection: Connection, sql: string): Awaitable<unknown>;

  /** Whether an error from `commit` is the database's own "no". By default: whether a rollback then works. */
  isRefusal?(error: unknown): boolean;
  /** After a statement has failed: what became of the transaction. By default it is still open. */
  stateAfterError?(connection: Connection, error: unknown): Awaitable<"open" | "rolled-back" | "unknown">;
  /** After a statement has worked: whether a transaction is open, if that can be told without asking the server. */
  inTransaction?(connection: Connection, result: unknown): boolean | undefined;
  /** The adapters of this package follow their connections with this, in place of the two above. */
  monitor?(connection: Connection): ConnectionMonitor;
  /** Stops the running statement of a transaction that is given up. The connection is then released as broken. */
  abort?(connection: Connection): void;
  /** Closes the pool or database. */
  close?(): Awaitable<unknown>;
}
