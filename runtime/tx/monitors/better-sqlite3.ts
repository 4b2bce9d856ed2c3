import type { Database, Statement } from "better-sqlite3";
import { oncePer } from "../../core/maps.js";
import { ConnectionMonitor } from "./monitor.js";
import { transactionControls } from "./transaction-control.js";

export const sqliteMonitor = oncePer((db: Database) => new SqliteMonitor(db));

const endsTransaction = (sql: string): boolean => transactionControls(String(sql), "sqlite").includes("end");

/** SQLite says only whether some transaction is open. So this also reads the text of each statement, for a COMMIT. */
class SqliteMonitor extends ConnectionMonitor {
  readonly running = false;

  constructor(private readonly db: Database) {
    super();
    const { exec, prepare } = db;
    db.exec = (sql) => this.#follow(endsTransaction(sql), () => exec.call(db, sql));
    db.prepare = ((sql: string): Statement => {
      let statement: Statement;
      try {
        statement = prepare.call(db, sql) as Statement;
      } catch (error) {
        this.noteError(error);
        throw error;
      }
      const ends = endsTransaction(sql);
      for (const name of ["run", "get", "all"] as const) {
        const method = statement[name];
        statement[name] = (...values) => this.#follow(ends, () => method.apply(statement, values) as never);
      }
      return statement;
    }) as Database["prepare"];
  }

  /** Also catches up with the database, as a statement that was prepared before the manager existed is not followed. */
  override whenIdle(): undefined {
    this.inTransaction = this.db.inTransaction;
    if (!this.inTransaction && !this.ended) this.noteEnd(this.db.open ? "unknown" : "rolled-back");
    return undefined;
  }

  #follow<T>(ends: boolean, run: () => T): T {
    if (!this.guarding) return run();
    if (ends || (this.db.open && !this.db.inTransaction)) this.noteEnd("unknown");
    try {
      return run();
    } catch (error) {
      this.noteError(error);
      // A full disk, or a conflict clause of ROLLBACK, ends the whole transaction.
      if (!this.db.inTransaction) this.noteEnd("rolled-back");
      throw error;
    }
  }
}
