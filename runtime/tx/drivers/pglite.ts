import type { PGliteInterface, Transaction } from "@electric-sql/pglite";
import type { TransactionDriver } from "../driver.js";
import { heldOpen, type HeldTransaction } from "./held-open.js";
import { postgresAbilities, transactionModes } from "./postgres-sql.js";

/** What PGlite's database and its transactions have in common. */
export type PgliteQueries = Pick<Transaction, "query" | "sql" | "exec">;

/** A turn at the database. */
export interface PgliteConnection {
  /** The open transaction, or the database itself. */
  queries: PgliteQueries;
}

/** The parts of a `PGlite` or `PGliteWorker` that a manager uses. */
export type PgliteDatabase = Pick<PGliteInterface, "query" | "sql" | "exec" | "transaction" | "close" | "closed">;

export function isPglite(source: object): source is PgliteDatabase {
  return "execProtocol" in source;
}

// Going through db.transaction() holds PGlite's own lock, so code that uses the database directly waits for the
// transaction instead of landing in it.
export function pgliteDriver(db: PgliteDatabase): TransactionDriver<PgliteConnection> {
  let held: HeldTransaction<Transaction> | undefined;
  const isOpen = (): boolean | undefined => (db as { isInTransaction?(): boolean }).isInTransaction?.();
  return {
    name: "PGlite",
    ...postgresAbilities,
    singleConnection: true,
    acquire: () => ({ queries: db }),
    async release({ queries }, broken) {
      if (queries !== db) await held!.end(false);
      else if (broken && !db.closed && isOpen()) await db.exec("ROLLBACK");
    },
    async begin(connection, settings) {
      held = await heldOpen((work) => db.transaction(work));
      connection.queries = held.transaction;
      const modes = transactionModes(settings);
      if (modes) await connection.queries.exec(`SET TRANSACTION${modes}`);
    },
    async commit({ queries }, afterError) {
      // Not every version of PGlite notices when COMMIT is answered with ROLLBACK.
      const usable = !afterError || (await queries.exec("SELECT 1").then(Boolean, () => false));
      await held!.end(usable);
      return usable ? undefined : "rolled-back";
    },
    rollback: () => held!.end(false),
    savepoint: ({ queries }, sql) => queries.exec(sql),
    // Between our turns, an open transaction may be that of code which uses the database directly.
    inTransaction: ({ queries }, result) => (queries !== db || [result].flat().some(begins) ? isOpen() : false),
    close: () => (db.closed ? undefined : db.close()),
  };
}

function begins(result: unknown): boolean {
  return /^(BEGIN|START)/.test((result as { command?: string } | undefined)?.command ?? "");
}
