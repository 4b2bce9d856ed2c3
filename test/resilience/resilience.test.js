import { once } from "node:events";
import { setImmediate as tick, setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import pg from "pg";
import * as resilience from "../../dist/runtime/resilience/index.js";
import { createTestContext } from "../../dist/runtime/testing/index.js";
import { PgTransactionManager } from "../../dist/runtime/tx/adapters/pg.js";
import { currentTransaction, detach, TransactionManager } from "../../dist/runtime/tx/index.js";
import { orSkip, startPostgres } from "../support/databases.js";
import { build, fixture } from "../support/project.js";

const { CircuitOpenError, ConcurrencyLimitError, currentSignal, TimeoutError } = resilience;
const failureOf = (promise) =>
  promise.then(
    () => expect.fail("It did not fail."),
    (error) => error,
  );
const never = () => new Promise(() => {});
const fail = () => Promise.reject(new Error("down"));
const aborted = () => once(currentSignal(), "abort");

function latch() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, wait: () => opened };
}

describe("weftly/resilience", () => {
  let app, context, partner, transactions, log, onCommit;
  before(async () => (app = await build(fixture("resilience")).load()));

  async function start(options) {
    const own = (log = []);
    onCommit = undefined;
    transactions = new TransactionManager({
      begin: () => void own.push("begin"),
      commit: async () => (await onCommit?.(), void own.push("commit")),
      rollback: () => void own.push("rollback"),
    });
    context = await createTestContext(app.App, { beans: { transactions }, ...options });
    partner = context.getBean(app.Partner);
  }
  beforeEach(() => start());

  describe("@Timeout", () => {
    it("passes on the result or the error of a call that ends in time, and never aborts its signal", async () => {
      const signal = await partner.timed(currentSignal);
      expect((await failureOf(partner.timed(fail))).message).to.equal("down");
      await sleep(300);
      expect([signal.aborted, currentSignal().aborted]).to.deep.equal([false, false]);
    });

    it("fails a call that never ends, and aborts its signal with the same error", async () => {
      let signal;
      const error = await failureOf(partner.timed(() => ((signal = currentSignal()), never())));
      expect(error).to.be.instanceOf(TimeoutError).and.include({ timeout: 250 });
      expect(error.message).to.equal("Partner.timed did not finish within 250 ms.");
      expect(signal.reason).to.equal(error);
    });

    it("reports the timeout, whatever the method makes of the abort", async () => {
      for (const work of [aborted, () => sleep(60_000, null, { signal: currentSignal() })]) {
        expect(await failureOf(partner.timed(work))).to.be.instanceOf(TimeoutError);
      }
    });

    it("aborts a call with a longer timeout inside it", async () => {
      let inner;
      const error = await failureOf(partner.timed(() => (inner = partner.patient(never))));
      expect(await failureOf(inner)).to.equal(error);
    });

    it("rolls its transaction back at once, whatever noRollbackFor says, and refuses later statements", async () => {
      const late = latch();
      let statement;
      const work = () => (statement = late.wait().then(() => transactions.withConnection(() => {})));
      expect(await failureOf(partner.timedTransaction(work))).to.be.instanceOf(TimeoutError);
      expect(log).to.deep.equal(["begin", "rollback"]);
      late.open();
      expect((await failureOf(statement)).name).to.equal("IllegalTransactionStateError");
      expect(log).to.deep.equal(["begin", "rollback"]);
    });

    it("rolls back a transaction that begins deeper in the call, and refuses one that begins too late", async () => {
      await failureOf(partner.timed(() => transactions.execute(aborted)));
      let late;
      await failureOf(partner.timed(() => (late = aborted().then(() => transactions.execute(() => {})))));
      expect(await failureOf(late)).to.be.instanceOf(TimeoutError);
      expect(log).to.deep.equal(["begin", "rollback"]);
    });

    it("does not commit after work that kept the timer from firing, or after a slow beforeCommit", async () => {
      const block = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
      for (const work of [block, () => currentTransaction().beforeCommit(aborted)]) {
        expect(await failureOf(partner.timedTransaction(work))).to.be.instanceOf(TimeoutError);
      }
      expect(log).to.deep.equal(["begin", "rollback", "begin", "rollback"]);
    });

    it("spoils its caller's transaction only if it had joined it", async () => {
      const joined = transactions.execute(() => failureOf(partner.timedTransaction(never)));
      expect((await failureOf(joined)).name).to.equal("UnexpectedRollbackError");
      await transactions.execute(() => failureOf(partner.timed(never)));
      expect(log).to.deep.equal(["begin", "rollback", "begin", "commit"]);
    });

    it("gives the result if the commit was sent in time and succeeds, so that a retry does not repeat it", async () => {
      onCommit = aborted;
      expect(await partner.retried(() => "done")).to.equal("done");
      expect(log).to.deep.equal(["begin", "commit"]);
    });

    it("says that the outcome is unknown if that commit is not answered", async () => {
      onCommit = never;
      const error = await failureOf(partner.retried(() => {}));
      expect([error.name, error.cause.name, log]).to.deep.equal([
        "TransactionOutcomeUnknownError",
        "TimeoutError",
        ["begin"],
      ]);
    });

    it("says that the work is committed if only a callback is late", async () => {
      const error = await failureOf(partner.retried(() => currentTransaction().afterCommit(never)));
      expect(error).to.include({ name: "TransactionCallbackError", outcome: "committed" });
      expect(log).to.deep.equal(["begin", "commit"]);
    });

    it("leaves detached work alone", async () => {
      const late = latch();
      let detached;
      await failureOf(partner.timed(() => (detached = detach(() => transactions.execute(late.wait)))));
      late.open();
      await detached;
      expect(log).to.deep.equal(["begin", "commit"]);
    });

    it("gives each attempt of a retry its own time and signal", async () => {
      const signals = [];
      await partner.retried(() => signals.push(currentSignal()) < 3 && never());
      expect(signals.map((signal) => signal.aborted).slice(0, 2)).to.deep.equal([true, true]);
      expect(log).to.deep.equal(["begin", "rollback", "begin", "rollback", "begin", "commit"]);
    });

    it("leaves no row on PostgreSQL, and does not wait for a statement that is running", async function () {
      const server = await orSkip(this, startPostgres);
      const manager = new PgTransactionManager(new pg.Pool(server.config));
      const query = (sql) => manager.client.query(sql);
      const [locked, unlock] = [latch(), latch()];
      try {
        await query("CREATE TABLE notes (text text)");
        const holder = manager.execute(() =>
          query("SELECT pg_advisory_xact_lock(1)").then(locked.open).then(unlock.wait),
        );
        await locked.wait();
        const work = () =>
          query("INSERT INTO notes VALUES ('late')").then(() => query("SELECT pg_advisory_xact_lock(1)"));
        let transaction;
        expect(await failureOf(partner.timed(() => (transaction = manager.execute(work))))).to.be.instanceOf(
          TimeoutError,
        );
        unlock.open();
        await Promise.all([holder, failureOf(transaction)]);
        expect((await query("SELECT * FROM notes")).rows).to.deep.equal([]);
      } finally {
        unlock.open();
        await manager.close();
        await server.stop();
      }
    });
  });

  describe("@CircuitBreaker", () => {
    const trip = async () => {
      for (let count = 0; count < 2; count++) expect((await failureOf(partner.fused(fail))).message).to.equal("down");
    };

    it("opens after failures in a row, and then refuses without calling", async () => {
      await failureOf(partner.fused(fail));
      await partner.fused(() => {});
      await trip();
      const error = await failureOf(partner.fused(() => expect.fail("It was called.")));
      expect(error).to.be.instanceOf(CircuitOpenError);
      expect(error.cause.message).to.equal("down");
    });

    it("does not count errors that it is told to ignore", async () => {
      const missing = () => Promise.reject(new app.NotFound());
      for (let count = 0; count < 4; count++)
        expect(await failureOf(partner.fused(missing))).to.be.instanceOf(app.NotFound);
    });

    it("lets one call try after a while, which may call the method itself, and closes if that succeeds", async () => {
      await start({ properties: { "partner.open": "10ms" } });
      await trip();
      await sleep(20);
      const trial = latch();
      const trying = partner.fused(() => trial.wait().then(() => partner.fused(() => "inner")));
      expect(await failureOf(partner.fused(() => {}))).to.be.instanceOf(CircuitOpenError);
      trial.open();
      expect([await trying, await partner.fused(() => "closed")]).to.deep.equal(["inner", "closed"]);
    });

    it("opens at a rate of failures", async () => {
      const outcomes = [];
      for (const work of [fail, () => {}, fail, fail, () => {}]) {
        outcomes.push(
          await partner.sampled(work).then(
            () => "ok",
            ({ name }) => name,
          ),
        );
      }
      expect(outcomes).to.deep.equal(["Error", "ok", "Error", "Error", "CircuitOpenError"]);
    });

    it("counts each attempt of a retry, and each timeout", async () => {
      let calls = 0;
      const error = await failureOf(partner.retriedAndFused(() => (calls++, never())));
      expect([error.name, error.cause.name, calls]).to.deep.equal(["CircuitOpenError", "TimeoutError", 2]);
    });
  });

  describe("@ConcurrencyLimit", () => {
    it("runs so many at once, queues the next in order, and refuses the rest", async () => {
      const latches = [0, 1, 2, 3].map(latch);
      const started = [];
      const calls = latches.map(({ wait }, index) => partner.limited(() => (started.push(index), wait())));
      expect(await failureOf(partner.limited(() => {}))).to.be.instanceOf(ConcurrencyLimitError);
      expect(started).to.deep.equal([0, 1]);
      latches[1].open(fail());
      await failureOf(calls[1]);
      await tick();
      expect(started).to.deep.equal([0, 1, 2]);
      for (const { open } of latches) open();
      await Promise.allSettled(calls);
      expect(started).to.deep.equal([0, 1, 2, 3]);
    });

    it("lets a method call itself", async () => {
      expect(await Promise.all([partner.countDown(5), partner.countDown(3)])).to.deep.equal([5, 3]);
    });

    it("makes work that outlives its call wait for a place of its own", async () => {
      const printer = context.getBean(app.Printer);
      const late = latch();
      let straggler;
      await printer.print(() => void (straggler = late.wait().then(() => printer.print(() => {}))));
      void printer.print(never);
      late.open();
      expect(await failureOf(straggler)).to.be.instanceOf(ConcurrencyLimitError);
    });

    it("takes a caller whose own time is up out of the queue", async () => {
      const busy = latch();
      const running = [partner.limited(busy.wait), partner.limited(busy.wait)];
      let calls = 0;
      for (let count = 0; count < 3; count++) {
        expect(await failureOf(partner.timed(() => partner.limited(() => calls++)))).to.be.instanceOf(TimeoutError);
      }
      busy.open();
      await Promise.all(running);
      await tick();
      expect(calls).to.equal(0);
    });

    it("frees its place between the attempts of a retry", async () => {
      const order = [];
      const first = partner.retriedAndLimited(() => order.push("first") === 1 && fail());
      await Promise.all([first, partner.retriedAndLimited(() => order.push("second"))]);
      expect(order).to.deep.equal(["first", "second", "first"]);
    });

    it("on a class, is one limit for all its async methods and objects", async () => {
      void context.getBean(app.Printer).print(never);
      expect(await failureOf(context.getBean(app.Printer).scan(() => {}))).to.be.instanceOf(ConcurrencyLimitError);
      expect(context.getBean(app.Printer).name()).to.equal("printer");
    });
  });

  it("can be switched off in a test", async () => {
    await start({ withoutAspects: [resilience.Timeout, resilience.CircuitBreaker, resilience.ConcurrencyLimit] });
    expect(await partner.timed(() => sleep(300, "slow"))).to.equal("slow");
    for (let count = 0; count < 3; count++) expect((await failureOf(partner.fused(fail))).message).to.equal("down");
    await Promise.all(Array.from({ length: 9 }, () => partner.limited(tick)));
  });
});
