// Runs pg-boss's SQL on the connections of a transaction manager, whichever library they come from.
import type { TransactionManager } from "../../tx/index.js";
import { runPrepared, type PgConnection, type Result } from "./prepared.js";

type Row = Record<string, unknown>;

/** What pg-boss takes as its `db` option. Text without values may hold several statements. */
export interface Database {
  executeSql(text: string, values?: unknown[]): Promise<Result>;
}

interface PgliteConnection {
  queries: {
    query(text: string, values: unknown[]): Promise<Result>;
    exec(text: string): Promise<Result[]>;
  };
}

interface PostgresJsConnection {
  unsafe(
    text: string,
    values: unknown[],
  ): Promise<Row[] | Row[][]> & { transform?(apply: false): Promise<Row[] | Row[][]> };
}

interface PrismaConnection {
  client: {
    $queryRawUnsafe(text: string, ...values: unknown[]): Promise<Row[]>;
    _engineConfig?: { adapter?: { config?: object; constructor: new (config: object) => PrismaAdapterFactory } };
  };
}

interface PrismaAdapterFactory {
  connect(): Promise<{ underlyingDriver(): PgConnection; dispose(): Promise<void> }>;
}

const has = (value: unknown, member: string): boolean => member in Object(value);
const isPg = (connection: unknown): connection is PgConnection => has(connection, "escapeIdentifier");
const isPglite = (connection: unknown): connection is PgliteConnection => has(Object(connection).queries, "exec");
const isPostgresJs = (connection: unknown): connection is PostgresJsConnection =>
  typeof connection === "function" && has(connection, "unsafe");
const isPrisma = (connection: unknown): connection is PrismaConnection =>
  has(Object(connection).client, "$queryRawUnsafe");

/** A script has a result for each statement. */
const joined = (results: Result | Result[]): Result =>
  Array.isArray(results) ? { rows: results.flatMap(({ rows }) => rows) } : results;

function execute(connection: unknown, text: string, given: unknown[] = [], prepares = false): Promise<Result> {
  const values = given.map((value) => value ?? null);
  if (isPg(connection))
    return prepares && values.length > 0
      ? runPrepared(connection, text, values)
      : connection.query(text, values).then(joined);
  if (isPglite(connection)) {
    const { queries } = connection;
    return values.length > 0 ? queries.query(text, values) : queries.exec(text).then(joined);
  }
  if (isPostgresJs(connection)) {
    const query = connection.unsafe(text, values);
    // The application's transform would rename the columns that pg-boss reads. Version 4 can leave it out.
    return (query.transform?.(false) ?? query).then((rows) => ({ rows: [...rows].flat() }));
  }
  if (isPrisma(connection)) {
    // Prisma cannot read a column of the type interval, and pg-boss 10 returns one with each job.
    const readable = text.replace('expire_in as "expireIn",', "");
    return connection.client.$queryRawUnsafe(readable, ...values).then((rows) => ({ rows }));
  }
  throw new TypeError(
    "PgBossJobQueue needs PostgreSQL or PGlite, but its transaction manager is for another database. " +
      "Events are stored in the publisher's own transaction, so a second database beside it would not help. " +
      "Move to PostgreSQL, or extend JobQueue for your database.",
  );
}

/** Prisma has codes of its own, and gives PostgreSQL's in the message. */
export function isUniqueViolation(error: unknown): boolean {
  const { code, message } = Object(error) as { code?: string; message?: string };
  return code === "23505" || /Code: .?23505/.test(message ?? "");
}

/** A database whose statements join the manager's current transaction, and autocommit outside one. */
export function joiningDatabase(manager: TransactionManager, { prepares = false } = {}): Database {
  return {
    executeSql: (text, values) => manager.withConnection((connection) => execute(connection, text, values, prepares)),
  };
}

/**
 * The database for pg-boss's installation and upkeep. These send scripts, and read types of column, that Prisma's raw
 * queries do not support. So for Prisma it is a small pool with the settings of Prisma's own.
 */
export async function upkeepDatabase(manager: TransactionManager): Promise<Database & { close?(): Promise<void> }> {
  const connection = await manager.withConnection((connection) => ({ prisma: isPrisma(connection) && connection }));
  if (!connection.prisma) return joiningDatabase(manager);
  const factory = connection.prisma.client._engineConfig?.adapter;
  if (!factory?.config) throw new TypeError("With Prisma, PgBossJobQueue needs a client that uses @prisma/adapter-pg.");
  // A pool hides its password from a spread.
  const { password } = factory.config as { password?: unknown };
  const adapter = await new factory.constructor({ ...factory.config, password, max: 2 }).connect();
  return {
    executeSql: (text, values) => adapter.underlyingDriver().query(text, values).then(joined),
    close: () => adapter.dispose(),
  };
}
