// What the users of each library write. A scenario runs on the stock client and on ours, and what it returns, what it
// throws and the rows that it leaves must be the same. With `refused`, ours must instead say so before anything runs.
import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { setImmediate as nextTurn } from "node:timers/promises";
import { eq, sql as drizzleSql } from "drizzle-orm";
import * as kysely from "kysely";
import { loadPrisma } from "../support/drivers.js";
import { temporaryFolder, writeFiles } from "../support/project.js";
import { Item } from "./adapters.js";
import { mariaDb, pglite, postgres, sqlite } from "./engines.js";

const { Migrator } = kysely.Migrator ? kysely : await import("kysely/migration");

const fail = () => Promise.reject(new RangeError("planned"));
const outcome = (work) => Promise.resolve(work).then(() => "resolved", messageOf);
export const messageOf = (error) => String(error.code ?? error.message);

async function collect(rows) {
  const all = [];
  for await (const row of rows) all.push(row);
  return all;
}

function everyLibrary({ insert, transaction, engine }, scenario) {
  scenario("autocommits, and gives the library's own error", async (db) => {
    await insert(db, "a");
    await insert(db, "a");
  });
  if (!transaction) return;
  scenario("commits its own transaction, and gives the result", (db) =>
    transaction(db, async (tx) => (await insert(tx, "a"), 42)),
  );
  scenario("rolls its own transaction back after a throw or an SQL error", async (db) => [
    await outcome(transaction(db, async (tx) => (await insert(tx, "a"), fail()))),
    await outcome(transaction(db, async (tx) => (await insert(tx, "b"), await insert(tx, "b")))),
  ]);
  if (engine.connections === 1) return;
  scenario("keeps its own concurrent transactions apart", (db) =>
    Promise.all(
      ["a", "b", "c", "d"].map((name) =>
        outcome(transaction(db, async (tx) => (await insert(tx, name), await nextTurn(), name < "c" || fail()))),
      ),
    ),
  );
}

/** `nest(tx, work)` is the library's way to make a savepoint. */
function savepoints({ insert, transaction }, scenario, nest = transaction) {
  scenario("nests transactions as savepoints", (db) =>
    transaction(db, async (tx) => {
      await insert(tx, "outer");
      const undone = await outcome(nest(tx, async (inner) => (await insert(inner, "x"), insert(inner, "outer"))));
      await nest(tx, async (inner) => insert(inner, "kept"));
      return undone;
    }),
  );
}

const byLibrary = {
  pg(_, scenario) {
    scenario("takes named statements, row modes, scripts and callbacks", async (db) => [
      (await db.query({ name: "add", text: "INSERT INTO item VALUES ($1) RETURNING *", values: ["a"] })).rows,
      (await db.query({ text: "SELECT name FROM item", rowMode: "array" })).rows,
      (await db.query("BEGIN; INSERT INTO item VALUES ('b'); COMMIT")).map(({ command }) => command),
      await new Promise((resolve) => db.query("SELECT 1/0", (error) => resolve(error.code))),
    ]);
  },

  mysql2(_, scenario) {
    scenario("takes options, placeholders and procedures", async (db) => {
      await db.query("DROP PROCEDURE IF EXISTS add_item");
      await db.query(
        "CREATE PROCEDURE add_item(n text) BEGIN START TRANSACTION; INSERT INTO item VALUES (n); COMMIT; END",
      );
      await db.execute("CALL add_item(?)", ["a"]);
      await db.query({ sql: "INSERT INTO item VALUES (:name)", namedPlaceholders: true }, { name: "b" });
      return (await db.query({ sql: "SELECT name FROM item ORDER BY 1", rowsAsArray: true }))[0];
    });
  },

  postgres(adapter, scenario) {
    savepoints(adapter, scenario, (tx, work) => tx.savepoint(work));
    const both = (title, body) => {
      scenario(title, body);
      scenario(`${title}, in begin()`, (sql) => sql.begin(body));
    };
    both("builds queries from fragments and helpers", async (sql) => {
      await sql`INSERT INTO item ${sql([{ name: "a" }, { name: "b" }])}`;
      const rows = await sql`SELECT ${sql("name")} FROM item WHERE name IN ${sql(["a", "b"])} ${sql`ORDER BY 1 DESC`}`;
      const values = await sql`SELECT ${sql.json({ n: 1 })}::jsonb`.values();
      return [[...rows], rows.count, [...values], (await sql`SELECT name FROM item`.describe()).columns.length];
    });
    both("runs files, batches and scripts", async (sql) => {
      const file = path.join(temporaryFolder(), "add.sql");
      fs.writeFileSync(file, "INSERT INTO item VALUES ($1)");
      await sql.file(file, ["a"]);
      await sql.batch?.([sql`INSERT INTO item VALUES ('b')`, sql`INSERT INTO item VALUES ('c')`]);
      await sql.notify("channel", "text");
      return (await sql`SELECT 1; SELECT 2`.simple()).length;
    });
    both("reads cursors to the end and halfway", async (sql) => {
      const numbers = () => sql`SELECT n FROM generate_series(1, 5) n`;
      const seen = (await collect(numbers().cursor(2))).map((rows) => rows.length);
      for await (const [row] of numbers().cursor()) if (seen.push(row.n) > 4) break;
      await numbers().cursor(3, (rows) => void seen.push(rows.length));
      await numbers().forEach(({ n }) => seen.push(n));
      return seen;
    });
    both("copies in and out", async (sql) => {
      await pipeline(["a\nb\n"], await sql`COPY item FROM STDIN`.writable());
      return (await collect(await sql`COPY item TO STDOUT`.readable())).join("");
    });
    scenario("takes the modes of begin(), and an array of queries", async (sql) => [
      await outcome(sql.begin("read only", (tx) => tx`INSERT INTO item VALUES ('a')`)),
      await sql.begin("isolation level repeatable read", async (tx) => [...(await tx`SHOW transaction_isolation`)]),
      (await sql.begin((tx) => [tx`INSERT INTO item VALUES ('b')`, tx`INSERT INTO item VALUES ('c')`])).length,
    ]);
    scenario("cancels a query", async (sql) => {
      await sql`SELECT 1`;
      const query = sql`SELECT pg_sleep(30)`.execute();
      setTimeout(() => query.cancel(), 50);
      await query;
    });
    scenario("reserves a connection", async (sql) => {
      const reserved = await sql.reserve();
      await reserved`INSERT INTO item VALUES ('a')`;
      reserved.release();
    });
    scenario("prepares a two-phase commit", (sql) => sql.begin((tx) => tx.prepare("one")), { refused: /two-phase/ });
  },

  knex(adapter, scenario) {
    const { insert, engine } = adapter;
    savepoints(adapter, scenario);
    scenario("commits and rolls back by hand", async (db) => {
      const [kept, provider] = [await db.transaction(), db.transactionProvider()];
      await insert(db, "a").transacting(kept);
      await kept.commit();
      await insert(await provider(), "b");
      await (await provider()).rollback();
      const byCallback = db.transaction((trx) => void insert(trx, "c").then(() => trx.commit("result")));
      const rejected = outcome(
        db.transaction((trx) => void insert(trx, "d").then(() => trx.rollback(new Error("no")))),
      );
      return [kept.isCompleted(), kept.isTransaction, await byCallback, await rejected];
    });
    scenario("inserts a batch whole or not at all", async (db) => {
      await db.batchInsert("item", [{ name: "a" }, { name: "b" }], 1);
      await db.batchInsert("item", [{ name: "c" }, { name: "a" }], 1);
    });
    scenario("keeps user parameters and query events", async (db) => {
      const [derived, seen] = [db.withUserParams({ tenant: 1 }), []];
      derived.on("query", ({ method }) => method && seen.push(method));
      await insert(derived, "a");
      await outcome(derived.transaction(async (trx) => (seen.push(trx.userParams), await insert(trx, "b"), fail())));
      return seen;
    });
    scenario("streams rows, and goes on", async (db) => {
      await insert(db, "a");
      const inside = await db.transaction(async (trx) => [await collect(trx("item").stream()), await trx("item")]);
      return [inside, await collect(db("item").stream())];
    });
    scenario("alters tables and runs migrations", async (db) => {
      const up = async (knex) => {
        await knex.schema.createTable("migrated", (table) => (table.integer("id"), table.integer("old")));
        await insert(knex, "a");
      };
      const migration = { up, down: (knex) => knex.schema.dropTable("migrated") };
      const migrationSource = {
        getMigrations: async () => ["one"],
        getMigrationName: String,
        getMigration: () => migration,
      };
      const applied = await db.migrate.latest({ migrationSource });
      await db.schema.alterTable("migrated", (table) => table.dropColumn("old"));
      const columns = Object.keys(await db("migrated").columnInfo());
      return [applied, columns, await db.migrate.rollback({ migrationSource })];
    });
    if (engine === sqlite) return;
    scenario("cancels a query at its timeout", (db) =>
      db.raw(engine === postgres ? "SELECT pg_sleep(30)" : "SELECT SLEEP(30)").timeout(50, { cancel: true }),
    );
    scenario("takes the options of transaction()", (db) =>
      db.transaction((trx) => insert(trx, "a"), { readOnly: true }),
    );
  },

  kysely({ insert, transaction, engine }, scenario) {
    scenario("knows a transaction from the database, in every derived instance", async (db) => {
      const names = ["withTables", "$extendTables", "$pickTables", "$omitTables", "withoutPlugins"];
      const seen = [db.isTransaction];
      for (const name of names.filter((name) => db[name])) {
        const work = async (trx) => (
          seen.push(trx.isTransaction, trx[name]().isTransaction),
          await insert(trx, name),
          fail()
        );
        await outcome(db[name]().transaction().execute(work));
      }
      return seen;
    });
    scenario("keeps one connection, with a transaction on it", (db) =>
      db.connection().execute(async (one) => {
        await insert(one, "a");
        await transaction(one, async (trx) => (await insert(trx, "b"), fail()));
      }),
    );
    scenario("controls a transaction and its savepoints by hand", async (db) => {
      if (!db.startTransaction) return;
      const trx = await (await db.startTransaction().execute()).savepoint("one").execute();
      await insert(trx, "a");
      await trx.rollbackToSavepoint("one").execute();
      await insert(trx, "b");
      await trx.commit().execute();
    });
    scenario("migrates up and down", async (db) => {
      const up = async (db) => {
        await db.schema.createTable("migrated").addColumn("id", "integer").execute();
        await insert(db, "a");
      };
      const first = { up, down: (db) => db.schema.dropTable("migrated").execute() };
      const names = { migrationTableName: "steps", migrationLockTableName: "steps_lock" };
      const migrator = new Migrator({ db, ...names, provider: { getMigrations: async () => ({ first }) } });
      return [await migrator.migrateToLatest(), await migrator.migrateDown()];
    });
    scenario("lets a reader run beside a transaction", async (db) => {
      const writer = transaction(db, async (trx) => (await insert(trx, "a"), await nextTurn(), insert(trx, "b")));
      await nextTurn();
      return (await Promise.all([db.selectFrom("item").selectAll().execute(), writer]))[0].length % 2;
    });
    if (engine === pglite) return;
    scenario("streams rows, and stops halfway", async (db) => {
      await insert(db, "a").then(() => insert(db, "b"));
      const rows = (db) => db.selectFrom("item").selectAll().orderBy("name").stream(1);
      return transaction(db, async (trx) => {
        for await (const row of rows(trx)) if (row) break;
        return collect(rows(trx));
      });
    });
    if (engine === sqlite || !kysely.Kysely.prototype.$extendTables) return;
    scenario("cancels a query when its signal aborts", async (db) => {
      await insert(db, "a");
      const options = { signal: AbortSignal.timeout(100), inflightQueryAbortStrategy: "cancel query" };
      await kysely.sql.raw(engine === postgres ? "SELECT pg_sleep(30)" : "SELECT SLEEP(30)").execute(db, options);
    });
  },

  drizzle(adapter, scenario) {
    const { item, engine, insert } = adapter;
    scenario("runs prepared statements", async (db) => {
      await db
        .insert(item)
        .values({ name: drizzleSql.placeholder("name") })
        .prepare("add")
        .execute({ name: "a" });
      return [await db.select().from(item).where(eq(item.name, "a")), await db.$count(item)];
    });
    scenario("runs migrations that change the schema, once", async (db) => {
      const folder = temporaryFolder();
      const statements = ["CREATE TABLE migrated (id int)", "INSERT INTO item VALUES ('a')", "DROP TABLE migrated"];
      writeFiles(folder, {
        "meta/_journal.json": JSON.stringify({ entries: [{ idx: 0, when: 1, tag: "first", breakpoints: true }] }),
        "first.sql": statements.join(";\n--> statement-breakpoint\n"),
      });
      const module = { [mariaDb.name]: "mysql2", [sqlite.name]: "better-sqlite3" }[engine.name] ?? "node-postgres";
      const { migrate } = await import(`drizzle-orm/${module}/migrator`);
      const config = { migrationsFolder: folder, migrationsTable: path.basename(folder).replace(/\W/g, "") };
      await migrate(db, config);
      await migrate(db, config);
    });
    if (engine === sqlite) return;
    savepoints(adapter, scenario);
    scenario("rolls back with tx.rollback()", (db) =>
      db.transaction((tx) => insert(tx, "a").then(() => tx.rollback())),
    );
    scenario("sets the options of a running transaction", (db) => db.transaction((tx) => tx.setTransaction({})), {
      refused: /second argument/,
    });
  },

  typeorm(adapter, scenario) {
    const { insert, engine } = adapter;
    const sourceOf = (manager) => manager.dataSource ?? manager.connection;
    savepoints(adapter, scenario);
    scenario("takes every form of transaction()", async (db) => {
      const dataSource = sourceOf(db);
      const work = (name) => async (tx) => (await insert(tx, name), fail());
      return [
        await outcome(dataSource.transaction(work("a"))),
        await outcome(dataSource.transaction("SERIALIZABLE", work("b"))),
        await outcome(dataSource.createEntityManager().transaction(work("c"))),
        await outcome(dataSource.transaction("SERIALIZABLE")),
      ];
    });
    scenario("saves a list whole or not at all", (db) => db.save(Item, [{ name: "a" }, { name: "a" }], { chunk: 1 }));
    scenario("controls a query runner by hand", async (db) => {
      const runner = sourceOf(db).createQueryRunner();
      await runner.connect();
      await runner.startTransaction();
      await insert(runner.manager, "a");
      await outcome(runner.manager.transaction(async (tx) => (await insert(tx, "b"), fail())));
      await runner.commitTransaction();
      await runner.release();
    });
    scenario("tells subscribers of each transaction and savepoint", async (db) => {
      const seen = [];
      const events = ["Start", "Commit", "Rollback"].flatMap((end) => [
        `beforeTransaction${end}`,
        `afterTransaction${end}`,
      ]);
      const note = (name) => (event) => void seen.push(`${name} ${event.queryRunner.isTransactionActive}`);
      sourceOf(db).subscribers.push(Object.fromEntries([...events, "afterInsert"].map((name) => [name, note(name)])));
      await db.transaction(async (tx) => {
        await outcome(tx.transaction(async (inner) => (await inner.save(Item, { name: "a" }), fail())));
        await tx.transaction((inner) => inner.save(Item, { name: "b" }));
      });
      await outcome(db.transaction(fail));
      await db.save(Item, { name: "c" });
      return seen;
    });
    scenario("lets subscribers write, during a query and after the commit", async (db) => {
      const once = (write) => (event) => (write.done ? undefined : ((write.done = true), write(event)));
      sourceOf(db).subscribers.push({
        afterTransactionStart: once(({ queryRunner }) => insert(queryRunner.manager, "started")),
        afterQuery: once(({ queryRunner }) => queryRunner.query("SELECT 1")),
        afterTransactionCommit: once(({ manager }) => manager.save(Item, { name: "audit" })),
      });
      await db.transaction((tx) => tx.save(Item, { name: "a" }));
    });
    scenario("lets a listener use another repository during save()", async (db) => {
      sourceOf(db).subscribers.push({ beforeInsert: () => db.getRepository(Item).count() });
      return db.save(Item, { name: "a" });
    });
    scenario("goes on after a runner that was not released", async (db) => {
      const runner = sourceOf(db).createQueryRunner();
      await runner.query("SELECT 1");
      await insert(db, "a");
      await runner.release();
    });
    scenario("migrates up and down", async (db) => {
      const up = (runner) => runner.query("CREATE TABLE migrated (id int)").then(() => insert(runner.manager, "a"));
      const dataSource = sourceOf(db);
      await db.query("DROP TABLE IF EXISTS migrations");
      dataSource.migrations.push({
        name: "Up1700000000001",
        up,
        down: (runner) => runner.query("DROP TABLE migrated"),
      });
      const { length } = await dataSource.runMigrations();
      await dataSource.undoLastMigration();
      return length;
    });
    if (engine === sqlite) return;
    scenario("locks and streams rows in a transaction", async (db) => {
      await insert(db, "a");
      const query = (manager) => manager.createQueryBuilder(Item, "item");
      const read = async (tx) => [
        await query(tx).setLock("pessimistic_write").getMany(),
        await collect(await query(tx).stream()),
      ];
      return [await db.transaction(read), await outcome(read(db))];
    });
  },

  prisma({ insert }, scenario) {
    scenario("runs a batch whole or not at all", async (db) => [
      await db.$transaction([insert(db, "a"), db.$executeRaw`INSERT INTO item VALUES (${"b"})`, db.item.count()]),
      await outcome(db.$transaction([insert(db, "c"), insert(db, "a")])),
    ]);
    scenario("takes the isolation level of $transaction()", (db) =>
      db.$transaction((tx) => tx.$queryRaw`SHOW transaction_isolation`, { isolationLevel: "RepeatableRead" }),
    );
    scenario("goes on after a record that is not found", (db) =>
      db.$transaction(async (tx) => [await outcome(tx.item.delete({ where: { name: "x" } })), await insert(tx, "a")]),
    );
    const context = (self) => loadPrisma().Prisma.getExtensionContext(self);
    const extend = (prisma) =>
      prisma
        .$extends({
          query: { item: { create: ({ args, query }) => query({ data: { name: `${args.data.name}!` } }) } },
          result: { item: { size: { needs: { name: true }, compute: ({ name }) => name.length } } },
        })
        .$extends({
          model: {
            $allModels: {
              viaThis(name) {
                return context(this).create({ data: { name } });
              },
              viaParent(name) {
                return insert(context(this).$parent, name);
              },
            },
          },
          client: {
            viaGrandparent(name) {
              return insert(context(this).$parent.$parent, name);
            },
            viaRaw(name) {
              return context(this).$parent.$executeRaw`INSERT INTO item VALUES (${name})`;
            },
          },
        });
    const work = async (db, tag) => [
      (await db.item.viaThis(`${tag}1`)).size,
      (await db.item.viaParent(`${tag}2`)).size,
      (await db.viaGrandparent(`${tag}3`)).size,
      await db.viaRaw(`${tag}4`),
    ];
    scenario(
      "runs every kind of extension, and their parents, in the transaction",
      async (db) => [
        await db.$transaction((tx) => work(tx, "kept")),
        await outcome(db.$transaction((tx) => work(tx, "undone").then(fail))),
        await work(db, "alone"),
      ],
      { extend },
    );
    scenario("extends the client again", (db) => insert(db.$extends({}), "a"), { refused: /Extend the client first/ });
  },
};

/** Declares an adapter's scenarios with `scenario(title, (client) => result, { refused?, extend? }?)`. */
export function scenariosOf(adapter, scenario) {
  everyLibrary(adapter, scenario);
  byLibrary[adapter.name]?.(adapter, scenario);
}
