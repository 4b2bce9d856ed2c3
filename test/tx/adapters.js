// Every adapter on every database that it supports, each used through its library's own API.
import { sql as drizzleSql } from "drizzle-orm";
import { drizzle as drizzleMysql } from "drizzle-orm/mysql2";
import { mysqlTable, text as mysqlText } from "drizzle-orm/mysql-core";
import { drizzle as drizzlePg } from "drizzle-orm/node-postgres";
import { pgTable, text as pgText } from "drizzle-orm/pg-core";
import { drizzle as drizzlePglite } from "drizzle-orm/pglite";
import { BetterSQLiteSession } from "drizzle-orm/better-sqlite3/session";
import { BaseSQLiteDatabase, SQLiteSyncDialect, sqliteTable, text as sqliteText } from "drizzle-orm/sqlite-core";
import { sql as kyselySql } from "kysely";
import { DataSource, EntitySchema } from "typeorm";
import { BetterSqlite3TransactionManager } from "weftly/tx/better-sqlite3";
import { DrizzleTransactionManager } from "weftly/tx/drizzle";
import { KyselyTransactionManager } from "weftly/tx/kysely";
import { Mysql2TransactionManager } from "weftly/tx/mysql2";
import { PgTransactionManager } from "weftly/tx/pg";
import { PgliteTransactionManager } from "weftly/tx/pglite";
import { PrismaTransactionManager } from "weftly/tx/prisma";
import { TypeOrmTransactionManager } from "weftly/tx/typeorm";
import { loadPrisma } from "../support/drivers.js";
import { mysqld } from "../support/databases.js";
import { mariaDb, pglite, postgres, sqlite, sqliteTables } from "./engines.js";

// An adapter has `open(db, options)` → { manager, pool }, and these, which take the manager's client:
// `insert(client, name)`, `rows(client)`, `sql(client, text)` → rows, and, if the library has transactions of its own,
// `transaction(client, work)`.
const onPool = (make) => (db, options) => {
  const pool = db.connect();
  return { pool, manager: make(pool, options) };
};
const selectAll = {
  rows(client) {
    return this.sql(client, "SELECT name FROM item");
  },
};

const plainPostgres = (name, engine, Manager) => ({
  name,
  engine,
  open: onPool((pool, options) => new Manager(pool, options)),
  insert: (client, name) => client.query("INSERT INTO item VALUES ($1)", [name]),
  sql: async (client, text) => (await client.query(text)).rows,
  ...selectAll,
});

const kysely = (engine) => ({
  name: "kysely",
  engine,
  open: onPool((pool, options) => new KyselyTransactionManager(pool, options)),
  insert: (db, name) => db.insertInto("item").values({ name }).execute(),
  rows: (db) => db.selectFrom("item").selectAll().execute(),
  sql: async (db, text) => (await kyselySql.raw(text).execute(db)).rows,
  transaction: (db, work) => db.withoutPlugins().transaction().execute(work),
});

const drizzle = (engine, item, make, sql) => ({
  name: "drizzle",
  engine,
  open: onPool(
    (pool, options) => new DrizzleTransactionManager(make(pool, { schema: { item }, mode: "default" }), options),
  ),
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
  async open(db, options) {
    const dataSource = await new DataSource({ ...optionsFor(db), entities: [Item] }).initialize();
    return { pool: poolOf(dataSource.driver), dataSource, manager: new TypeOrmTransactionManager(dataSource, options) };
  },
  insert: (manager, name) => manager.getRepository(Item).insert({ name }),
  rows: (manager) => manager.createQueryBuilder(Item, "item").getMany(),
  sql: (manager, text) => manager.query(text),
  transaction: (manager, work) => manager.transaction(work),
});
const server =
  (type) =>
  ({ config: { user, ...config } }) => ({ type, ...config, username: user, poolSize: 3 });

export const adapters = [
  plainPostgres("pg", postgres, PgTransactionManager),
  plainPostgres("pglite", pglite, PgliteTransactionManager),
  {
    name: "mysql2",
    engine: mariaDb,
    open: onPool((pool, options) => new Mysql2TransactionManager(pool, options)),
    insert: (client, name) => client.execute("INSERT INTO item VALUES (?)", [name]),
    sql: async (client, text) => (await client.query(text))[0],
    ...selectAll,
  },
  {
    name: "better-sqlite3",
    engine: sqlite,
    open: onPool((db, options) => new BetterSqlite3TransactionManager(db, options)),
    insert: (client, name) => client.prepare("INSERT INTO item VALUES (?)").run(name),
    sql: (client, text) => (text.startsWith("SELECT") ? client.prepare(text).all() : client.exec(text)),
    ...selectAll,
  },
  ...[postgres, mariaDb, pglite, sqlite].map(kysely),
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
    open(db, options) {
      const { PrismaClient, PrismaPg, Pool } = loadPrisma();
      const pool = new Pool({ ...db.config, max: postgres.connections });
      const adapter = new PrismaPg(pool, { disposeExternalPool: true });
      return { pool, manager: new PrismaTransactionManager(new PrismaClient({ adapter }), options) };
    },
    insert: (prisma, name) => prisma.item.create({ data: { name } }),
    rows: (prisma) => prisma.item.findMany(),
    sql: (prisma, text) => prisma.$queryRawUnsafe(text),
    transaction: (prisma, work) => prisma.$transaction(work),
  },
];
