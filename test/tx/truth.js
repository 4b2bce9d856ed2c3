// The outcome that a caller is told must match the rows, however the transaction was ended and whoever hid the error.
import { rejects } from "node:assert/strict";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import Cursor from "pg-cursor";
import QueryStream from "pg-query-stream";
import { detach, TransactionOutcomeUnknownError, UnexpectedRollbackError } from "weftly/tx";
import { open } from "./adapters.js";
import { mariaDb, pglite, postgres, sqlite } from "./engines.js";

const ignore = () => {};
const NESTED = { propagation: "NESTED" };

/** Sends text on the connection that `withConnection` lends, whichever library's it is. */
function sendLent(connection, text) {
  if (connection.unsafe) return connection.unsafe(text);
  if (connection.queries) return connection.queries.exec(text);
  if (connection.client?.$executeRawUnsafe) return connection.client.$executeRawUnsafe(text);
  if (connection.pragma) return connection.exec(text);
  return (connection.promise?.() ?? connection).query(text);
}

const postgresEnds = [
  ["COMMIT AND CHAIN"],
  ["ROLLBACK AND CHAIN"],
  ["/* a /* nested */ comment */ END; BEGIN"],
  ["COMMIT; SELECT 1/0"],
  ["ROLLBACK", "BEGIN"],
];
/** For each database: statements that end the transaction, and leave no trace of that in the last result. */
const hiddenEnds = new Map([
  [postgres, postgresEnds],
  [pglite, postgresEnds],
  [mariaDb, [["BEGIN"], ["COMMIT AND CHAIN"], ["ROLLBACK AND CHAIN"], ["ANALYZE TABLE locks"], ["CALL start_over()"]]],
  [sqlite, [["COMMIT; BEGIN"], ["COMMIT; INSERT INTO item VALUES ('a')"], ["ROLLBACK", "BEGIN"]]],
]);

function everyAdapter({ engine }, test) {
  test("reports doubt however a lent connection ends the transaction", [], async ({ manager, insert, sql }) => {
    for (const statements of hiddenEnds.get(engine)) {
      const told = [];
      const call = manager.execute(async (status) => {
        status.afterCompletion((outcome) => told.push(outcome));
        await insert("a");
        const hide = async (connection) => {
          for (const text of statements) await (async () => sendLent(connection, text))().catch(ignore);
        };
        await manager.withConnection(hide).catch(ignore);
        told.push(
          await insert("later").then(
            () => "written",
            () => "refused",
          ),
        );
      });
      await rejects(call, TransactionOutcomeUnknownError, statements.join());
      expect(told, statements.join()).to.deep.equal(["refused", "unknown"]);
      await sql("DELETE FROM item WHERE name = 'a'");
    }
  });

  test(
    "takes a user's own savepoints, and the words of control in text, for no end",
    ["a", "commit"],
    ({ manager, insert }) =>
      manager.execute(async () => {
        await insert("a");
        await manager.withConnection(async (connection) => {
          await sendLent(connection, "SAVEPOINT own");
          await sendLent(connection, "INSERT INTO item VALUES ('x; rollback')");
          await sendLent(connection, "/* ; COMMIT */ ROLLBACK TO SAVEPOINT own");
        });
        await insert("commit");
      }),
  );

  const survives = engine === mariaDb || engine === sqlite;
  test(
    "tells the truth after an error that a lent connection swallowed",
    survives ? ["a"] : [],
    async ({ manager, insert }) => {
      const told = [];
      const call = manager.execute(async (status) => {
        status.afterCommit(() => told.push("committed"));
        await insert("a");
        await manager.withConnection((lent) =>
          (async () => sendLent(lent, "INSERT INTO item VALUES ('a')"))().catch(ignore),
        );
      });
      await (survives
        ? call
        : rejects(call, (error) => error instanceof UnexpectedRollbackError && Boolean(error.cause)));
      expect(told).to.deep.equal(survives ? ["committed"] : []);
    },
  );

  if (engine.faults.endTransaction) {
    test("notices a rollback by the database whose error was swallowed", [], async ({ manager, insert, db }) => {
      const hide = (lent) => engine.faults.endTransaction(async (text) => sendLent(lent, text), db).catch(ignore);
      await rejects(
        manager.execute(() => insert("a").then(() => manager.withConnection(hide).catch(ignore))),
        UnexpectedRollbackError,
      );
    });
  }
}

function onServers(adapter, test) {
  const { engine, name } = adapter;
  const [take, free, isFree] =
    engine === postgres
      ? ["SELECT pg_advisory_lock(1)::text", "SELECT pg_advisory_unlock(1)", "SELECT pg_advisory_xact_lock(1)"]
      : ["SELECT GET_LOCK('job', 0)", "SELECT RELEASE_LOCK('job')", "SELECT GET_LOCK('job', 60), RELEASE_LOCK('job')"];
  const holdAll = (manager, sql, then) => {
    let [holders, allHeld] = [0, undefined];
    const all = new Promise((resolve) => (allHeld = resolve));
    const hold = () => sql("SELECT 1").then(() => (++holders === engine.connections && allHeld(), all.then(then)));
    return { all, calls: Promise.allSettled(Array.from({ length: engine.connections }, () => manager.execute(hold))) };
  };
  test(
    "calls it starvation when every holder of a connection awaits detached work",
    [],
    async ({ manager, sql, pool }) => {
      const { calls } = holdAll(manager, sql, () => detach(() => sql("SELECT 1")));
      const { reason } = (await calls).find(({ status }) => status === "rejected");
      expect(`${reason.message} ${reason.cause?.message}`).to.include("starvation");
      // Prisma ends a transaction that began too late in the background.
      while (name === "prisma" && engine.borrowed(pool) > 0) await sleep(5);
    },
    { acquireTimeout: 1 },
  );
  test("answers every queued caller when it closes", [], async ({ db }) => {
    const { manager } = await open(adapter, db, { acquireTimeout: 1 });
    const sql = async (text) => adapter.sql(manager.client, text);
    let finish;
    const finished = new Promise((resolve) => (finish = resolve));
    const { all, calls } = holdAll(manager, sql, () => finished);
    await all;
    const queued = Promise.allSettled([sql("SELECT 1"), manager.execute(ignore)]);
    await manager.close();
    await queued;
    finish();
    const failed = (await calls).filter(({ status }) => status === "rejected");
    // mysql2 closes a pool's borrowed connections too.
    if (engine === postgres) expect(failed).to.deep.equal([]);
  });

  // Prisma gives nobody a way to discard a connection.
  if (name === "prisma") return;
  test("discards a connection whose clean-up was refused, at once or later", [], async ({ manager, sql, db }) => {
    const ended = manager.execute(() => sql(take).then(() => sql("COMMIT").finally(() => sql(free))));
    await rejects(ended, TransactionOutcomeUnknownError);
    await db.admin.query(isFree);

    let sibling, resume;
    await manager.execute(async (status) => {
      await sql(take);
      sibling = new Promise((resolve) => (resume = resolve)).then(() => sql(free));
      status.setRollbackOnly();
    });
    resume();
    await rejects(sibling);
    await Promise.all([1, 2, 3].map(() => manager.execute(() => sql("SELECT 1"))));
    await db.admin.query(isFree);
  });

  test(
    "reports doubt when the timeout cuts off a statement that may have committed",
    ["a"],
    async ({ manager, insert }) => {
      const slow = engine === postgres ? "COMMIT; SELECT pg_sleep(60)" : "CREATE TABLE slow AS SELECT SLEEP(60) AS n";
      const work = () => insert("a").then(() => manager.withConnection((lent) => sendLent(lent, slow)));
      await rejects(manager.execute({ timeout: 1 }, work), TransactionOutcomeUnknownError);
    },
  );
}

const byLibrary = {
  pg(test) {
    const numbers = "SELECT generate_series(1, 1000) AS n";
    const openCursor = (client) => client.query(new Cursor(numbers)).read(10);
    test(
      "closes a cursor that a failing call left open, and keeps the transaction around it",
      ["a"],
      async ({ manager, insert }) => {
        const failing = () =>
          manager.withConnection((client) => openCursor(client).then(() => Promise.reject(new RangeError())));
        await rejects(failing(), RangeError);
        await rejects(manager.execute(failing), RangeError);
        await manager.execute(() => rejects(manager.execute(NESTED, failing), RangeError).then(() => insert("a")));
      },
    );
    test(
      "bounds the wait for a cursor that nobody reads",
      ["b"],
      async ({ manager, insert }) => {
        const abandon = () => manager.withConnection(openCursor);
        await rejects(
          manager.execute(() => insert("a").then(abandon)),
          /waited for a stream/,
        );
        const stuck = (client) => openCursor(client).then(() => new Promise(ignore));
        const sibling = () =>
          Promise.all([manager.withConnection(stuck), new Promise((_, no) => setTimeout(no, 20, new RangeError()))]);
        await rejects(manager.execute(sibling), RangeError);
        await Promise.all([abandon(), abandon(), abandon()]);
        // Each of these needs a connection that a cursor had.
        let arrived = 0;
        await new Promise((all) => [1, 2, 3].forEach(() => manager.withConnection(() => ++arrived === 3 && all())));
        await insert("b");
      },
      { acquireTimeout: 0.1 },
    );
    test("lets a stream that withConnection returned be read to its end", ["a"], async ({ manager, insert }) => {
      const count = async () => {
        let rows = 0;
        const stream = await manager.withConnection((client) => client.query(new QueryStream(numbers)));
        await pipeline(stream, async (source) => {
          for await (const row of source) rows = row.n;
        });
        return rows;
      };
      expect([await count(), await manager.execute(() => count().finally(() => insert("a")))]).to.deep.equal([
        1000, 1000,
      ]);
    });
  },

  postgres(test) {
    test(
      "bounds the wait for a cursor that nobody reads, and tells its reader",
      [],
      async ({ manager, client, insert }) => {
        let rows;
        const abandon = async () => {
          await insert("a");
          await (rows = client`SELECT generate_series(1, 1000)`.cursor()[Symbol.asyncIterator]()).next();
        };
        await rejects(manager.execute(abandon), /waited for a stream/);
        await rejects(rows.next(), /The rest of a stream/);
        await rejects(
          manager.execute(() => client.reserve()),
          /withConnection/,
        );
      },
      { acquireTimeout: 0.1 },
    );
  },

  mysql2(test) {
    test("sends no statement of its own after an ordinary one", ["call me"], async ({ manager, sql, insert }) => {
      const questions = async () => Number((await sql("SHOW SESSION STATUS LIKE 'Questions'"))[0].Value);
      await manager.execute(async () => {
        const before = await questions();
        await insert("call me");
        await sql("/* begin */ SELECT 'commit'");
        expect((await questions()) - before).to.equal(3);
      });
    });
    test("does not claim to have rolled back a table that has no transactions", [], async ({ manager, sql }) => {
      await sql("CREATE TABLE IF NOT EXISTS plain (id int) ENGINE = MyISAM");
      const work = () => sql("INSERT INTO plain VALUES (1)").then(() => Promise.reject(new RangeError()));
      await rejects(manager.execute(work), /could not undo all of it/);
    });
    test("closes a stream that a failing call left open", ["a"], async ({ manager, insert }) => {
      const failing = async ({ connection }) => {
        const rows = connection.query("SELECT * FROM locks a, locks b, locks c").stream();
        await rows[Symbol.asyncIterator]().next();
        throw new RangeError();
      };
      await manager.execute(async () => {
        await rejects(
          manager.execute(NESTED, () => manager.withConnection(failing)),
          RangeError,
        );
        await insert("a");
      });
    });
  },
};

/** Declares the tests for one adapter with `test(title, rowsLeft, body, managerOptions?)`. */
export function truthTests(adapter, test) {
  everyAdapter(adapter, test);
  if (adapter.engine.connections > 1) onServers(adapter, test);
  byLibrary[adapter.name]?.(test);
}
