// The manager's own rules, on a driver that only records what it is asked to do.
import { rejects, throws } from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import fc from "fast-check";
import { createContext } from "weftly";
import * as tx from "weftly/tx";
import { KnexTransactionManager } from "weftly/tx/knex";
import { KyselyTransactionManager } from "weftly/tx/kysely";
import { PgTransactionManager } from "weftly/tx/pg";
import { PostgresTransactionManager } from "weftly/tx/postgres";
import { pauseAfter, withRetries } from "../../dist/runtime/tx/retry.js";
import { orSkip } from "../support/databases.js";
import { loadPostgres3 } from "../support/drivers.js";
import { build } from "../support/project.js";

const { currentTransaction, detach, TransactionManager, TransactionTemplate } = tx;
const NESTED = { propagation: "NESTED" };
const fail = (error = new RangeError("planned")) => Promise.reject(error);
const ignore = () => {};

function recording(driver = {}, options = {}) {
  const log = [];
  const manager = new TransactionManager(
    {
      isolationLevels: ["READ_COMMITTED", "SERIALIZABLE"],
      defaultIsolation: "READ_COMMITTED",
      begin: () => log.push("begin"),
      commit: () => log.push("commit"),
      rollback: () => log.push("rollback"),
      savepoint: (_, sql) => log.push(sql.replace(/ weftly_\d+/, "")),
      ...driver,
    },
    options,
  );
  return { log, manager, write: (name) => manager.withConnection(() => log.push(name)) };
}

describe("a transaction manager", () => {
  it("waits for a half-done call that nobody awaited, in a savepoint too, but not for ever", async () => {
    const { manager, log, write } = recording({ readOnly: true }, { acquireTimeout: 0.05 });
    const never = () => new Promise(ignore);
    const forget = (options, work) => () => void manager.execute({ name: "forgotten", ...options }, work);
    const both = async () => {
      await manager.execute(() => write("debit"));
      await sleep(1);
      await write("credit");
    };
    await manager.execute(() => manager.execute(NESTED, forget({}, both)));
    expect(log.splice(0)).to.deep.equal(["begin", "SAVEPOINT", "debit", "credit", "RELEASE SAVEPOINT", "commit"]);

    const stuck = () => write("half").then(never);
    await rejects(
      manager.execute(forget({}, stuck)),
      /rolled back, because forgotten joined it and was still half done/,
    );
    await rejects(manager.execute({ timeout: 0.01 }, forget({}, stuck)), tx.TransactionTimedOutError);
    expect(log).not.to.include("commit");

    await manager.execute(forget({ readOnly: true }, stuck));
    await manager.execute(forget({}, never));
  });

  it("commits all or none of a forgotten call, in whichever tick of the closing it joins", async () => {
    const { manager, log, write } = recording();
    const move = () =>
      manager.execute(() =>
        write("debit")
          .then(() => sleep(2))
          .then(() => write("credit")),
      );
    const places = [
      (work) => manager.execute(work),
      (work) => manager.execute(() => manager.execute(NESTED, work)),
      (work) => manager.execute((status) => status.beforeCommit(work)),
    ];
    const seen = new Set();
    for (const place of places) {
      for (let ticks = 0; ticks < 12; ticks++) {
        let forgotten;
        await place(() => {
          forgotten = manager.withConnection(() => sleep(1));
          for (let tick = 0; tick < ticks; tick++) forgotten = forgotten.then(ignore);
          forgotten = forgotten.then(move).catch(ignore);
        });
        await forgotten;
        seen.add(
          log
            .splice(0)
            .filter((line) => /debit|credit/.test(line))
            .join(),
        );
      }
    }
    expect([...seen]).to.have.members(["debit,credit", ""]);
  });

  it("does not announce the commit of a forgotten call without its writes", async () => {
    const { manager, log, write } = recording();
    const announceFirst = (status) => (status.afterCommit(() => log.push("sent")), sleep(2).then(() => write("paid")));
    await manager.execute(() => void manager.execute(announceFirst));
    expect(log).to.deep.equal(["begin", "paid", "commit", "sent"]);
  });

  it("does not let another transaction's commit pass for its own", async () => {
    const { manager } = recording();
    const inner = () => manager.execute({ propagation: "REQUIRES_NEW" }, (status) => status.afterCommit(() => fail()));
    const error = await manager.execute(inner).catch((error) => error);
    expect([error.name, error.cause.outcome]).to.deep.equal(["UnexpectedRollbackError", "committed"]);
  });

  it("closes in the end though a transaction never does, and at once from inside one", async () => {
    const stuck = recording({ close: () => stuck.log.push("close") }, { acquireTimeout: 0.01 });
    void stuck.manager.execute(() => new Promise(ignore));
    await stuck.manager.close();
    const { manager, log } = recording({ close: () => log.push("close") }, { acquireTimeout: 1000 });
    await manager.execute(() => manager.close());
    expect([stuck.log.join(), log.join()]).to.deep.equal(["begin,close", "begin,close,commit"]);
  });

  it("does not commit behind the listeners of an event that nobody awaited", async () => {
    const { manager, log, write } = recording();
    const source = `
      import { Application, EventListener } from "weftly";
      export class Job { constructor(readonly work: () => unknown) {} }
      @Application() export class Shop { @EventListener() on(job: Job): unknown { return job.work(); } }`;
    const { Shop, Job } = await build({ "app.ts": source }).load();
    const context = await createContext(Shop);
    const publish = (work) => context.publishEvent(new Job(work));
    const veto = new RangeError("veto");

    await manager.execute(() => void publish(() => sleep(1).then(() => write("late"))));
    expect(log.splice(0)).to.deep.equal(["begin", "late", "commit"]);
    const throwsAtOnce = () => {
      throw veto;
    };
    for (const work of [throwsAtOnce, () => sleep(5).then(throwsAtOnce)]) {
      for (const rest of [ignore, () => sleep(1)]) {
        await rejects(
          manager.execute(() => (publish(work), rest())),
          { name: "UnexpectedRollbackError", cause: veto },
        );
        expect(log.splice(0)).to.deep.equal(["begin", "rollback"]);
      }
      await manager.execute(() => rejects(publish(work), veto));
      expect(log.splice(0)).to.deep.equal(["begin", "commit"]);
    }
    await manager.execute(() => void detach(() => publish(() => new Promise(ignore))));
  });

  it("describes the current transaction, and has an inert status where there is none", async () => {
    const { manager } = recording();
    const view = ({ active, name, isNewTransaction, hasSavepoint, isolation }) => [
      active,
      name,
      isNewTransaction,
      hasSavepoint,
      isolation,
    ];
    await new TransactionTemplate(manager, { name: "outer", isolation: "SERIALIZABLE" }).execute(async (status) => {
      expect(status).to.equal(currentTransaction());
      expect(view(status)).to.deep.equal([true, "outer", true, false, "SERIALIZABLE"]);
      expect(await manager.execute(view)).to.deep.equal([true, "outer", false, false, "SERIALIZABLE"]);
      expect(await manager.execute(NESTED, view)).to.deep.equal([true, "outer", false, true, "SERIALIZABLE"]);
      expect(await recording().manager.execute(() => currentTransaction(manager).name)).to.equal("outer");
      expect(detach(() => currentTransaction().active)).to.equal(false);
    });
    expect(view(currentTransaction())).to.deep.equal([false, undefined, false, false, "DEFAULT"]);
    throws(() => currentTransaction().afterCommit(ignore), /would never run/);
  });

  it("refuses options that are wrong, or that its driver cannot honour", async () => {
    const { manager, log } = recording({ savepoint: undefined });
    await rejects(manager.execute({ readonly: true }, ignore), /'readonly' is not an option/);
    await rejects(manager.execute({ readOnly: true }, ignore), tx.CannotCreateTransactionError);
    throws(() => new TransactionTemplate(manager, NESTED), /no savepoints/);
    throws(() => recording({}, { acquireTimeout: 0 }), /'acquireTimeout' must be/);
    throws(() => new PgTransactionManager({ query() {} }), /need a Pool/);
    throws(() => new KyselyTransactionManager({ dialect: {} }), /makes the Kysely instance itself/);
    expect(log).to.deep.equal([]);
  });

  it("refuses a library that it cannot make safe, and names what works", async function () {
    const postgres3 = await orSkip(this, loadPostgres3);
    throws(() => new PostgresTransactionManager(postgres3({ host: "127.0.0.1" })), /need postgres.js 4 or later/);
    const other = Object.assign(() => {}, { client: { driverName: "mssql", pool: {} } });
    throws(() => new KnexTransactionManager(other), /"pg", "mysql2" and "better-sqlite3", and this Knex uses "mssql"/);
    throws(() => recording({}, { replicas: [{ totalCount: 0 }] }), /'replicas' are for a database server/);
  });

  it("does not let a call join a transaction with weaker isolation, unless told to", async () => {
    const join = ({ manager }, isolation) => manager.execute(() => manager.execute({ isolation }, () => "joined"));
    await rejects(join(recording(), "SERIALIZABLE"), /asks for SERIALIZABLE.*has the default level/);
    expect(await join(recording(), "READ_COMMITTED")).to.equal("joined");
    expect(await join(recording({}, { validateExistingTransaction: false }), "SERIALIZABLE")).to.equal("joined");
  });

  it("applies its default timeout, and sees a timeout that passed while no timer could fire", async () => {
    const { manager, log } = recording({}, { defaultTimeout: 0.005 });
    const block = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    await rejects(manager.execute(block), tx.TransactionTimedOutError);
    await manager.execute({ timeout: -1 }, block);
    expect(log).to.deep.equal(["begin", "rollback", "begin", "commit"]);
  });

  it("gives up on a command that gets no answer within the timeout, and discards the connection", async () => {
    const never = () => new Promise(ignore);
    const run = async (driver, work) => {
      const release = (_, broken) => (log.push(`release ${broken}`), never());
      const { manager, log } = recording({ abort: () => log.push("abort"), release, ...driver });
      const error = await manager.execute({ timeout: 0.5 }, () => work(manager, log)).catch((error) => error);
      return [error.name, ...(error.suppressed ?? []).map(({ name }) => name), ...log].join(", ");
    };
    const listen = (_, log) => currentTransaction().afterCompletion((outcome) => log.push(outcome));
    const ends = await Promise.all([
      run({ commit: never, isRefusal: () => true }, ignore),
      run({ commit: never }, listen),
      run({ commit: () => fail(), rollback: never }, ignore),
      run({ rollback: never }, () => fail()),
      run({ rollback: never }, never),
      run({ begin: never }, ignore),
      run({ abort: undefined }, (manager) => manager.withConnection(never)),
    ]);
    expect(ends).to.deep.equal([
      "TransactionOutcomeUnknownError, begin, abort, release true",
      "TransactionOutcomeUnknownError, begin, abort, release true, unknown",
      "TransactionOutcomeUnknownError, begin, abort, release true",
      "RangeError, TransactionTimedOutError, begin, abort, release true",
      "TransactionTimedOutError, TransactionTimedOutError, begin, abort, release true",
      "CannotCreateTransactionError, abort, release true",
      "TransactionTimedOutError, begin, release true",
    ]);
  });

  it("gives back a connection on which it could not begin", async () => {
    const released = [];
    const { manager } = recording({
      singleConnection: true,
      begin: () => fail(),
      release: (_, broken) => released.push(broken),
    });
    for (let n = 0; n < 2; n++) await rejects(manager.execute(ignore), tx.CannotCreateTransactionError);
    expect(released).to.deep.equal([true, true]);
  });

  it("finishes the statements and savepoints that were handed in before it commits", async () => {
    const { manager, log, write } = recording();
    await manager.execute(() => {
      void manager.execute(NESTED, () => sleep(5).then(() => write("nested")));
      void write("queued");
    });
    expect(log).to.deep.equal(["begin", "SAVEPOINT", "nested", "RELEASE SAVEPOINT", "queued", "commit"]);
  });

  it("keeps a mark that a sibling set while a savepoint was open", async () => {
    const { manager } = recording();
    const outer = manager.execute(() =>
      Promise.allSettled([manager.execute(NESTED, () => sleep(5).then(fail)), manager.execute(() => fail())]),
    );
    await rejects(outer, tx.UnexpectedRollbackError);
  });

  it("does not commit when it could not roll back to a savepoint", async () => {
    const { manager, log } = recording({
      savepoint: (_, sql) => sql.startsWith("ROLLBACK") && fail(new Error("broken")),
    });
    await rejects(
      manager.execute(() => manager.execute(NESTED, () => fail()).catch(ignore)),
      tx.UnexpectedRollbackError,
    );
    expect(log).to.deep.equal(["begin", "rollback"]);
  });

  it("runs callbacks in Spring's order, and attaches their failures to the method's", async () => {
    const { manager, log } = recording();
    const names = ["afterCompletion", "afterRollback", "afterCommit", "beforeCompletion", "beforeCommit"];
    const register = (status) => names.forEach((name) => status[name](() => log.push(name)));
    await manager.execute(register);
    expect(log.splice(0)).to.deep.equal([
      "begin",
      "beforeCommit",
      "beforeCompletion",
      "commit",
      "afterCommit",
      "afterCompletion",
    ]);
    const second = new Error();
    const failing = manager.execute((status) => (status.afterRollback(() => fail(second)), register(status), fail()));
    await rejects(failing, { message: "planned", suppressed: [second] });
    expect(log).to.deep.equal(["begin", "beforeCompletion", "rollback", "afterRollback", "afterCompletion"]);
  });

  it("keeps no chain of earlier runs alive in a job that schedules itself", async () => {
    const { manager } = recording();
    const last = await new Promise((resolve) => {
      const job = (left) =>
        manager.execute((status) =>
          left ? status.afterCommit(() => void setImmediate(job, left - 1)) : resolve(status),
        );
      job(20);
    });
    expect(last.parent).to.equal(undefined);
  });

  describe("bounds every wait that could be a deadlock", () => {
    const brief = { acquireTimeout: 0.02 };

    it("for the only connection", async () => {
      const { manager, write } = recording({ singleConnection: true }, brief);
      await rejects(
        manager.execute(() => detach(() => write("a"))),
        /starvation.*detached/,
      );
      await write("b");
    });

    it("for a pool that others have emptied, and gives back a connection that comes too late", async () => {
      let arrive;
      const connections = ["first", new Promise((resolve) => (arrive = resolve))];
      const released = [];
      const { manager } = recording(
        { poolSize: 5, acquire: () => connections.shift(), release: (one) => released.push(one) },
        brief,
      );
      await rejects(
        manager.execute(() => manager.execute({ propagation: "REQUIRES_NEW" }, ignore)),
        /starvation.*none came free/,
      );
      arrive("late");
      await sleep(0);
      expect(released).to.deep.equal(["first", "late"]);
    });

    it("for work inside withConnection, which fails at once", async () => {
      const { manager, log, write } = recording();
      await manager.execute(async (status) => {
        let later;
        await manager.withConnection(async () => {
          expect(currentTransaction()).to.equal(status);
          await rejects(write("inside"), /inside withConnection/);
          await rejects(manager.execute(NESTED, ignore), /inside withConnection/);
          later = sleep(1).then(() => write("later"));
        });
        await manager.withConnection(() => sleep(5));
        await later;
      });
      expect(log).to.deep.equal(["begin", "later", "commit"]);
    });

    it("for a savepoint that awaits its caller's other work", async () => {
      const { manager, write } = recording({}, brief);
      const outer = manager.execute(() => {
        const other = sleep(1).then(() => write("other"));
        return manager.execute(NESTED, () => other);
      });
      await rejects(outer, /must not await its caller's other work/);
    });
  });

  it("commits exactly the writes whose savepoints and transaction all succeeded, in any interleaving", async () => {
    const { node } = fc.letrec((tie) => ({
      node: fc.record({
        nested: fc.boolean(),
        throws: fc.nat(4).map((n) => n === 0),
        gather: fc.constantFrom("all", "allSettled"),
        children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("node"), { maxLength: 3 })),
      }),
    }));
    const property = fc.asyncProperty(fc.scheduler(), node, async (scheduler, root) => {
      // A database with the one behaviour that matters: a write outside a transaction stays.
      const db = { stored: [], pending: undefined, savepoints: new Map(), busy: false };
      const command = (effect) => async (_, sql) => {
        expect(db.busy, "two commands at once").to.equal(false);
        db.busy = true;
        await scheduler.schedule(Promise.resolve());
        db.busy = false;
        effect(sql);
      };
      const manager = new TransactionManager({
        begin: command(() => (db.pending = [])),
        commit: command(() => (db.stored.push(...db.pending), (db.pending = undefined))),
        rollback: command(() => (db.pending = undefined)),
        savepoint: command((sql) => {
          const name = sql.split(" ").at(-1);
          if (sql.startsWith("SAVEPOINT")) db.savepoints.set(name, db.pending.length);
          if (sql.startsWith("ROLLBACK")) db.pending.length = db.savepoints.get(name);
        }),
      });
      const [calls, written] = [[], []];
      const visit = ({ nested, throws, gather, children }, owners, isRoot) => {
        const own = { succeeded: false };
        const fate = nested || isRoot ? [...owners, own] : owners;
        const write = async () => {
          const row = { fate };
          await manager.withConnection(command(() => (db.pending ?? db.stored).push(row)));
          written.push(row);
        };
        const call = manager.execute(nested ? NESTED : {}, async () => {
          await write();
          await Promise[gather]([
            ...children.map((child) => visit(child, fate)),
            scheduler.schedule(Promise.resolve()).then(write),
          ]);
          if (throws) throw new RangeError();
        });
        calls.push(call.then(() => (own.succeeded = true), ignore));
        return call;
      };
      visit(root, [], true);
      while (calls.length > 0) await scheduler.waitFor(Promise.all(calls.splice(0)));
      await scheduler.waitIdle();
      expect(db.stored).to.have.members(written.filter(({ fate }) => fate.every(({ succeeded }) => succeeded)));
    });
    await fc.assert(property, { seed: 5, numRuns: 300 });
  });
});

describe("retries", () => {
  it("pause for longer each time, up to a limit", () => {
    const pauses = (backoff) => [1, 2, 3, 4].map((attempt) => pauseAfter(attempt, backoff));
    expect(pauses({})).to.deep.equal([1000, 1000, 1000, 1000]);
    expect(pauses({ delay: 10, multiplier: 3, maxDelay: 100 })).to.deep.equal([10, 30, 90, 100]);
    for (const pause of pauses({ delay: 10, random: true })) expect(pause).to.be.within(5, 10);
  });

  it("repeat work that noRollbackFor has kept only if retryFor asks for it", async () => {
    const { manager, log, write } = recording();
    const pay = (options) =>
      manager.execute({ noRollbackFor: RangeError, ...options }, () => write("pay").then(() => fail()));
    const retried = (work, options) => withRetries({ backoff: 0, ...options }, "job", work)();
    const attempts = async (call) => (
      await rejects(call, RangeError),
      log.splice(0).filter((line) => line === "pay").length
    );
    expect(await attempts(retried(pay))).to.equal(1);
    for (const options of [{}, NESTED]) {
      expect(await attempts(manager.execute(() => retried(() => pay(options))))).to.equal(1);
      expect(await attempts(retried(() => manager.execute(() => pay(options))))).to.equal(3);
    }
    expect(await attempts(retried(pay, { retryFor: RangeError }))).to.equal(3);
  });

  it("never repeat work that may have been committed", async () => {
    const unanswered = recording({ commit: () => fail(), isRefusal: () => false });
    await rejects(
      withRetries({ backoff: 0 }, "job", () => unanswered.manager.execute(ignore))(),
      tx.TransactionOutcomeUnknownError,
    );
    const { manager, log } = recording();
    const job = withRetries({ backoff: 0 }, "job", () => manager.execute((status) => status.afterCommit(() => fail())));
    await rejects(job(), tx.TransactionCallbackError);
    expect([unanswered.log, log]).to.deep.equal([
      ["begin", "rollback"],
      ["begin", "commit"],
    ]);
  });
});
