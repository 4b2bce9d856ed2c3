import { AsyncResource } from "node:async_hooks";
import { postgresMonitor, redirected, settle, type AnySql } from "../drivers/postgres.js";
import { lendToStream } from "../engine/loan.js";
import { IllegalTransactionStateError, type Failure } from "../errors.js";
import type { NamedTransactionOptions, TransactionManager } from "../manager.js";
import type { PostgresQuery } from "../monitors/postgres.js";
import { isInTransaction, isolationNamed } from "./lease.js";

type Work = (sql: AnySql) => unknown;

/** A view of `sql` whose queries join the current transaction. */
export function postgresClient<Sql extends AnySql>(manager: TransactionManager<AnySql>, sql: Sql): Sql {
  const { handler: sendToPool } = sql.unsafe("") as unknown as PostgresQuery;

  const send = (query: PostgresQuery): void => {
    // These run on the socket's events, where the current transaction could be anybody's.
    if (query.forEachFn) query.forEachFn = AsyncResource.bind(query.forEachFn);
    if (query.cursorFn) query.cursorFn = AsyncResource.bind(query.cursorFn);
    if ((query.cursorFn ?? query.streaming) && !isInTransaction(manager)) sendToPool(query);
    else settle(query, run(query));
  };

  async function run(query: PostgresQuery): Promise<unknown> {
    // The monitor has seen an SQL error already. Thrown at the manager, it would cost a sound connection.
    let failure: Failure | undefined;
    const note = (error: unknown): void => void (failure ??= { error });
    const answer = await manager
      .withConnection((connection) => {
        const monitor = postgresMonitor(connection);
        if (query.cursorFn) lendToStream((reason) => monitor.closeStreams(reason));
        return monitor.send(query).catch(note);
      })
      .catch(note);
    if (failure) throw failure.error;
    return answer;
  }

  const nest = (options: NamedTransactionOptions, work: Work): Promise<unknown> =>
    manager.execute({ ...options, propagation: "NESTED" }, (status) => {
      const rollback = async (): Promise<void> => status.setRollbackOnly();
      const result = work(redirected(sql, send, { ...overrides, savepoint, rollback, prepare }));
      return Array.isArray(result) ? Promise.all(result) : result;
    });

  const savepoint = (...args: unknown[]): Promise<unknown> => {
    const work: Work = Array.isArray(args[0]) ? (tx) => Reflect.apply(tx, undefined, args) : (args.at(-1) as Work);
    return nest({ name: "sql.savepoint()" }, work);
  };

  const outsideOnly =
    (name: "reserve" | "largeObject") =>
    (...args: unknown[]): unknown => {
      if (!isInTransaction(manager)) return Reflect.apply(sql[name], sql, args);
      const message = `sql.${name}() would run outside the current transaction. Use manager.withConnection((sql) => ...).`;
      return Promise.reject(new IllegalTransactionStateError(message));
    };

  const overrides = {
    begin: async (...args: unknown[]) =>
      nest({ name: "sql.begin()", ...modesOf(args.length > 1 ? String(args[0]) : "") }, args.at(-1) as Work),
    reserve: outsideOnly("reserve"),
    largeObject: outsideOnly("largeObject"),
    // A context disposes of its beans, and running transactions must be let finish first.
    [Symbol.asyncDispose]: () => manager.close(),
  };
  return redirected(sql, send, overrides) as Sql;
}

function modesOf(modes: string): NamedTransactionOptions {
  const level = /isolation\s+level\s+(serializable|repeatable\s+read|read\s+(?:un)?committed)/i;
  const access = /read\s+(only|write)/i;
  const rest = modes.replace(level, "").replace(access, "").replaceAll(",", "").trim();
  if (rest) throw new TypeError(`sql.begin() takes an isolation level and "read only" here, but not "${rest}".`);
  const isolation = isolationNamed(level.exec(modes)?.[1]!.replace(/\s+/, " ").toLowerCase());
  return { isolation, readOnly: access.exec(modes)?.[1]!.toLowerCase() === "only" };
}

function prepare(): never {
  throw new TypeError("sql.prepare() asks for a two-phase commit, which a managed transaction does not have.");
}
