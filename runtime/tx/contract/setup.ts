import assert from "node:assert/strict";
import type { TransactionOptions } from "../../decorators/transactions.js";
import type { Awaitable, TransactionDriver } from "../driver.js";
import {
  engineOf,
  type TransactionCallback,
  type TransactionManager,
  type TransactionManagerOptions,
} from "../manager.js";

/** How the contract reaches an adapter. It needs one table, with one unique column of text. */
export interface TransactionContractSetup<Manager extends TransactionManager> {
  /** Makes a manager with these options, and empties the table. */
  open(options: TransactionManagerOptions): Awaitable<Manager>;
  /** How many connections that manager can have at once: 1, or a small number such as 3. */
  readonly connections: number;
  /** Inserts a row through the manager's client. Return the library's own result, without awaiting it. */
  insert(manager: Manager, name: string): unknown;
  /** Reads every row through the manager's client. */
  names(manager: Manager): Awaitable<readonly string[]>;
  /** Ends a case. By default it calls `manager.close()`. */
  close?(manager: Manager): Awaitable<unknown>;

  // Each of the following adds cases, where the database can do it.
  /** How many connections are out of the pool. It must be 0 after each case. */
  borrowed?(manager: Manager): number;
  /** The current transaction's isolation level, as the database reports it. */
  isolation?(manager: Manager): Awaitable<string>;
  /** Writes something that a deferred constraint will refuse at the commit. */
  failAtCommit?(manager: Manager): unknown;
  /** Makes the server end the current transaction's connection, and waits until it has. */
  loseConnection?(manager: Manager): unknown;
  /** Arranges for the current transaction's connection to be cut after COMMIT is sent and before it is answered. */
  loseConnectionAtCommit?(manager: Manager): unknown;
  /** Runs a statement that fails and makes the database end the whole transaction, as a deadlock does on MySQL. */
  endTransaction?(manager: Manager): unknown;
  /** Runs a statement that takes a minute. */
  runSlowly?(manager: Manager): unknown;
}

export type Setup = TransactionContractSetup<TransactionManager>;

/** What the cases throw on purpose. */
export class Planned extends Error {}

/** One opened adapter, in the words that the cases use. */
export class OpenedAdapter {
  readonly driver: TransactionDriver<unknown>;

  constructor(
    readonly setup: Setup,
    readonly manager: TransactionManager,
  ) {
    this.driver = engineOf(manager).driver;
  }

  run<T>(work: TransactionCallback<T>, options: TransactionOptions = {}): Promise<T> {
    return this.manager.execute({ name: "Contract.method", ...options }, work);
  }

  nested<T>(work: TransactionCallback<T>): Promise<T> {
    return this.run(work, { propagation: "NESTED" });
  }

  async insert(name: string): Promise<void> {
    await this.setup.insert(this.manager, name);
  }

  async insertAndThrow(name: string): Promise<never> {
    await this.insert(name);
    throw new Planned();
  }

  async expectRows(...names: string[]): Promise<void> {
    assert.deepEqual([...(await this.setup.names(this.manager))].sort(), names.sort());
  }
}

export interface Case {
  readonly name: string;
  /** Whether the case applies to an adapter. */
  readonly when?: (setup: Setup) => unknown;
  readonly options?: TransactionManagerOptions;
  readonly run: (adapter: OpenedAdapter) => Promise<void>;
}

/** What a promise rejects with. */
export async function failureOf(work: PromiseLike<unknown>): Promise<Error> {
  try {
    await work;
  } catch (error) {
    return error as Error;
  }
  assert.fail("The call succeeded, but should have failed.");
}

/** Asserts that `work` fails with an error of this class, which an ORM may have wrapped in its own. */
export async function expectFailure(
  work: PromiseLike<unknown>,
  type: abstract new (...args: never[]) => Error,
  message = /(?:)/,
): Promise<Error> {
  const thrown = await failureOf(work);
  const error = [thrown, thrown.cause].find((candidate) => candidate instanceof type);
  assert.ok(error instanceof type, `Expected ${type.name}, but got ${thrown.stack}`);
  assert.match(error.message, message);
  return error;
}

/** Asserts that `work` fails with what a case has thrown on purpose. */
export const expectPlanned = (work: PromiseLike<unknown>): Promise<Error> => expectFailure(work, Planned);

/** A point that one strand of a case waits at until another opens it. */
export function gate(): { readonly opened: Promise<void>; readonly open: () => void } {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { opened, open };
}
