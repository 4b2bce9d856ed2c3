import { TransactionRollbackError } from "drizzle-orm/errors";
import { sqliteClient } from "../clients/better-sqlite3.js";
import { isInTransaction, isolationNamed } from "../clients/lease.js";
import { mysql2Client } from "../clients/mysql2.js";
import { pgClient } from "../clients/pg.js";
import { pgliteClient } from "../clients/pglite.js";
import { postgresClient } from "../clients/postgres.js";
import { isPostgresSql, postgresDriver } from "../drivers/postgres.js";
import { recognise, replicaDriver, type DriverKind, type Recognised } from "../drivers/recognise.js";
import { runStatementNow } from "../engine/statements.js";
import { IllegalTransactionStateError } from "../errors.js";
import { engineOf, TransactionManager, withReplicaDrivers, type TransactionManagerOptions } from "../manager.js";

/** The fields of a Drizzle database that its constructor takes, and those that `withReplicas()` adds. */
interface DrizzleInternals {
  readonly constructor: new (...args: unknown[]) => DrizzleInternals;
  readonly $client?: unknown;
  readonly $cache?: unknown;
  readonly $primary?: DrizzleInternals;
  readonly $replicas?: readonly object[];
  readonly resultKind?: unknown;
  readonly dialect: { migrate(migrations: unknown, session: unknown, config: unknown): unknown };
  readonly mode?: unknown;
  readonly session?: { readonly client?: unknown; readonly schema: unknown };
}

interface DrizzleTransactionConfig {
  readonly isolationLevel?: string;
  readonly accessMode?: string;
}

type Kind = DriverKind | "postgres";

const NEEDS =
  "DrizzleTransactionManager needs the result of drizzle() on a pg Pool, postgres.js, a mysql2 pool, PGlite or " +
  "better-sqlite3.";
const VERSIONS = "DrizzleTransactionManager does not know this version of drizzle-orm. It works with 0.36 to 0.45.";

const clients = {
  pg: pgClient,
  postgres: postgresClient,
  pglite: pgliteClient,
  mysql2: mysql2Client,
  "better-sqlite3": sqliteClient,
};

/**
 * Transactions for Drizzle, on a pg `Pool`, postgres.js, a mysql2 pool, PGlite or better-sqlite3. The replicas of a
 * database from `withReplicas()` are the manager's replicas.
 */
export class DrizzleTransactionManager<Database extends object = object> extends TransactionManager {
  /** A copy of the database that was given, whose queries join the current transaction. The original's do not. */
  readonly client: Database;

  constructor(db: Database, options?: TransactionManagerOptions<unknown, object>) {
    const { $primary, $replicas } = db as unknown as DrizzleInternals;
    const replicas = options?.replicas ?? $replicas;
    if ($primary && !replicas) {
      throw new TypeError(
        "In this version of drizzle-orm, withReplicas() hides its replicas. Give them to the manager as well: " +
          "{ replicas: [...] }.",
      );
    }
    const original = $primary ?? (db as unknown as DrizzleInternals);
    const primary = sourceOf(original);
    super(
      primary.driver,
      withReplicaDrivers({ ...options, replicas }, (replica) => replicaDriver(primary, replicaSourceOf(replica))),
    );
    const copy = this.#copyOf(original, primary.kind);
    this.client = ($primary ? Object.assign(copy, { $primary: copy, $replicas: replicas }) : copy) as Database;
  }

  #copyOf(original: DrizzleInternals, kind: Kind): object {
    const { constructor, $client, $cache, resultKind, mode, session } = original;
    const client = clients[kind](this as never, $client as never) as object;
    const joining = Object.assign(Object.create(session!), { client });
    const dialect = Object.assign(Object.create(original.dialect), { migrate: this.#migrator(original, kind) });
    const copy =
      kind === "better-sqlite3"
        ? new constructor(resultKind, dialect, joining, session!.schema)
        : new constructor(dialect, joining, session!.schema, mode);
    if (copy.session !== joining) throw new TypeError(VERSIONS);
    if (kind === "mysql2") Object.defineProperty(client, "connection", { get: refuseIterator });
    // On SQLite, Drizzle's transaction() is synchronous, and the client nests it.
    if (kind !== "better-sqlite3") joining.transaction = this.#nest.bind(this);
    return Object.assign(copy, { $client: client, $cache });
  }

  /** Migrations may commit, as every schema change on MySQL does, so they run in Drizzle's own transaction. */
  #migrator({ dialect, session }: DrizzleInternals, kind: Kind): DrizzleInternals["dialect"]["migrate"] {
    return (migrations, joining, config) => {
      const migrate = (through: unknown): unknown => dialect.migrate(migrations, through, config);
      if (!isInTransaction(this)) {
        return kind === "better-sqlite3" ? runStatementNow(engineOf(this), () => migrate(session)) : migrate(session);
      }
      if (kind !== "mysql2" && kind !== "better-sqlite3") return migrate(joining);
      throw new IllegalTransactionStateError(
        `Drizzle's migrate() on ${kind} would end the managed transaction that it was called in. Call it outside.`,
      );
    };
  }

  /** Stands in for `db.transaction()`, which would send BEGIN on a connection that is not its own. */
  #nest(work: (tx: unknown) => unknown, config: DrizzleTransactionConfig = {}): Promise<unknown> {
    const { isolationLevel, accessMode, ...unsupported } = config;
    const tx = Object.assign(Object.create(this.client), { rollback, setTransaction });
    const options = { isolation: isolationNamed(isolationLevel), readOnly: accessMode === "read only", ...unsupported };
    return this.execute({ ...options, name: "db.transaction()", propagation: "NESTED" }, () => work(tx));
  }
}

function sourceOf({ session, $client }: DrizzleInternals): Recognised<Kind> {
  if (session?.client && !$client) throw new TypeError(VERSIONS);
  if (isPostgresSql($client)) return { kind: "postgres", driver: postgresDriver($client) };
  return recognise(session?.client && $client, NEEDS);
}

/** A bare pool will do, but not a bare postgres.js, as drizzle() changes how that parses values. */
function replicaSourceOf(replica: object): Recognised<Kind> {
  return "session" in replica ? sourceOf(replica as DrizzleInternals) : recognise(replica, NEEDS);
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
