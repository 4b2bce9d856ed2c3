// Every adapter on every database that it supports, each used through its library's own API.
import { sql as drizzleSql } from "drizzle-orm";
import { drizzle as drizzleMysql } from "drizzle-orm/mysql2";
import { mysqlTable, text as mysqlText } from "drizzle-orm/mysql-core";
import { drizzle as drizzlePg } from "drizzle-orm/node-postgres";
import { pgTable, text as pgText } from "drizzle-orm/pg-core";
import { drizzle as drizzlePglite } from "drizzle-orm/pglite";
import { drizzle as drizzlePostgres } from "drizzle-orm/postgres-js";
import { BetterSQLiteSession } from "drizzle-orm/better-sqlite3/session";
import { BaseSQLiteDatabase, SQLiteSyncDialect, sqliteTable, text as sqliteText } from "drizzle-orm/sqlite-core";
import makeKnex from "knex";
import { sql as kyselySql, Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from "kysely";
import Cursor from "pg-cursor";
import postgresJs from "postgres";
import { DataSource, EntitySchema } from "typeorm";
import { BetterSqlite3TransactionManager } from "weftly/tx/better-sqlite3";
import { DrizzleTransactionManager } from "weftly/tx/drizzle";
import { KnexTransactionManager } from "weftly/tx/knex";
import { KyselyTransactionManager } from "weftly/tx/kysely";
import { Mysql2TransactionManager } from "weftly/tx/mysql2";
import { PgTransactionManager } from "weftly/tx/pg";
import { PgliteTransactionManager } from "weftly/tx/pglite";
import { PostgresTransactionManager } from "weftly/tx/postgres";
import { PrismaTransactionManager } from "weftly/tx/prisma";
import { TypeOrmTransactionManager } from "weftly/tx/typeorm";
import { loadPrisma } from "../support/drivers.js";
import { mysqld } from "../support/databases.js";
import { awaitSocketEnds, mariaDb, pglite, postgres, sqlite, sqliteTables } from "./engines.js";

// An adapter has `connect(db)` → { pool, source }, where `source` is what its manager takes, and `Manager`. `stock`
// turns a source into the library's own client, where the two differ, and `end` closes a source that has no manager.
// These take either client: `insert(client, name)`, `rows(client)`, `sql(client, text)` → rows, and, if the library has
// transactions of its own, `transaction(client, work)`.
const onPool =
  (wrap = (pool) => pool, connect = (db) => db.connect()) =>
  (db) => {
    const pool = connect(db);
    return { pool, source: wrap(pool) };
  };

/** Gives `{ pool, source, manager }`. */
export async function open(adapter, db, options) {
  const connected = await adapter.connect(db);
  return { ...connected, manager: new adapter.Manager(connected.source, { ...adapter.options, ...options }) };
}

const connectPostgresJs = ({ config, size = 3 }) => postgresJs({ ...config, max: size, onnotice() {} });
const borrowedFromPostgresJs = ({ stats }) => stats.leased;
const selectAll = {
  rows(client) {
    return this.sql(client, "SELECT name FROM item");
  },
};

const plainPostgres = (name, engine, Manager) => ({
  name,
  engine,
  Manager,
  connect: onPool(),
  insert: (client, name) => client.query("INSERT INTO item VALUES ($1)", [name]),
  sql: async (client, text) => (await client.query(text)).rows,
  ...selectAll,
});

const kysely = (engine) => ({
  name: "kysely",
  engine,
  Manager: KyselyTransactionManager,
  options: { cursor: Cursor },
  connect: onPool(),
  stock(pool) {
    if (engine === sqlite) return new Kysely({ dialect: new SqliteDialect({ database: pool }) });
    if (engine === mariaDb) return new Kysely({ dialect: new MysqlDialect({ pool: pool.pool }) });
    return new Kysely({ dialect: new PostgresDialect({ pool, cursor: Cursor }) });
  },
  insert: (db, name) => db.insertInto("item").values({ name }).execute(),
  rows: (db) => db.selectFrom("item").selectAll().execute(),
  sql: async (db, text) => (await kyselySql.raw(text).execute(db)).rows,
  transaction: (db, work) => db.withoutPlugins().transaction().execute(work),
});

const drizzle = (engine, item, make, sql, connect) => ({
  name: "drizzle",
  engine,
  item,
  Manager: DrizzleTransactionManager,
  connect: onPool((pool) => make(pool, { schema: { item }, mode: "default" }), connect),
  insert: (db, name) => db.insert(item).values({ name }),
  rows: (db) => (engine === sqlite ? db.select().from(item) : db.query.item.findMany()),
  sql: (db, text) => sql(db, drizzleSql.raw(text)),
  transaction: engine === sqlite ? undefined : (db, work) => db.transaction(work),
});
const pgItem = pgTable("item", { name: pgText() });
const pgRows = async (db, query) => (await db.execute(query)).rows;

// What drizzle() of "drizzle-orm/better-sqlite3" does. That module imports the driver, which is in another package here.
function drizzleSqlite($client) {
  const dialect = new SQLiteSyncDialect();
  return Object.assign(new BaseSQLiteDatabase("sync", dialect, new BetterSQLiteSession($client, dialect)), { $client });
}

export const Item = new EntitySchema({ name: "item", columns: { name: { type: String, primary: true } } });

const typeorm = (engine, optionsFor, poolOf) => ({
  name: "typeorm",
  engine,
  Manager: TypeOrmTransactionManager,
  optionsFor,
  async connect(db) {
    const dataSource = await new DataSource({ ...optionsFor(db), entities: [Item] }).initialize();
    return { pool: poolOf(dataSource.driver), dataSource, source: dataSource };
  },
  stock: (dataSource) => dataSource.manager,
  end: (dataSource) => dataSource.destroy(),
  insert: (manager, name) => manager.getRepository(Item).insert({ name }),
  rows: (manager) => manager.createQueryBuilder(Item, "item").getMany(),
  sql: (manager, text) => manager.query(text),
  transaction: (manager, work) => manager.transaction(work),
});
const server =
  (type) =>
  ({ config: { user, ...config }, size = 3 }) => ({ type, ...config, username: user, poolSize: size });

const knex = (engine, configFor, rowsOf) => ({
  name: "knex",
  engine,
  Manager: KnexTransactionManager,
  connect(db) {
    const source = makeKnex({ log: { warn() {} }, pool: { min: 0, max: db.size ?? 3 }, ...configFor(db) });
    return { pool: source.client.pool, source };
  },
  borrowed: (pool) => pool.numUsed(),
  end: (source) => source.destroy(),
  insert: (db, name) => db("item").insert({ name }),
  rows: (db) => db("item").select(),
  sql: async (db, text) => rowsOf(await db.raw(text)),
  transaction: (db, work) => db.transaction(work),
});

// Knex's own dialect imports the driver, which is in another package here.
function knexSqlite({ Database }) {
  const Stock = makeKnex({ client: "better-sqlite3", useNullAsDefault: true }).client.constructor;
  class Client extends Stock {
    _driver() {
      return Database;
    }
  }
  const afterCreate = (db, done) => done(null, db.exec(sqliteTables));
  return { client: Client, connection: { filename: ":memory:" }, useNullAsDefault: true, pool: { afterCreate } };
}

export const adapters = [
  plainPostgres("pg", postgres, PgTransactionManager),
  plainPostgres("pglite", pglite, PgliteTransactionManager),
  {
    name: "mysql2",
    engine: mariaDb,
    Manager: Mysql2TransactionManager,
    connect: onPool(),
    insert: (client, name) => client.execute("INSERT INTO item VALUES (?)", [name]),
    sql: async (client, text) => (await client.query(text))[0],
    ...selectAll,
  },
  {
    name: "better-sqlite3",
    engine: sqlite,
    Manager: BetterSqlite3TransactionManager,
    connect: onPool(),
    insert: (client, name) => client.prepare("INSERT INTO item VALUES (?)").run(name),
    sql: (client, text) => (text.startsWith("SELECT") ? client.prepare(text).all() : client.exec(text)),
    ...selectAll,
  },
  {
    name: "postgres",
    engine: postgres,
    Manager: PostgresTransactionManager,
    connect: onPool(undefined, connectPostgresJs),
    borrowed: borrowedFromPostgresJs,
    insert: (sql, name) => sql`INSERT INTO item VALUES (${name})`,
    sql: async (sql, text) => [...(await sql.unsafe(text))],
    transaction: (sql, work) => sql.begin(work),
    ...selectAll,
  },
  knex(
    postgres,
    ({ config }) => ({ client: "pg", connection: { ...config } }),
    ({ rows }) => rows,
  ),
  knex(
    mariaDb,
    ({ config }) => ({ client: "mysql2", connection: { ...config } }),
    ([rows]) => rows,
  ),
  knex(sqlite, knexSqlite, (rows) => rows),
  ...[postgres, mariaDb, pglite, sqlite].map(kysely),
  {
    ...drizzle(
      postgres,
      pgItem,
      drizzlePostgres,
      async (db, query) => [...(await db.execute(query))],
      connectPostgresJs,
    ),
    title: "drizzle on postgres.js",
    borrowed: borrowedFromPostgresJs,
  },
  drizzle(postgres, pgItem, drizzlePg, pgRows),
  drizzle(pglite, pgItem, drizzlePglite, pgRows),
  drizzle(
    mariaDb,
    mysqlTable("item", { name: mysqlText() }),
    drizzleMysql,
    async (db, query) => (await db.execute(query))[0],
  ),
  drizzle(sqlite, sqliteTable("item", { name: sqliteText() }), drizzleSqlite, (db, query) => db.run(query)),
  typeorm(postgres, server("postgres"), ({ master }) => master),
  typeorm(mariaDb, server(mysqld ? "mysql" : "mariadb"), ({ pool }) => pool.promise()),
  typeorm(
    sqlite,
    ({ Database }) => ({
      type: "better-sqlite3",
      database: ":memory:",
      driver: Database,
      prepareDatabase: (db) => db.exec(sqliteTables),
    }),
    ({ databaseConnection }) => databaseConnection,
  ),
  {
    name: "prisma",
    engine: postgres,
    needs: loadPrisma,
    Manager: PrismaTransactionManager,
    end: (prisma) => prisma.$disconnect(),
    connect(db) {
      const { PrismaClient, PrismaPg, Pool } = loadPrisma();
      const pool = new Pool({ ...db.config, max: db.size ?? 3 });
      awaitSocketEnds(pool);
      const adapter = new PrismaPg(pool, { disposeExternalPool: true });
      return { pool, source: new PrismaClient({ adapter }) };
    },
    insert: (prisma, name) => prisma.item.create({ data: { name } }),
    rows: (prisma) => prisma.item.findMany(),
    sql: (prisma, text) => prisma.$queryRawUnsafe(text),
    transaction: (prisma, work) => prisma.$transaction(work),
  },
];
