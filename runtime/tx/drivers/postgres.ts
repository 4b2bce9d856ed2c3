import { readFile } from "node:fs/promises";
import type { Sql } from "postgres";
import type { TransactionDriver } from "../driver.js";
import { PostgresMonitor, type PostgresQuery } from "../monitors/postgres.js";
import { isRefusalState, postgresAbilities, transactionModes } from "./postgres-sql.js";

/** The result of `postgres()`, with any custom types. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- postgres.js leaves its custom types invariant
export type AnySql = Sql<any>;

type Methods = Record<string | symbol, (...args: unknown[]) => unknown>;

const reservations = new WeakMap<AnySql, { readonly monitor: PostgresMonitor; release(): void }>();

export const postgresMonitor = (connection: AnySql): PostgresMonitor => reservations.get(connection)!.monitor;

export function isPostgresSql(source: unknown): source is AnySql {
  return typeof source === "function" && "unsafe" in source && "options" in source;
}

export function postgresDriver(sql: AnySql): TransactionDriver<AnySql> {
  if (!isPostgresSql(sql)) throw new TypeError("Transactions on postgres.js need the result of postgres().");
  if (!("watch" in sql.unsafe(""))) {
    throw new TypeError(
      "Transactions need postgres.js 4 or later. In version 3, a reserved connection that is lost reconnects in " +
        "silence, so the rest of its transaction would autocommit. Upgrade postgres, or use pg.",
    );
  }
  return {
    name: "postgres.js",
    ...postgresAbilities,
    poolSize: sql.options.max,
    async acquire() {
      const reserved = await sql.reserve();
      const { handler } = reserved.unsafe("") as unknown as PostgresQuery;
      const monitor = new PostgresMonitor(handler, sql.CLOSE);
      // The manager gives the connection back, and its borrower must not.
      const connection = redirected(reserved as unknown as AnySql, (query) => settle(query, monitor.send(query)), {
        release: undefined,
      });
      reservations.set(connection, { monitor, release: reserved.release });
      return connection;
    },
    release(connection, broken) {
      const { monitor, release } = reservations.get(connection)!;
      const giveBack = (): void => {
        if (broken) monitor.session?.destroy();
        release();
      };
      // Closing the socket does not stop a statement, and postgres.js cancels none on a closed connection.
      if (broken && monitor.running) void monitor.cancel().then(giveBack);
      else giveBack();
    },
    begin: (connection, settings) => connection.unsafe(`BEGIN${transactionModes(settings)}`),
    async commit(connection) {
      // A commit that was never sent cannot have happened.
      if (postgresMonitor(connection).session?.closed) return "rolled-back";
      return (await connection.unsafe("COMMIT")).command === "ROLLBACK" ? "rolled-back" : undefined;
    },
    rollback: (connection) => connection.unsafe("ROLLBACK"),
    savepoint: (connection, text) => connection.unsafe(text),
    isRefusal: (error) => error instanceof sql.PostgresError && isRefusalState(error.code),
    monitor: postgresMonitor,
    // The release that follows cancels the statement.
    abort() {},
    close: () => sql.end(),
  };
}

export function settle(query: PostgresQuery, answer: Promise<unknown>): void {
  answer.then(
    (result) => query.resolve(result),
    (error) => query.reject(error),
  );
}

/** A view of `sql` whose queries go to `send` when they are run. They stay real queries, and so work as fragments. */
export function redirected(sql: AnySql, send: PostgresQuery["handler"], overrides: object): AnySql {
  const redirect = (value: unknown, handler = send): unknown => {
    if (!(value instanceof Promise)) return value;
    const query = value as unknown as PostgresQuery;
    query.handler = Object.assign((one: PostgresQuery) => handler(one), query.handler);
    return query;
  };
  const stock = sql as unknown as Methods;
  const members: Record<string | symbol, unknown> = {
    unsafe: (...args: unknown[]) => redirect(stock.unsafe!(...args)),
    batch: (...args: unknown[]) => redirect(stock.batch!(...args)),
    file: (path: string, ...rest: unknown[]) =>
      redirect(stock.file!(path, ...rest), (query) => {
        readFile(path, "utf8").then(
          (text) => send(Object.assign(query, { strings: [text] })),
          (error) => query.reject(error),
        );
      }),
    notify: async (channel: string, payload: unknown) => view`select pg_notify(${channel}, ${String(payload)})`,
    ...overrides,
  };
  const view: AnySql = new Proxy(sql, {
    apply: (target, _, args) => redirect(Reflect.apply(target, undefined, args)),
    get: (_, key) => (Object.hasOwn(members, key) ? members[key] : stock[key]),
  });
  return view;
}
