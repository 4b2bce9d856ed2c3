import { Kysely, type KyselyConfig, type PostgresCursorConstructor, type TransactionBuilder } from "kysely";
import { joiningDialect } from "../clients/kysely-dialect.js";
import { isolationNamed } from "../clients/lease.js";
import { recognise } from "../drivers/recognise.js";
import { TransactionManager, type NamedTransactionOptions, type TransactionManagerOptions } from "../manager.js";

/** A manager's options, and those of Kysely. The dialect follows from the database that is given. */
export interface KyselyTransactionManagerOptions extends TransactionManagerOptions, Omit<KyselyConfig, "dialect"> {
  /** The class from `pg-cursor`, for `stream()` on PostgreSQL. */
  cursor?: PostgresCursorConstructor;
}

/** A pg `Pool`, a mysql2 pool, a PGlite database or a better-sqlite3 database. */
export type KyselySource =
  | { readonly totalCount: number }
  | { getConnection: unknown }
  | { execProtocol: unknown }
  | { readonly inTransaction: boolean };

// Kysely hides its pool, and without that a broken connection could be neither noticed nor discarded.
const NEEDS =
  "KyselyTransactionManager makes the Kysely instance itself. Give it a pg Pool, a mysql2 pool, or a PGlite or " +
  "better-sqlite3 database, and use its `client`.";

/** Transactions for Kysely. */
export class KyselyTransactionManager<DB = unknown> extends TransactionManager {
  /** A `Kysely` whose queries join the current transaction, and autocommit outside one. */
  readonly client: Kysely<DB>;

  constructor(source: KyselySource, { plugins, log, cursor, ...options }: KyselyTransactionManagerOptions = {}) {
    const { kind, driver } = recognise(source, NEEDS);
    super(driver, options);
    this.client = this.#nesting(new Kysely({ dialect: joiningDialect(this, kind, cursor), plugins, log }));
  }

  /** Makes `transaction()` a NESTED call, on `db` and on the instances that are derived from it. */
  #nesting(db: Kysely<DB>): Kysely<DB> {
    const builder = (options: NamedTransactionOptions): TransactionBuilder<DB> =>
      ({
        setIsolationLevel: (level: string) => builder({ ...options, isolation: isolationNamed(level) }),
        setAccessMode: (mode: string) => builder({ ...options, readOnly: mode === "read only" }),
        execute: (work: (trx: Kysely<DB>) => unknown) => this.execute(options, () => work(db)),
      }) as unknown as TransactionBuilder<DB>;
    db.transaction = () => builder({ name: "db.transaction()", propagation: "NESTED" });
    for (const name of ["withPlugin", "withoutPlugins", "withSchema", "withTables"] as const) {
      const derive = db[name] as (...args: unknown[]) => Kysely<DB>;
      Object.assign(db, { [name]: (...args: unknown[]) => this.#nesting(derive.apply(db, args)) });
    }
    return db;
  }
}
