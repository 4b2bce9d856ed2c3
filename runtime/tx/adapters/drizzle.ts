import { TransactionRollbackError } from "drizzle-orm/errors";
import { sqliteClient } from "../clients/better-sqlite3.js";
import { isolationNamed } from "../clients/lease.js";
import { mysql2Client } from "../clients/mysql2.js";
import { pgClient } from "../clients/pg.js";
import { pgliteClient } from "../clients/pglite.js";
import { recognise } from "../drivers/recognise.js";
import { TransactionManager, type TransactionManagerOptions } from "../manager.js";

/** The fields of a Drizzle database that its constructor takes. */
interface DrizzleInternals {
  readonly constructor: new (...args: unknown[]) => object;
  readonly $client?: unknown;
  readonly $cache?: unknown;
  readonly resultKind?: unknown;
  readonly dialect: unknown;
  readonly mode?: unknown;
  readonly session?: { readonly client?: unknown; readonly schema: unknown };
}

interface DrizzleTransactionConfig {
  readonly isolationLevel?: string;
  readonly accessMode?: string;
}

const NEEDS =
  "DrizzleTransactionManager needs the result of drizzle() on a pg Pool, a mysql2 pool, PGlite or better-sqlite3.";

const clients = { pg: pgClient, pglite: pgliteClient, mysql2: mysql2Client, "better-sqlite3": sqliteClient };

/** Transactions for Drizzle, on a pg `Pool`, a mysql2 pool, PGlite or better-sqlite3. */
export class DrizzleTransactionManager<Database extends object = object> extends TransactionManager {
  /** A copy of the database that was given, whose queries join the current transaction. The original's do not. */
  readonly client: Database;

  constructor(db: Database, options?: TransactionManagerOptions) {
    const { constructor, $client, $cache, resultKind, dialect, mode, session } = db as unknown as DrizzleInternals;
    const { kind, driver } = recognise(session?.client && $client, NEEDS);
    super(driver, options);
    const client = clients[kind](this as never, $client as never);
    const joining = Object.assign(Object.create(session!), { client });
    const copy =
      kind === "better-sqlite3"
        ? new constructor(resultKind, dialect, joining, session!.schema)
        : new constructor(dialect, joining, session!.schema, mode);
    if ((copy as DrizzleInternals).session !== joining) {
      throw new TypeError("DrizzleTransactionManager does not know this version of drizzle-orm. It works with 0.45.");
    }
    this.client = Object.assign(copy, { $client: client, $cache }) as Database;
    if (kind === "mysql2") Object.defineProperty(client, "connection", { get: refuseIterator });
    // On SQLite, Drizzle's transaction() is synchronous, and the client nests it.
    if (kind !== "better-sqlite3") joining.transaction = this.#nest.bind(this);
  }

  /** Stands in for `db.transaction()`, which would send BEGIN on a connection that is not its own. */
  #nest(work: (tx: unknown) => unknown, config: DrizzleTransactionConfig = {}): Promise<unknown> {
    const { isolationLevel, accessMode, ...unsupported } = config;
    const tx = Object.assign(Object.create(this.client), { rollback, setTransaction });
    const options = { isolation: isolationNamed(isolationLevel), readOnly: accessMode === "read only", ...unsupported };
    return this.execute({ ...options, name: "db.transaction()", propagation: "NESTED" }, () => work(tx));
  }
}

function refuseIterator(): never {
  throw new TypeError("iterator() needs a connection to itself: use manager.withConnection((connection) => ...).");
}

function setTransaction(): never {
  throw new TypeError("A managed transaction cannot change its options. Pass them as transaction()'s second argument.");
}

function rollback(): never {
  throw new TransactionRollbackError();
}
