import type { Writable } from "node:stream";
import type { Knex } from "knex";
import { storage, type CallFrame } from "../engine/call-frame.js";
import { IllegalTransactionStateError } from "../errors.js";
import { engineOf, type TransactionManager } from "../manager.js";
import { borrow, currentUnit, isInTransaction, isolationNamed, type Borrowed } from "./lease.js";

type Container = (trx: Knex.Transaction) => unknown;

/** The parts of Knex's `Client` that take and give back connections. */
interface Lending {
  acquireConnection(): Promise<unknown>;
  releaseConnection(connection: unknown): Promise<unknown>;
  stream(connection: unknown, query: unknown, rows: Writable, options: unknown): Promise<unknown>;
}

interface KnexClient extends Lending {
  runner(builder: unknown): { client: KnexClient };
  transaction(container: Container, config: Knex.TransactionConfig, outer: unknown): unknown;
}

/** Runs a step of a query where it finds the transaction that it belongs to. */
type Locate = <T>(step: () => T) => T;

/** A copy of `stock` whose queries join the current transaction. */
export function knexClient<Client extends Knex>(manager: TransactionManager, stock: Client): Client {
  const root = joining(manager, stock.withUserParams(stock.userParams), (step) => step());
  return Object.defineProperty(root, "migrate", {
    get() {
      // The migrator commits as it goes, or changes the schema, which on MySQL commits too.
      if (!isInTransaction(manager)) return stock.migrate;
      throw new IllegalTransactionStateError(
        "knex.migrate begins and ends transactions of its own. Use it outside a managed transaction.",
      );
    },
  }) as Client;
}

function lending(manager: TransactionManager, client: KnexClient, locate: Locate): Lending {
  const loans = new Map<unknown, Borrowed>();
  // Nobody awaits the release of a stream's connection. Its reader has the error.
  let isStream = false;
  return {
    async acquireConnection() {
      const loan = await locate(() => borrow(manager));
      loans.set(loan.connection, loan);
      return loan.connection;
    },
    async releaseConnection(connection) {
      const loan = loans.get(connection);
      if (!loan) return;
      loans.delete(connection);
      // Knex does this in a `finally`, where an error of the manager's would hide that of the statement.
      const hasFailed = engineOf(manager).driver.monitor!(connection).failure !== undefined;
      await loan.giveBack().catch((error) => (hasFailed || isStream ? undefined : Promise.reject(error)));
    },
    stream(connection, query, rows, options) {
      isStream = true;
      const { write } = rows;
      const noteRead = loans.get(connection)?.lendToStream((reason) => rows.on("error", () => {}).destroy(reason));
      rows.write = (...args: unknown[]) => (noteRead?.(), Reflect.apply(write, rows, args));
      return (Object.getPrototypeOf(client) as KnexClient).stream.call(client, connection, query, rows, options);
    },
  };
}

function joining(manager: TransactionManager, knex: Knex, locate: Locate): Knex {
  const client = knex.client as KnexClient;
  const stock = Object.getPrototypeOf(client) as KnexClient;
  const own: KnexClient = {
    ...lending(manager, client, locate),
    runner(builder) {
      // Knex gives a stream's connection back twice, and by then it may be on loan to the next query.
      const own = Object.assign(Object.create(client), lending(manager, client, locate));
      return Object.assign(stock.runner.call(client, builder), { client: own });
    },
    transaction(container, config, outer) {
      // Knex alters a table of SQLite in a transaction of its own, on the connection that it has borrowed.
      if (config.connection) return stock.transaction.call(client, container, config, outer);
      return locate(() => transact(manager, knex, container, config));
    },
  };
  Object.assign(client, own);
  Object.defineProperty(client, "transacting", { get: () => locate(() => isInTransaction(manager)) });
  const { withUserParams } = contextOf(knex);
  Object.assign(contextOf(knex), {
    withUserParams: (params: object) => joining(manager, withUserParams.call(contextOf(knex), params), locate),
    copy: (elsewhere: Locate) => joining(manager, withUserParams.call(contextOf(knex), knex.userParams), elsewhere),
    destroy: (done?: (error?: unknown) => void) => (done ? manager.close().then(() => done(), done) : manager.close()),
  });
  return knex;
}

/** Where Knex keeps the methods of an instance. */
function contextOf(knex: Knex): { withUserParams(params: object): Knex; copy(locate: Locate): Knex } {
  return (knex as unknown as { context: never }).context;
}

/** Stands in for `knex.transaction()`, with a callback or without. It is a NESTED call. */
function transact(
  manager: TransactionManager,
  knex: Knex,
  container: Container,
  { isolationLevel, readOnly, doNotRejectOnRollback, enforceForeignCheck }: Knex.TransactionConfig,
): Promise<unknown> {
  if (enforceForeignCheck !== undefined && enforceForeignCheck !== null) {
    return Promise.reject(new TypeError("A managed transaction has no 'enforceForeignCheck'. Remove the option."));
  }
  const options = { name: "knex.transaction()", isolation: isolationNamed(isolationLevel), readOnly };
  const ended: Promise<unknown> = manager.execute({ ...options, propagation: "NESTED" }, (status) => {
    const frame = storage.getStore()!;
    // Without a callback, the caller's own code is outside the transaction, and only `trx` leads to it.
    const trx = contextOf(knex).copy((step) => (isInside(manager, frame) ? step() : storage.run(frame, step)));
    return new Promise((resolve, reject) => {
      const commit = (value: unknown): Promise<unknown> => (resolve(value), ended);
      const rollback = (error: unknown): Promise<unknown> => {
        if (error !== undefined) reject(error);
        else if (!doNotRejectOnRollback) reject(new Error("Transaction rejected with non-error: undefined"));
        else if (status.active) status.setRollbackOnly();
        resolve(undefined);
        return ended.catch(() => {});
      };
      Object.defineProperty(trx, "executionPromise", { get: () => ended });
      const savepoint = (...args: unknown[]): unknown => Reflect.apply(trx.transaction, trx, args);
      Object.assign(trx, { isTransaction: true, commit, rollback, savepoint, isCompleted: () => !status.active });
      const result = container(trx as Knex.Transaction) as PromiseLike<unknown> | undefined;
      // A callback that returns no promise ends the transaction by hand.
      if (typeof result?.then === "function") result.then(resolve, (error) => void rollback(error));
    });
  });
  return ended;
}

/** Whether the running code is in the transaction or savepoint that `frame` began, or in a savepoint of that. */
function isInside(manager: TransactionManager, frame: CallFrame): boolean {
  let unit = currentUnit(manager);
  while (unit && unit !== frame.unit) unit = unit.parent;
  return unit !== undefined;
}
