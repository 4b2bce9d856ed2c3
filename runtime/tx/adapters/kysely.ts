import { Kysely, type KyselyConfig, type PostgresCursorConstructor, type TransactionBuilder } from "kysely";
import { joiningDialect } from "../clients/kysely-dialect.js";
import { isInTransaction, isolationNamed } from "../clients/lease.js";
import { recognise, replicaDriver } from "../drivers/recognise.js";
import {
  TransactionManager,
  withReplicaDrivers,
  type NamedTransactionOptions,
  type TransactionManagerOptions,
} from "../manager.js";

/** A manager's options, and those of Kysely. The dialect follows from the database that is given. */
export interface KyselyTransactionManagerOptions
  extends TransactionManagerOptions<unknown, KyselySource>, Omit<KyselyConfig, "dialect"> {
  /** The class from `pg-cursor`, for `stream()` on PostgreSQL. */
  cursor?: PostgresCursorConstructor;
}

/** A pg `Pool`, a mysql2 pool, a PGlite database or a better-sqlite3 database. */
export type KyselySource =
  | { readonly totalCount: number }
  | { getConnection: unknown }
  | { execProtocol: unknown }
  | { readonly inTransaction: boolean };

type Methods = Record<string, (...args: unknown[]) => unknown>;

// Kysely hides its pool, and without that a broken connection could be neither noticed nor discarded.
const NEEDS =
  "KyselyTransactionManager makes the Kysely instance itself. Give it a pg Pool, a mysql2 pool, or a PGlite or " +
  "better-sqlite3 database, and use its `client`.";

/** Transactions for Kysely. */
export class KyselyTransactionManager<DB = unknown> extends TransactionManager {
  /** A `Kysely` whose queries join the current transaction, and autocommit outside one. */
  readonly client: Kysely<DB>;

  constructor(source: KyselySource, { plugins, log, cursor, ...options }: KyselyTransactionManagerOptions = {}) {
    const primary = recognise(source, NEEDS);
    super(
      primary.driver,
      withReplicaDrivers(options, (replica) => replicaDriver(primary, recognise(replica, NEEDS))),
    );
    this.client = this.#nesting(new Kysely({ dialect: joiningDialect(this, primary.kind, cursor), plugins, log }));
  }

  /** Makes `transaction()` a NESTED call, on `db` and on the instances that are derived from it. */
  #nesting(db: Kysely<DB>, isTransaction = false): Kysely<DB> {
    const stock = Kysely.prototype as unknown as Methods;
    // Whichever methods derive an instance in this version of Kysely.
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(stock))) {
      if (typeof value !== "function" || name === "constructor") continue;
      (db as unknown as Methods)[name] = (...args) => {
        const result = value.apply(db, args);
        return result instanceof Kysely ? this.#nesting(result, isTransaction) : result;
      };
    }
    const trx = (): Kysely<DB> => this.#nesting((stock.$extendTables ?? stock.withTables)!.call(db) as never, true);
    const builder = (options: NamedTransactionOptions): TransactionBuilder<DB> =>
      ({
        setIsolationLevel: (level: string) => builder({ ...options, isolation: isolationNamed(level) }),
        setAccessMode: (mode: string) => builder({ ...options, readOnly: mode === "read only" }),
        execute: (work: (trx: Kysely<DB>) => unknown) => this.execute(options, () => work(trx())),
      }) as unknown as TransactionBuilder<DB>;
    db.transaction = () => builder({ name: "db.transaction()", propagation: "NESTED" });
    const { connection } = db;
    // A transaction already keeps all its statements on one connection.
    const joined = { execute: async (work: (db: Kysely<DB>) => unknown) => work(db) };
    db.connection = () => (isInTransaction(this) ? (joined as never) : connection());
    return Object.defineProperty(db, "isTransaction", { value: isTransaction, configurable: true });
  }
}
