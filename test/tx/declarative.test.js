import { rejects } from "node:assert/strict";
import { expect } from "chai";
import { createContext } from "weftly";
import { CannotCreateTransactionError, TransactionCallbackError } from "weftly/tx";
import { build, fixture } from "../support/project.js";

const causedBy = (type) => (error) => error instanceof type || (!!error.cause && causedBy(type)(error.cause));

for (const settings of [{}, { module: "cjs", decorators: "experimental" }]) {
  describe(`@Transactional (${Object.values(settings).join(", ") || "esm, standard"})`, () => {
    let project, log;
    before(async () => {
      const files = fixture("transactions/declarative");
      // Experimental decorators cannot stand on a #private method.
      if (settings.decorators)
        files["inheritance.ts"] = String(files["inheritance.ts"])
          .replace("async #", "private async ")
          .replaceAll("this.#", "this.");
      project = build(files, settings);
      expect(project.findings).to.deep.equal([]);
      ({ log } = await project.load("logging.ts"));
    });

    /** Starts one root of the fixture for a group of tests. */
    function started(file, root) {
      const app = {};
      before(async () => {
        Object.assign(app, await project.load(file));
        log.length = 0;
        app.context = await createContext(app[root]);
        app.atStart = log.join(", ");
        app.bean = (name) => app.context.getBean(app[name]);
      });
      after(() => app.context?.close());
      return app;
    }

    /** What is logged while `call` runs, then the class of its error if it has one. */
    async function trace(call) {
      log.length = 0;
      await Promise.resolve(call()).catch((error) => log.push(error.constructor.name));
      return log.join(", ");
    }

    describe("inheritance", () => {
      const app = started("inheritance.ts", "Inheritance");
      const begins = {
        "Plain.fromClass": "read-only",
        "Plain.fromMethod": "SERIALIZABLE",
        "Plain.added": "read-only",
        "Plain.arrow": "read-only",
        "Plain.overridden": "SERIALIZABLE",
        "Plain.callsSuper": "",
        "Plain.replaced": "",
        "Annotated.added": "",
        "Annotated.fromClass": "read-only",
        "Annotated.overridden": "SERIALIZABLE",
        "Composed.run": "read-only",
        "Watcher.helper": "",
      };
      for (const [name, mode] of Object.entries(begins)) {
        it(`gives ${name} one ${mode || "plain"} transaction`, async () => {
          const [type, method] = name.split(".");
          expect(await trace(() => app.bean(type)[method]())).to.equal(`${`tx.begin ${mode}`.trim()}, tx.commit`);
        });
      }

      it("leaves out a class's synchronous and protected methods", async () => {
        expect(app.bean("Plain").synchronous()).to.equal(1);
        expect(await trace(() => app.bean("Plain").hidden())).to.equal("");
      });

      it("applies to a private method that is called on this, also from @PostConstruct", async () => {
        expect(app.atStart).to.equal("tx.begin, tx.commit");
        expect(await app.bean("Inward").callsOwn()).to.match(/^Inward\.#?secret$/);
      });

      it("applies to an aspect's advice", async () => {
        expect(
          await trace(() =>
            app
              .bean("Inward")
              .watched()
              .then(() => new Promise(setImmediate)),
          ),
        ).to.equal("tx.begin read-only, advice, tx.commit");
      });

      it("turns a synchronous throw into a rollback and a rejection", async () => {
        expect(await trace(() => app.bean("Inward").throwsAtOnce())).to.equal("tx.begin, tx.rollback, RangeError");
      });

      it("starts a lazy result inside the transaction", async () => {
        expect(await app.bean("Inward").lazy()).to.equal(true);
      });
    });

    describe("rules, managers and retries", () => {
      const app = started("rules.ts", "Rules");
      const work = () => app.bean("Work");

      it("lets the nearest rollback rule win, and rolls back on anything else", async () => {
        const ends = [];
        for (const error of [new app.Business(), new app.Fraud(), new app.Suspicion(), new Error(), "text"]) {
          ends.push((await trace(() => work().fail(error))).replace("tx.begin, tx.", ""));
        }
        expect(ends).to.deep.equal([
          "commit, Business",
          "rollback, Fraud",
          "commit, Suspicion",
          "rollback, Error",
          "rollback, String",
        ]);
      });

      it("chooses a manager by name, by qualifier, and by an expression", async () => {
        for (const method of ["byName", "byQualifier", "byExpression"]) {
          expect(await trace(() => work()[method]())).to.equal("audit.begin, audit.commit");
        }
      });

      it("keeps the transactions of two managers independent", async () => {
        expect(await trace(() => work().across())).to.equal(
          "tx.begin, audit.begin, audit.commit, tx.rollback, Business",
        );
      });

      it("gives each attempt a new transaction", async () => {
        const conflict = new Error("", { cause: { code: "40001" } });
        expect(await trace(() => work().flaky([new app.Business(), conflict]))).to.equal(
          "tx.begin, tx.rollback, tx.begin, tx.rollback, tx.begin, tx.commit",
        );
      });

      it("gives up after the last attempt, or at an error that is not to be retried", async () => {
        const errors = [1, 2, 3, 4].map((n) => new app.Business(`attempt ${n}`));
        await rejects(work().flaky(errors), /attempt 3/);
        expect(await trace(() => work().flaky([new app.Fraud()]))).to.equal("tx.begin, tx.rollback, Fraud");
        expect(await trace(() => work().flaky([new Error()]))).to.equal("tx.begin, tx.rollback, Error");
      });

      it("does not retry inside a caller's transaction that the failure has doomed", async () => {
        expect(await trace(() => work().aroundFlaky([new app.Business()]))).to.equal("tx.begin, tx.rollback, Business");
      });

      it("keeps retries outside a transaction that is ranked outside an aspect", async () => {
        expect(await trace(() => work().ranked([new Error()]))).to.equal(
          "tx.begin, aspect, tx.rollback, tx.begin, aspect, tx.commit",
        );
      });
    });

    describe("@TransactionalEventListener", () => {
      const app = started("events.ts", "Events");
      const place = (failsIn) => trace(() => app.bean("Orders").place(new app.Placed(failsIn)));

      it("runs the phases of a commit", async () => {
        expect(await place()).to.equal(
          "tx.begin, published, before inside, tx.commit, tx.begin read-only, committed inside, tx.commit, completed",
        );
      });

      it("runs the phases of a rollback", async () => {
        expect(await place("body")).to.equal("tx.begin, published, tx.rollback, rolledBack, completed, RangeError");
      });

      it("rolls back when a listener fails before the commit", async () => {
        expect(await place("before")).to.equal(
          "tx.begin, published, before inside, tx.rollback, rolledBack, completed, RangeError",
        );
      });

      it("says that the transaction was committed when a listener fails after it", async () => {
        await rejects(
          app.bean("Orders").place(new app.Placed("committed")),
          (error) => error instanceof TransactionCallbackError && error.outcome === "committed",
        );
      });

      it("outside a transaction, runs only a listener with fallbackExecution", async () => {
        expect(await trace(() => app.bean("Orders").announce(new app.Placed()))).to.equal("completed, published");
      });
    });

    describe("start-up", () => {
      const start = async (...profiles) => createContext((await project.load("startup.ts")).Startup, { profiles });

      it("makes the manager before its users, and destroys it after them", async () => {
        expect(await trace(async () => (await start()).close())).to.equal("tx.begin, tx.commit, tx.stop");
      });

      it("fails on an option that the driver cannot honour, or that the build could not check", async () => {
        await rejects(start("unsupported"), causedBy(CannotCreateTransactionError));
        await rejects(start("invalid"), /Hasty\.read: 'timeout' must be/);
      });

      it("works when the manager depends on a transactional bean", async () => {
        const context = await start("cycle");
        expect(await trace(() => context.getBean("saver").save())).to.equal("tx.begin, tx.commit");
        expect(await trace(() => context.close())).to.equal("tx.begin, tx.commit");
      });

      it("looks a manager that is not a singleton up for each call", async () => {
        const saver = (await start("each")).getBean("saver");
        expect(await trace(() => saver.save().then(() => saver.save()))).to.equal(
          "tx0.begin, tx0.commit, tx2.begin, tx2.commit",
        );
      });
    });
  });
}
