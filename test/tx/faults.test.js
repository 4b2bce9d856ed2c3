import { expect } from "chai";
import { TransactionOutcomeUnknownError } from "weftly/tx";
import { orSkip } from "../support/databases.js";
import { build, fixture } from "../support/project.js";
import { startRelay } from "./engines.js";
import { servers } from "./servers.js";

const [TRANSFERS, AT_ONCE, POOL, ACCOUNTS, OPENING] = [10_000, 100, 10, 200, 1000];
const FAULTS = ["after the debit", "beside the credit", "in a savepoint", "at the end"];

/** Whole numbers below a bound, the same ones on every run. */
function seeded(state) {
  return (bound) => (state = (state * 48271) % 2147483647) % bound;
}

for (const { name, start, connect, otherConnections, openTransactions, kill } of servers) {
  describe(`money under faults on ${name}`, () => {
    let server, db, admin;
    const unhandled = [];
    const note = (error) => unhandled.push(error);
    before(async function () {
      server = await orSkip(this, start);
      [db, admin] = [connect(server.config, POOL), connect(server.config, 1)];
      process.on("unhandledRejection", note).on("uncaughtExceptionMonitor", note);
    });
    after(async () => {
      process.off("unhandledRejection", note).off("uncaughtExceptionMonitor", note);
      await Promise.all([db?.manager.close(), admin?.manager.close()]);
      await server?.stop();
    });

    it("lets running transactions, waiting ones and their callers' next queries finish before it closes", async () => {
      await admin.sql("CREATE TABLE closing (id int)");
      const { manager, sql } = connect(server.config, 2);
      const insert = (id) => sql(`INSERT INTO closing VALUES (${id})`);
      const calls = [1, 2, 3].map((id) => manager.execute(() => insert(id)).then(() => insert(-id)));
      await Promise.all([...calls, manager.close()]);
      expect(await admin.sql("SELECT id FROM closing")).to.have.length(6);
    });

    it("ends a transaction with a timeout when the network falls silent, and goes on with a new connection", async () => {
      const silentAt = async (word, work) => {
        const relay = await startRelay(server.config, word);
        const { manager, sql } = connect({ ...server.config, port: relay.port }, 1);
        try {
          await sql("SELECT 1");
          const error = await manager.execute({ timeout: 1 }, work).catch((error) => error);
          return [error.name, await sql("SELECT 2 AS n")];
        } finally {
          await manager.close();
          relay.stop();
        }
      };
      const ends = [silentAt("COMMIT", () => {}), silentAt("ROLLBACK", () => Promise.reject(new RangeError()))];
      expect(await Promise.all(ends)).to.deep.equal([
        ["TransactionOutcomeUnknownError", [{ n: 2 }]],
        ["RangeError", [{ n: 2 }]],
      ]);
    });

    it("loses nothing in 10,000 transfers while bodies throw and the server ends connections", async () => {
      await admin.sql("CREATE TABLE account (id int PRIMARY KEY, balance int)");
      await admin.sql("CREATE TABLE transfer (id int PRIMARY KEY, source int, target int, amount int)");
      await admin.sql(
        `INSERT INTO account VALUES ${Array.from({ length: ACCOUNTS }, (_, id) => `(${id}, ${OPENING})`)}`,
      );
      const app = await build(fixture("transactions/ledger")).load();
      const ledger = await app.start(db.manager, { run: db.sql });

      const random = seeded(1);
      const transfers = Array.from({ length: TRANSFERS }, (_, id) => ({
        id,
        from: random(ACCOUNTS),
        to: random(ACCOUNTS),
        amount: 1 + random(100),
        fails: FAULTS[random(20)],
      }));
      const endOneConnection = async () => {
        const others = await admin.sql(otherConnections);
        // It may have gone by itself meanwhile.
        if (others.length > 0) await admin.sql(kill(others[random(others.length)].id)).catch(() => {});
      };
      const reports = { done: [], declined: [], lost: [], unknown: [] };
      const kindOf = (error) =>
        error instanceof TransactionOutcomeUnknownError
          ? "unknown"
          : error instanceof app.Declined
            ? "declined"
            : "lost";
      const queue = transfers.values();
      const client = async () => {
        for (const transfer of queue) {
          if (transfer.id % 50 === 25) await endOneConnection();
          reports[await ledger.transfer(transfer).then(() => "done", kindOf)].push(transfer.id);
        }
      };
      await Promise.all(Array.from({ length: AT_ONCE }, client));

      const rows = await admin.sql("SELECT * FROM transfer");
      const stored = new Set(rows.map(({ id }) => id));
      expect(
        reports.done.filter((id) => !stored.has(id)),
        "done, but missing",
      ).to.deep.equal([]);
      expect(
        [...reports.declined, ...reports.lost].filter((id) => stored.has(id)),
        "rolled back, but there",
      ).to.deep.equal([]);
      const expected = Array(ACCOUNTS).fill(OPENING);
      for (const { source, target, amount } of rows) {
        expected[source] -= amount;
        expected[target] += amount;
      }
      const balances = (await admin.sql("SELECT balance FROM account ORDER BY id")).map(({ balance }) => balance);
      expect(balances.reduce((sum, balance) => sum + balance)).to.equal(ACCOUNTS * OPENING);
      expect(balances).to.deep.equal(expected);

      expect(reports.done.length).to.be.above(8000);
      expect(reports.declined.length).to.be.above(1000);
      expect(reports.lost.length, "transfers whose connection was ended").to.be.above(50);
      // A connection that is being replaced counts as borrowed until it is open.
      await Promise.allSettled(Array.from({ length: POOL }, () => db.sql("SELECT 1")));
      expect(db.borrowed()).to.equal(0);
      expect(await admin.sql(openTransactions)).to.deep.equal([]);
      expect(unhandled).to.deep.equal([]);
    });
  });
}
