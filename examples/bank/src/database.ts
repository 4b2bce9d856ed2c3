import { PGlite } from "@electric-sql/pglite";
import pg from "pg";
import { Bean, Component, Configuration, PostConstruct, Transactional } from "weftly";
import { PgTransactionManager } from "weftly/tx/pg";
import { PgliteTransactionManager } from "weftly/tx/pglite";
import type { BankSettings } from "./app.js";

/** Queries join the current transaction, if there is one. */
export interface Database {
  query<Row extends object>(sql: string, values?: unknown[]): Promise<{ rows: Row[] }>;
}

type Transactions = PgTransactionManager | PgliteTransactionManager;

@Configuration()
export class DatabaseConfiguration {
  @Bean({ destroyMethod: "close" })
  transactions({ databaseUrl }: BankSettings): Transactions {
    if (!databaseUrl) return new PgliteTransactionManager(new PGlite());
    return new PgTransactionManager(new pg.Pool({ connectionString: databaseUrl.href }));
  }

  @Bean()
  db(transactions: Transactions): Database {
    return transactions.client;
  }
}

@Component()
export class Schema {
  constructor(private readonly db: Database) {}

  @PostConstruct()
  @Transactional()
  async create(): Promise<void> {
    // Several processes may start at once.
    await this.db.query("SELECT pg_advisory_xact_lock(1)");
    await this.db.query(`CREATE TABLE IF NOT EXISTS accounts (
      id text PRIMARY KEY, owner text NOT NULL, balance integer NOT NULL CHECK (balance >= 0))`);
    await this.db.query(`CREATE TABLE IF NOT EXISTS transfers (
      id serial PRIMARY KEY, "from" text NOT NULL REFERENCES accounts, "to" text NOT NULL REFERENCES accounts,
      amount integer NOT NULL, request text NOT NULL)`);
    await this.db.query(`CREATE TABLE IF NOT EXISTS audit (
      id serial PRIMARY KEY, request text NOT NULL, caller text NOT NULL, action text NOT NULL, outcome text NOT NULL)`);
    await this.db.query(`CREATE TABLE IF NOT EXISTS notifications (
      id uuid PRIMARY KEY, account text NOT NULL, request text NOT NULL)`);
    await this.db.query(`CREATE TABLE IF NOT EXISTS closings (
      tick timestamptz NOT NULL, total bigint NOT NULL, recorded timestamptz NOT NULL DEFAULT now())`);
  }
}
