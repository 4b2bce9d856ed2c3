import type { Database, Statement } from "better-sqlite3";
import { openIterators } from "../drivers/better-sqlite3.js";
import { runStatementNow } from "../engine/statements.js";
import { engineOf, type TransactionManager } from "../manager.js";

/** better-sqlite3's own synchronous methods. Statements join the transaction that is current when they are run. */
export interface BetterSqlite3Client {
  prepare: Database["prepare"];
  exec(source: string): this;
  pragma: Database["pragma"];
  transaction: Database["transaction"];
}

type Call = (...args: never[]) => unknown;

export function sqliteClient(manager: TransactionManager, db: Database): BetterSqlite3Client {
  const engine = engineOf(manager);
  // A synchronous db.transaction() counts as one statement, whatever it runs inside.
  let running = false;
  const guard = <T>(work: () => T): T => {
    if (running) return work();
    running = true;
    try {
      return runStatementNow(engine, work);
    } finally {
      running = false;
    }
  };
  const guarded = (call: Call): Call =>
    function (this: unknown, ...args) {
      return guard(() => call.apply(this, args));
    };

  function* guardedRows(rows: IterableIterator<unknown>): IterableIterator<unknown> {
    try {
      for (let step = guard(() => rows.next()); !step.done; step = guard(() => rows.next())) yield step.value;
    } finally {
      rows.return?.();
      openIterators.get(db)?.delete(rows);
    }
  }

  const prepare = (source: string): Statement => {
    const statement = db.prepare(source);
    const { run, get, all, iterate } = statement;
    return Object.assign(statement, {
      run: guarded(run),
      get: guarded(get),
      all: guarded(all),
      *iterate(...parameters: unknown[]) {
        const rows = guard(() => iterate.apply(statement, parameters));
        openIterators.set(db, (openIterators.get(db) ?? new Set()).add(rows));
        yield* guardedRows(rows);
      },
    });
  };

  const transaction = (work: Call): Call => {
    const native = db.transaction(work);
    const modes = ["default", "deferred", "immediate", "exclusive"] as const;
    return Object.assign(guarded(native), Object.fromEntries(modes.map((mode) => [mode, guarded(native[mode])])));
  };

  return {
    prepare: prepare as Database["prepare"],
    exec(source) {
      guard(() => db.exec(source));
      return this;
    },
    pragma: (source, options) => guard(() => db.pragma(source, options)),
    transaction: transaction as Database["transaction"],
  };
}
