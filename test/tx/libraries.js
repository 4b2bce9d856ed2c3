// What each library offers beyond the contract must work in a transaction too, or be refused clearly.
import { rejects, throws } from "node:assert/strict";
import { expect } from "chai";
import { TransactionRollbackError } from "drizzle-orm";
import * as kysely from "kysely";
import {
  currentTransaction,
  detach,
  isConcurrencyFailure,
  TransactionOutcomeUnknownError,
  TransactionTimedOutError,
} from "weftly/tx";
import { loadPrisma } from "../support/drivers.js";
import { Item } from "./adapters.js";
import { mariaDb, pglite, postgres, sqlite } from "./engines.js";

const { Migrator } = kysely.Migrator ? kysely : await import("kysely/migration");

const rolledBack = (manager, work) =>
  manager.execute(async (status) => {
    status.setRollbackOnly();
    await work();
  });
const says = (pattern) => (error) => pattern.test(`${error.message} ${error.cause?.message}`);

function everyLibrary({ name, engine, transaction }, test) {
  if (transaction) {
    test(
      "makes the library's own transaction() a NESTED call",
      ["outer", "kept", "alone"],
      async ({ manager, client, insert }) => {
        const failing = (name) =>
          transaction(client, (tx) => insert(name, tx).then(() => Promise.reject(new Error("no"))));
        await manager.execute(async () => {
          await insert("outer");
          await rejects(failing("undone"), /no/);
          await transaction(client, (tx) => insert("kept", tx));
        });
        await rolledBack(manager, () => transaction(client, (tx) => insert("undone with its caller", tx)));
        await rejects(failing("undone alone"), /no/);
        await transaction(client, () => manager.execute({ propagation: "MANDATORY" }, () => insert("alone")));
      },
    );
  }
  test(
    "notices a COMMIT sent by hand, and lets nothing autocommit after it",
    ["a"],
    async ({ manager, sql, insert }) => {
      const call = manager.execute(async () => {
        await insert("a");
        await rejects(sql("COMMIT"));
        await insert("b");
      });
      await rejects(call, TransactionOutcomeUnknownError);
    },
  );
  if (name !== "typeorm" && name !== "kysely") {
    test("refuses a BEGIN sent by hand on a shared connection", ["a"], async ({ sql, insert }) => {
      await rejects(sql("BEGIN"), says(/in place of BEGIN/));
      await insert("a");
    });
  }
  if (engine === mariaDb) {
    test(
      "says that a schema change, even a failed one, has committed the work before it",
      ["a"],
      async ({ manager, sql, insert }) => {
        await rejects(
          manager.execute(() => insert("a").then(() => sql("DROP TABLE missing"))),
          TransactionOutcomeUnknownError,
        );
      },
    );
    test("recognises a deadlock", [], async ({ manager, sql, db }) => {
      await rejects(
        manager.execute(() => mariaDb.faults.endTransaction(sql, db)),
        isConcurrencyFailure,
      );
    });
  }
  if (engine === postgres) {
    test(
      "recognises a serialisation failure, at a statement and at the commit",
      ["b", "c"],
      async ({ manager, sql, insert, db }) => {
        const serializable = (work) => manager.execute({ isolation: "SERIALIZABLE" }, work);
        await insert("a");
        const lostUpdate = serializable(async () => {
          await sql("SELECT name FROM item");
          await db.admin.query("UPDATE item SET name = 'b'");
          await sql("DELETE FROM item");
        });
        await rejects(lostUpdate, isConcurrencyFailure);
        let returned = false;
        const writeSkew = serializable(async () => {
          await sql("SELECT name FROM item");
          await insert("skewed");
          await db.admin.query(
            "BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT * FROM item; INSERT INTO item VALUES ('c'); COMMIT",
          );
          returned = true;
        });
        await rejects(
          writeSkew,
          (error) => isConcurrencyFailure(error) && !(error instanceof TransactionOutcomeUnknownError),
        );
        expect(returned).to.equal(true);
        await rejects(insert("b"), (error) => !isConcurrencyFailure(error));
      },
    );
  }
}

/** `open` gives a stream of the rows of `item`. */
function streams(test, open) {
  test("streams the transaction's own rows", [], async ({ manager, client, insert }) => {
    await rolledBack(manager, async () => {
      await insert("a");
      const rows = [];
      for await (const row of await open(client)) rows.push(...Object.values(row));
      expect(rows).to.deep.equal(["a"]);
      await insert("b");
    });
  });
  test(
    "does not wait for ever for a stream that nobody reads",
    ["a", "b"],
    async ({ manager, client, insert }) => {
      await insert("a").then(() => insert("b"));
      const queriesInLoop = async () => {
        for await (const row of await open(client)) await insert(JSON.stringify(row));
      };
      await rejects(manager.execute(queriesInLoop), /waited for a stream/);
      let rows;
      const abandon = async () => {
        await insert("undone");
        await (rows = (await open(client))[Symbol.asyncIterator]()).next();
      };
      await rejects(manager.execute(abandon), /waited for a stream/);
      await manager.execute(() =>
        rejects(
          manager.execute({ propagation: "NESTED" }, () => abandon().then(() => Promise.reject(new RangeError()))),
          RangeError,
        ),
      );
      await rejects(rows.next(), /The rest of a stream came after the savepoint/);
    },
    { acquireTimeout: 0.05 },
  );
}

const byLibrary = {
  pg(test) {
    test("takes query objects and callbacks, and points cursors to withConnection", [], async ({ manager, client }) => {
      await rolledBack(manager, async () => {
        await client.query({ text: "INSERT INTO item VALUES ($1)", values: ["a"] });
        await new Promise((resolve) =>
          client.query("INSERT INTO item VALUES ($1)", ["b"], () =>
            client.query("INSERT INTO item VALUES ('c')", resolve),
          ),
        );
        expect((await manager.withConnection((raw) => raw.query("SELECT * FROM item"))).rowCount).to.equal(3);
      });
      throws(() => client.query({ submit() {} }), /withConnection/);
    });
  },

  mysql2(test) {
    test(
      "refuses a lent connection's own transaction, inside a managed one only",
      ["b"],
      async ({ manager, insert }) => {
        const legacy = (name) =>
          manager.withConnection(async (connection) => {
            await connection.beginTransaction();
            await connection.query("INSERT INTO item VALUES (?)", [name]);
            await connection.commit();
          });
        await rejects(
          manager.execute(() => insert("a").then(() => legacy("inside"))),
          /inside a managed transaction/,
        );
        await legacy("b");
      },
    );
    test(
      "frees the locks of a statement that timed out while the whole pool waits for them",
      [],
      async ({ manager, sql }) => {
        const lock = () => sql("UPDATE locks SET n = n + 1 WHERE id = 2");
        const rivals = [];
        const slow = manager.execute({ timeout: 0.3 }, async () => {
          await lock();
          for (let n = 0; n < 4; n++) rivals.push(detach(() => manager.execute({ timeout: 20 }, lock)));
          await sql("SELECT BENCHMARK(1e12, SHA2('a', 256))");
        });
        await rejects(slow, TransactionTimedOutError);
        await Promise.all(rivals);
      },
    );
  },

  pglite(test) {
    test(
      "joins with sql and exec, and makes direct use of the database wait",
      ["direct"],
      async ({ manager, client, pool }) => {
        let direct;
        await rolledBack(manager, async () => {
          direct = pool.query("INSERT INTO item VALUES ('direct')");
          await client.sql`INSERT INTO item VALUES (${"a"})`;
          await client.exec("INSERT INTO item VALUES ('b'); INSERT INTO item VALUES ('c')");
        });
        await direct;
      },
    );
  },

  "better-sqlite3"(test) {
    test("checks a statement when it runs, not when it is prepared", ["b"], async ({ manager, client }) => {
      const insert = client.prepare("INSERT INTO item VALUES (?)");
      await rolledBack(manager, () => insert.run("a"));
      const late = await manager.execute(() => ({ write: new Promise(setImmediate).then(() => insert.run("late")) }));
      await rejects(late.write, /came after the transaction/);
      insert.run("b");
      expect(client.prepare("SELECT name FROM item").pluck().get()).to.equal("b");
    });
    test(
      "nests db.transaction(), and commits though an iterator was left open",
      ["a", "b", "d"],
      async ({ manager, client }) => {
        const insertAll = client.transaction((names) =>
          names.forEach((name) => client.prepare("INSERT INTO item VALUES (?)").run(name)),
        );
        insertAll.immediate(["a", "b"]);
        await manager.execute(() => {
          throws(() => insertAll(["c", "a"]), /UNIQUE/);
          insertAll(["d"]);
          expect([...client.prepare("SELECT name FROM item").pluck().iterate()]).to.have.length(3);
          client.prepare("SELECT name FROM item").iterate().next();
        });
      },
    );
    test("leaves a transaction alone that it did not begin", ["a"], async ({ manager, pool }) => {
      pool.exec("BEGIN; INSERT INTO item VALUES ('a')");
      await rejects(
        manager.execute(() => {}),
        /did not begin/,
      );
      pool.exec("COMMIT");
    });
  },

  kysely(test, engine) {
    test("reports affected rows", ["b"], async ({ client, insert }) => {
      await insert("a");
      expect((await client.updateTable("item").set({ name: "b" }).executeTakeFirst()).numUpdatedRows).to.equal(1n);
    });
    if (kysely.Kysely.prototype.startTransaction)
      test("allows startTransaction() outside a transaction only", ["b"], async ({ manager, client, insert }) => {
        for (const [name, end] of [
          ["a", "rollback"],
          ["b", "commit"],
        ]) {
          const trx = await client.startTransaction().execute();
          await insert(name, trx);
          await trx[end]().execute();
        }
        await rejects(
          manager.execute(() => client.startTransaction().execute()),
          /inside a managed transaction/,
        );
      });
    test("runs Kysely's migrator", ["migrated"], async ({ client, insert }) => {
      const migrations = { first: { up: (db) => insert("migrated", db) } };
      const { error } = await new Migrator({
        db: client,
        provider: { getMigrations: async () => migrations },
      }).migrateToLatest();
      expect(error).to.equal(undefined);
    });
    if (engine === pglite) return;
    streams(test, (client) => client.selectFrom("item").selectAll().stream(1));
  },

  knex(test) {
    test(
      "joins in derived instances, and keeps its migrator out of a transaction",
      [],
      async ({ manager, client, insert }) => {
        await rolledBack(manager, async () => {
          await insert("a", client.withUserParams({}));
          await client.batchInsert("item", [{ name: "b" }]);
          const trx = await client.transaction();
          await insert("c", trx).then(() => trx.commit());
          throws(() => client.migrate, /outside a managed transaction/);
        });
      },
    );
  },

  drizzle(test, engine) {
    if (engine === sqlite) {
      test("nests its synchronous transaction()", ["b"], async ({ manager, client }) => {
        await rolledBack(manager, () => client.transaction((tx) => tx.run("INSERT INTO item VALUES ('a')")));
        client.transaction((tx) => tx.run("INSERT INTO item VALUES ('b')"));
      });
      return;
    }
    test("takes the options and the rollback() of its transaction()", [], async ({ client, insert }) => {
      await rejects(
        client.transaction((tx) => insert("a", tx).then(() => tx.rollback())),
        TransactionRollbackError,
      );
      const status = await client.transaction(async () => currentTransaction(), {
        isolationLevel: "repeatable read",
        accessMode: "read only",
      });
      await rejects(
        client.transaction((tx) => tx.setTransaction({})),
        /second argument/,
      );
      expect([status.isolation, status.readOnly]).to.deep.equal(["REPEATABLE_READ", true]);
      await rejects(
        client.transaction(async () => {}, { deferrable: true }),
        /'deferrable' is not an option/,
      );
    });
  },

  typeorm(test, engine) {
    test(
      "joins with save(), and with repositories and builders made earlier",
      ["d"],
      async ({ manager, dataSource }) => {
        const items = dataSource.getRepository(Item);
        const builder = dataSource.createQueryBuilder().insert().into(Item).values({ name: "c" });
        await rolledBack(manager, async () => {
          await items.save([{ name: "a" }, { name: "b" }]);
          await builder.execute();
          expect(await items.find(engine === sqlite ? {} : { lock: { mode: "pessimistic_write" } })).to.have.length(3);
          await rejects(dataSource.createQueryRunner().startTransaction(), /inside a managed transaction/);
        });
        await items.save({ name: "d" });
        await rejects(manager.execute({ propagation: "SUPPORTS" }, () => items.save([{ name: "e" }, { name: "e" }])));
      },
    );
    test(
      "keeps save() whole on an entity manager that has outlived its transaction",
      [],
      async ({ manager, client }) => {
        const save = (tx) => rejects(tx.save(Item, [{ name: "a" }, { name: "a" }], { chunk: 1 }));
        await save(await client.transaction(async (tx) => tx));
        if (engine === sqlite) return;
        await client.transaction((tx) => detach(() => save(tx)));
        await client.transaction((tx) => manager.execute({ propagation: "NOT_SUPPORTED" }, () => save(tx)));
      },
    );
    test("gives back the connection of a runner wherever that is used", [], async ({ manager, dataSource }) => {
      const runner = await manager.execute({ propagation: "SUPPORTS" }, () => dataSource.createQueryRunner());
      await manager.execute(() => runner.query("SELECT 1"));
      await runner.release();
      await (engine === sqlite ? runner.query("SELECT 1") : rejects(runner.query("SELECT 1"), /already released/));
    });
    test("tells subscribers of the commit and the rollback", ["a"], async ({ manager, dataSource, insert }) => {
      const seen = [];
      const events = [
        "beforeTransactionCommit",
        "afterTransactionCommit",
        "beforeTransactionRollback",
        "afterTransactionRollback",
      ];
      dataSource.subscribers.push(Object.fromEntries(events.map((event) => [event, () => void seen.push(event)])));
      await manager.execute(() => insert("a"));
      await rolledBack(manager, () => insert("b"));
      expect(seen).to.deep.equal(events);
    });
    test("runs TypeORM's migrations", ["migrated"], async ({ dataSource, insert }) => {
      dataSource.migrations.push({ name: "First1700000000000", up: ({ manager }) => insert("migrated", manager) });
      expect(await dataSource.runMigrations()).to.have.length(1);
    });
    if (engine === sqlite) return;
    streams(test, (client) => client.createQueryBuilder(Item, "item").stream());
  },

  prisma(test) {
    test(
      "joins with nested writes, the fluent API, raw queries and batches",
      ["d", "e"],
      async ({ manager, client }) => {
        const create = (name) => client.item.create({ data: { name } });
        await rolledBack(manager, async () => {
          await client.item.create({ data: { name: "a", notes: { create: { text: "note" } } } });
          expect(await client.item.findUnique({ where: { name: "a" } }).notes()).to.deep.equal([
            { text: "note", itemName: "a" },
          ]);
          await client.$executeRaw`INSERT INTO item VALUES (${"b"})`;
          expect(await client.item.count()).to.equal(2);
        });
        await rejects(client.$transaction([create("c"), create("c")]), { code: "P2002" });
        expect(await client.$transaction([create("d"), create("e")])).to.deep.equal([{ name: "d" }, { name: "e" }]);
        await rejects(client.$transaction([create("f"), Promise.resolve()]), /only queries of the manager's client/);
        throws(() => client.$extends({}), /Extend the client first/);
      },
    );
    test("refuses a pool that Prisma's adapter would ignore", [], async ({ manager, pool }) => {
      const { PrismaClient, PrismaPg } = loadPrisma();
      // It fails `instanceof` as one from another copy of pg does, and its own settings name the test's server.
      const foreign = { ...pool.options, totalCount: 0, connect() {} };
      const client = new PrismaClient({ adapter: new PrismaPg(foreign) });
      for (const each of [client, client.$extends({})])
        throws(() => new manager.constructor(each), /another copy of pg/);
    });
    test("notices an error that an extension swallows", [], async ({ manager, source }) => {
      const create = ({ args, query }) => query(args).catch(() => null);
      const other = new manager.constructor(source.$extends({ query: { item: { create } } }));
      const add = () => other.client.item.create({ data: { name: "a" } });
      await rejects(
        other.execute(() => add().then(add)),
        { name: "UnexpectedRollbackError" },
      );
    });
    test("joins with the methods of an extension", [], async ({ manager, pool }) => {
      const { PrismaClient, PrismaPg, Prisma } = loadPrisma();
      const extended = new PrismaClient({ adapter: new PrismaPg(pool) }).$extends({
        model: {
          item: {
            add(name) {
              return Prisma.getExtensionContext(this).create({ data: { name } });
            },
          },
        },
        client: {
          addTwo() {
            return this.item.add("b").then(() => this.item.add("c"));
          },
        },
      });
      const other = new manager.constructor(extended);
      await rolledBack(other, async () => {
        await other.client.item.add("a");
        await other.client.addTwo();
        expect(await other.client.item.count()).to.equal(3);
      });
    });
  },
};

/** Declares the tests for one adapter with `test(title, rowsLeft, body, managerOptions?)`. */
export function libraryTests(adapter, test) {
  everyLibrary(adapter, test);
  byLibrary[adapter.name]?.(test, adapter.engine);
}
