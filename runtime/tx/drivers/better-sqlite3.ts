import type { Database } from "better-sqlite3";
import type { TransactionDriver } from "../driver.js";
import { CannotCreateTransactionError } from "../errors.js";
import { sqliteMonitor } from "../monitors/better-sqlite3.js";

/** Iterators that have not reached their end. While there is one, the library refuses to commit or roll back. */
export const openIterators = new WeakMap<object, Set<Iterator<unknown>>>();

/** The build checks annotations against this too. */
export const sqliteAbilities = {
  isolationLevels: ["SERIALIZABLE"],
  defaultIsolation: "SERIALIZABLE",
  readOnly: true,
} as const;

export function isSqliteDatabase(source: object): source is Database {
  return "pragma" in source && "inTransaction" in source;
}

export function sqliteDriver(db: Database): TransactionDriver<Database> {
  const monitor = sqliteMonitor(db);
  let queryOnly = false;
  const end = (sql: "COMMIT" | "ROLLBACK"): void => {
    if (!db.inTransaction && sql === "ROLLBACK") return;
    for (const iterator of openIterators.get(db) ?? []) iterator.return?.();
    openIterators.delete(db);
    db.exec(sql);
  };
  return {
    name: "better-sqlite3",
    ...sqliteAbilities,
    singleConnection: true,
    acquire() {
      if (!db.inTransaction) return db;
      throw new CannotCreateTransactionError(
        "The SQLite database is in a transaction that this manager did not begin. Give each database one manager, " +
          "and begin transactions only through it.",
      );
    },
    release(_, broken) {
      if (broken) end("ROLLBACK");
      if (queryOnly && db.open) db.pragma("query_only = OFF");
      queryOnly = false;
    },
    begin(_, { readOnly }) {
      queryOnly = readOnly && !db.pragma("query_only", { simple: true });
      if (queryOnly) db.pragma("query_only = ON");
      // Taking the write lock later would fail without waiting if another process had written meanwhile.
      db.exec(readOnly || db.readonly ? "BEGIN" : "BEGIN IMMEDIATE");
    },
    commit: () => (db.inTransaction ? end("COMMIT") : "rolled-back"),
    rollback: () => end("ROLLBACK"),
    savepoint: (_, sql) => db.exec(sql),
    monitor: () => monitor,
    inTransaction: () => db.inTransaction,
    close: () => db.close(),
  };
}
