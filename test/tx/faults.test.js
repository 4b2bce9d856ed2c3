import { rejects } from "node:assert/strict";
import { expect } from "chai";
import { detach, TransactionOutcomeUnknownError } from "weftly/tx";
import { orSkip } from "../support/databases.js";
import { build, fixture } from "../support/project.js";
import { startRelay } from "./engines.js";
import { servers } from "./servers.js";

const [TRANSFERS, AT_ONCE, POOL, ACCOUNTS, OPENING] = [10_000, 100, 10, 200, 1000];
const FAULTS = ["after the debit", "beside the credit", "in a savepoint", "at the end"];

/** Statements that end no transaction. The first fails. */
const harmless = ["INSERT INTO mark VALUES (0)", "SELECT 'commit'", "SAVEPOINT own"];

/** Whole numbers below a bound, the same ones on every run. */
function seeded(state) {
  return (bound) => (state = (state * 48271) % 2147483647) % bound;
}

for (const { name, start, connect, otherConnections, openTransactions, kill, controls } of servers) {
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

    it("closes within acquireTimeout, refuses those who wait, and in the end rolls back what never finishes", async () => {
      await admin.sql("CREATE TABLE stuck (id int PRIMARY KEY)");
      const { manager, sql } = connect(server.config, 1, { acquireTimeout: 0.2 });
      const never = () => new Promise(() => {});
      await new Promise(
        (begun) => void manager.execute(() => sql("INSERT INTO stuck VALUES (1)").then(begun).then(never)),
      );
      const queued = [manager.execute(() => {}), sql("SELECT 1")].map((call) => call.catch(({ message }) => message));
      await manager.close();
      for (const message of await Promise.all(queued)) expect(message).to.match(/was closed while this call waited/);
      await admin.sql("INSERT INTO stuck VALUES (1)");
    });

    it("calls it starvation when the holder of the last connection awaits work that needs another", async () => {
      const { manager, sql } = connect(server.config, 1, { acquireTimeout: 0.1 });
      const query = () => sql("SELECT 1");
      await rejects(
        manager.execute(() => detach(query)),
        /starvation.*Do not await work that was detached/,
      );
      await rejects(manager.withConnection(query), /starvation/);
      const { later } = await manager.execute(() => ({ later: detach(query) }));
      await later;
      await manager.close();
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

    it("tells the truth while statements end transactions, errors are swallowed and connections die, at every level", async () => {
      await admin.sql("CREATE TABLE mark (id int PRIMARY KEY)");
      await admin.sql("INSERT INTO mark VALUES (0)");
      const { manager } = db;
      const random = seeded(7);
      const pick = (list) => list[random(list.length)];
      let marks = 0;
      const told = { committed: 0, "rolled-back": 0, unknown: 0 };

      // A plan is made before anything runs, so that the timing cannot change it.
      const planOf = (depth) => Array.from({ length: 1 + random(4) }, () => stepOf(depth));
      const statementOf = () => (random(5) ? { id: ++marks } : { text: pick(random(2) ? harmless : controls) });
      const stepOf = (depth) => {
        const [kind, swallows] = [random(20), random(2) === 0];
        if (kind < 4 && depth < 2)
          return { swallows, propagation: pick(["REQUIRED", "NESTED"]), plan: planOf(depth + 1) };
        if (kind < 8) return { swallows, lent: [1, 2, 3].map(() => ({ ...statementOf(), swallows: random(3) > 0 })) };
        return kind === 8 ? { swallows, throws: true } : { swallows, ...statementOf() };
      };

      /** `written` gets the marks that must be there if the transaction commits, and `sent` all that were tried. */
      async function follow(plan, send, written, sent) {
        for (const { swallows, id, text, lent, propagation, plan: inner, throws } of plan) {
          const step = async () => {
            if (throws) throw new RangeError();
            if (text) return send(text);
            if (lent) return manager.withConnection((one) => follow(lent, (text) => one.query(text), written, sent));
            if (id) return (sent.push(id), await send(`INSERT INTO mark VALUES (${id})`), written.push(id));
            const own = propagation === "NESTED" ? [] : written;
            await manager.execute({ propagation }, () => follow(inner, send, own, sent));
            if (own !== written) written.push(...own);
          };
          await step().catch((error) => (swallows ? undefined : Promise.reject(error)));
        }
      }

      const plans = Array.from({ length: 600 }, () => planOf(0)).entries();
      const runs = [];
      const client = async () => {
        for (const [index, plan] of plans) {
          const others = index % 15 === 0 ? await admin.sql(otherConnections) : [];
          if (others.length > 0) await admin.sql(kill(others[index % others.length].id)).catch(() => {});
          const run = { plan, written: [], sent: [] };
          const work = (status) => {
            status.afterCompletion((outcome) => (run.callback = outcome));
            return follow(plan, db.sql, run.written, run.sent);
          };
          const outcomeOf = (error) => (error instanceof TransactionOutcomeUnknownError ? "unknown" : "rolled-back");
          run.outcome = await manager.execute(work).then(() => "committed", outcomeOf);
          runs.push(run);
        }
      };
      await Promise.all(Array.from({ length: POOL }, client));

      const stored = new Set((await admin.sql("SELECT id FROM mark")).map(({ id }) => id));
      for (const { plan, written, sent, outcome, callback = outcome } of runs) {
        told[outcome]++;
        const there = sent.filter((id) => stored.has(id));
        expect(callback).to.equal(outcome);
        if (outcome === "unknown") continue;
        expect(there, `${outcome}: ${JSON.stringify(plan)}`).to.have.members(outcome === "committed" ? written : []);
      }
      for (const [outcome, count] of Object.entries(told)) expect(count, outcome).to.be.above(40);
      expect(unhandled).to.deep.equal([]);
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
