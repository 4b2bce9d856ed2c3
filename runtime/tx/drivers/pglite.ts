import type { PGliteInterface, Transaction } from "@electric-sql/pglite";
import type { TransactionDriver } from "../driver.js";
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

const ROLL_BACK = Symbol("roll back");

// Going through db.transaction() holds PGlite's own lock, so code that uses the database directly waits for the
// transaction instead of landing in it.
export function pgliteDriver(db: PgliteDatabase): TransactionDriver<PgliteConnection> {
  let end: ((commit: boolean) => Promise<void>) | undefined;
  const finish = async (commit: boolean): Promise<void> => {
    const ending = end?.(commit);
    end = undefined;
    await ending;
  };
  const isOpen = (): boolean | undefined => (db as { isInTransaction?(): boolean }).isInTransaction?.();
  return {
    name: "PGlite",
    ...postgresAbilities,
    singleConnection: true,
    acquire: () => ({ queries: db }),
    async release(_, broken) {
      if (!broken) return;
      if (end) await finish(false);
      else if (!db.closed && isOpen()) await db.exec("ROLLBACK");
    },
    async begin(connection, settings) {
      connection.queries = await new Promise<Transaction>((begun, failed) => {
        const ended = db.transaction(
          (transaction) =>
            new Promise<void>((commit, rollBack) => {
              end = (keep) => {
                if (keep) commit();
                else rollBack(ROLL_BACK);
                return ended.catch((error) => (error === ROLL_BACK ? undefined : Promise.reject(error)));
              };
              begun(transaction);
            }),
        );
        ended.catch(failed);
      });
      const modes = transactionModes(settings);
      if (modes) await connection.queries.exec(`SET TRANSACTION${modes}`);
    },
    async commit({ queries }, afterError) {
      // Not every version of PGlite notices when COMMIT is answered with ROLLBACK.
      const usable = !afterError || (await queries.exec("SELECT 1").then(Boolean, () => false));
      await finish(usable);
      return usable ? undefined : "rolled-back";
    },
    rollback: () => finish(false),
    savepoint: ({ queries }, sql) => queries.exec(sql),
    inTransaction: isOpen,
    close: () => (db.closed ? undefined : db.close()),
  };
}
