import type { PGliteInterface, Transaction } from "@electric-sql/pglite";
import type { TransactionDriver } from "../driver.js";
import { StatementMonitor } from "../monitors/statements.js";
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
  const monitor = new StatementMonitor();
  const direct = followed(db, monitor);
  return {
    name: "PGlite",
    ...postgresAbilities,
    singleConnection: true,
    acquire: () => ({ queries: direct }),
    async release({ queries }, broken) {
      if (queries !== direct) await held!.end(false);
      else if (broken && !db.closed && monitor.inTransaction) await db.exec("ROLLBACK");
      monitor.inTransaction = false;
    },
    async begin(connection, settings) {
      held = await heldOpen((work) => db.transaction(work));
      connection.queries = followed(held.transaction, monitor);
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
    monitor: () => monitor,
    close: () => (db.closed ? undefined : db.close()),
  };
}

/** A view of the database or of a transaction, whose statements the monitor sees. */
function followed(queries: PgliteQueries, monitor: StatementMonitor): PgliteQueries {
  const textOf: Record<string | symbol, (first: never) => string> = {
    query: String,
    exec: String,
    sql: (strings: readonly string[]) => strings.join("$0"),
    rollback: () => "ROLLBACK",
  };
  return new Proxy(queries, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      if (typeof member !== "function") return member;
      if (!Object.hasOwn(textOf, key)) return member.bind(target);
      return (...args: unknown[]) => monitor.follow(textOf[key]!(args[0] as never), () => member.apply(target, args));
    },
  });
}
