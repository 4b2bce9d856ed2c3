// @Async, and schedules that need no queue.
import { mock } from "node:test";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { build } from "../support/project.js";
import { failureOf, gate, until } from "./waiting.js";

const app = `
  import {
    Application, Aspect, Bean, Before, Component, createContext, EventListener, Lazy, PreDestroy, Profile, RequestScope,
    Transactional, TransactionalEventListener, type ApplicationEventPublisher, type JoinPoint, type SmartLifecycle,
  } from "weftly";
  import { Async, Scheduled, type JobErrorHandler, type JobFailure, type Tick } from "weftly/jobs";
  import { createTestContext } from "weftly/testing";
  import { currentTransaction, TransactionManager } from "weftly/tx";

  export { Async, currentTransaction };
  export const log: string[] = [];
  export const failures: [unknown, JobFailure][] = [];
  export const hooks: Record<string, ((...args: any[]) => unknown) | undefined> = {};

  @Component() @RequestScope() export class Visit { id = 1; }
  export class Ping {}
  export class Committed {}

  @Component()
  export class Work {
    constructor(readonly visit: Visit, private readonly events: ApplicationEventPublisher) {}
    @Async() async apart(work: () => unknown): Promise<unknown> { return work(); }
    @Async() fireAndForget(work: () => void): void { work(); }
    @Async() @Transactional() async inOwnTransaction(): Promise<string | undefined> { return currentTransaction().name; }
    @Transactional() async inTransaction(work: () => unknown): Promise<unknown> { return work(); }
    @Async() @EventListener() async onPing(_: Ping): Promise<void> { await hooks.ping?.(); }
    @Async() @TransactionalEventListener() async onCommitted(_: Committed): Promise<void> { await hooks.ping?.(); }
    @PreDestroy() end(): void { log.push("destroyed"); }
  }

  @Component() @Async()
  export class AllApart {
    async one(): Promise<void> { log.push("one"); }
    two(): void { log.push("two"); }
    count(): number { return 2; }
  }

  @Component() @Lazy()
  export class Chores {
    @Scheduled({ fixedRate: "\${rate:1d}", initialDelay: "\${rate.first:1d}" })
    @Transactional()
    async rated(tick: Tick): Promise<void> { await hooks.rated?.(tick); }

    @Scheduled({ fixedDelay: "1m", initialDelay: "\${delay.first:1d}" })
    async delayed(): Promise<void> { await hooks.delayed?.(); }

    @Scheduled({ cron: "\${cron:-}", zone: "\${zone:Europe/Paris}" })
    @Scheduled({ cron: "\${cron.second:-}", zone: "UTC" })
    nightly({ scheduledAt }: Tick): string { hooks.nightly?.(scheduledAt); return "done"; }
  }

  @Aspect()
  class Watch {
    @Before("execution(* Chores.rated(..))") before({ signature }: JoinPoint): void { log.push("before " + signature.name); }
  }

  @Component()
  class Server implements SmartLifecycle {
    start(): void {}
    async stop(): Promise<void> { log.push("server stopped"); await hooks.stopping?.(); }
  }

  @Component() @Profile("!plain")
  class Handler implements JobErrorHandler {
    handleError(error: unknown, failure: JobFailure): unknown { failures.push([error, failure]); return hooks.handling?.(); }
  }

  @Application()
  class App {
    @Bean() transactions(): TransactionManager<void> {
      return new TransactionManager<void>({ begin() {}, commit: () => void log.push("commit"), rollback: () => log.push("rollback") });
    }
  }
  export const start = (options: object) => createContext(App, options);
  export const startTest = (options: object) => createTestContext(App, options);`;

const boom = () => {
  throw new Error("boom");
};

describe("background work in one process", () => {
  let fixture, log, failures, hooks, context;

  before(async () => {
    fixture = await build({ "app.ts": app }, { node: true }).load();
    ({ log, failures, hooks } = fixture);
  });
  afterEach(async () => {
    await context?.close();
    context = undefined;
    mock.timers.reset();
    mock.restoreAll();
    log.length = failures.length = 0;
    for (const name of Object.keys(hooks)) delete hooks[name];
  });

  describe("@Async", () => {
    let work;
    const start = async (options) => (work = (context = await fixture.startTest(options ?? {})).getBean(fixture.Work));

    it("lets the caller go on first, and gives it the result if it asks", async () => {
      await start();
      const result = work.apart(() => log.push("callee"));
      await null;
      log.push("caller");
      expect(await result).to.equal(2);
    });

    it("belongs to neither its caller's transaction nor its request", async () => {
      await start();
      const look = () => [fixture.currentTransaction().active, work.visit.id];
      await context.withRequest(() =>
        work.inTransaction(async () => {
          expect(look()).to.deep.equal([true, 1]);
          expect(await work.apart(() => fixture.currentTransaction().active)).to.equal(false);
          expect((await failureOf(work.apart(look))).cause.name).to.equal("ScopeNotActiveError");
          expect(await work.inOwnTransaction()).to.equal("Work.inOwnTransaction");
        }),
      );
      expect(log).to.deep.equal(["commit", "commit"]);
      expect(failures).to.deep.equal([]);
    });

    it("reports each failure that nobody handles, once, and no other", async () => {
      await start();
      await failureOf(work.apart(boom));
      work.apart(boom).catch(() => {});
      await failureOf(Promise.all([work.apart(boom)]));
      await context.waitForAsync();
      expect(failures).to.deep.equal([]);
      void work.apart(boom);
      void work.apart(boom).then(() => {});
      void work.apart(boom).finally(() => {});
      work.fireAndForget(boom);
      await context.waitForAsync();
      expect(failures.map(([error]) => error.message)).to.deep.equal(["boom", "boom", "boom", "boom"]);
      expect(failures[0][1]).to.deep.equal({ kind: "async", method: "Work.apart", args: [boom] });
    });

    it("writes to the console without a handler, and if the handler fails", async () => {
      const { mock: printed } = mock.method(console, "error", () => {});
      hooks.handling = () => Promise.reject(new Error("handler"));
      for (const profiles of [["plain"], []]) {
        await start({ profiles });
        work.fireAndForget(boom);
        await context.close();
      }
      expect(printed.calls.map(({ arguments: [text, error] }) => `${text} ${error.message}`)).to.deep.equal([
        "The @Async method Work.fireAndForget failed, and nobody awaited it: boom",
        "The JobErrorHandler failed: handler",
        "The @Async method Work.fireAndForget failed, and nobody awaited it: boom",
      ]);
    });

    it("keeps a publisher from waiting for a listener, or failing with it", async () => {
      await start();
      const held = gate();
      hooks.ping = () => held.then(boom);
      await work.inTransaction(async () => {
        await context.publishEvent(new fixture.Ping());
        await context.publishEvent(new fixture.Committed());
      });
      expect(log).to.deep.equal(["commit"]);
      held.open();
      await context.waitForAsync();
      expect(failures.map(([, { method }]) => method)).to.deep.equal(["Work.onPing", "Work.onCommitted"]);
    });

    it("on a class, applies to the methods that return a promise or nothing", async () => {
      await start();
      const bean = context.getBean(fixture.AllApart);
      void bean.one();
      bean.two();
      expect([bean.count(), ...log]).to.deep.equal([2]);
      await context.waitForAsync();
      expect(log).to.deep.equal(["one", "two"]);
    });

    it("can be switched off in a test", async () => {
      await start({ withoutAspects: [fixture.Async] });
      expect(() => work.fireAndForget(boom)).to.throw("boom");
      hooks.ping = boom;
      expect((await failureOf(context.publishEvent(new fixture.Ping()))).message).to.equal("boom");
    });

    it("is awaited on close, also when a stopping server or another call starts it", async () => {
      await start();
      const slowly = (text) => () => sleep(20).then(() => log.push(text));
      hooks.stopping = () => void work.apart(() => sleep(20).then(() => void work.apart(slowly("last"))));
      await context.close();
      expect(log).to.deep.equal(["server stopped", "last", "destroyed"]);
    });

    it("is given up on after stopTimeout, by name", async () => {
      await start({ stopTimeout: 30 });
      void work.apart(gate);
      expect((await failureOf(context.close())).message).to.contain("Work.apart: It did not finish within 30 ms");
      expect(log).to.include("destroyed");
    });
  });

  describe("@Scheduled", () => {
    const MINUTE = 60_000;
    async function start(properties, now = "2027-01-01T00:00Z", options = {}) {
      mock.timers.enable({ apis: ["setTimeout", "Date"], now: Date.parse(now) });
      context = await fixture.start({ properties, ...options });
    }
    async function pass(minutes) {
      for (let step = 0; step <= minutes; step++) {
        mock.timers.tick(step && MINUTE);
        await nextTurn();
      }
    }
    const minuteOf = (time) => new Date(time).getUTCMinutes();

    it("runs at a fixed rate with its advice and transaction, and goes on after a failure", async () => {
      hooks.rated = ({ scheduledAt }) => minuteOf(scheduledAt) === 3 && boom();
      await start({ rate: "2m", "rate.first": "1m" });
      await pass(5);
      expect(log).to.deep.equal(["before rated", "commit", "before rated", "rollback", "before rated", "commit"]);
      const scheduledAt = new Date("2027-01-01T00:03Z");
      expect(failures.map(([, failure]) => failure)).to.deep.equal([
        { kind: "scheduled", method: "Chores.rated", scheduledAt },
      ]);
    });

    it("never overlaps a run that is longer than its interval", async () => {
      const [rated, delayed] = [[], []];
      const slow = (starts) => () => (
        starts.push(minuteOf(Date.now())),
        new Promise((end) => setTimeout(end, 3 * MINUTE))
      );
      Object.assign(hooks, { rated: slow(rated), delayed: slow(delayed) });
      await start({ rate: "2m", "rate.first": 0, "delay.first": "1m" });
      await pass(9);
      expect([rated, delayed]).to.deep.equal([
        [0, 4, 8],
        [1, 5, 9],
      ]);
      const closing = context.close();
      await nextTurn();
      mock.timers.tick(3 * MINUTE);
      await closing.catch(() => {});
    });

    it("runs once in the night that the clocks go back, for each of a method's schedules", async () => {
      const runs = [];
      hooks.nightly = (at) => runs.push(at.toISOString());
      await start({ cron: "30 2 * * *", "cron.second": "0 45 1 * * *" }, "2027-10-31T00:00Z");
      await pass(150);
      expect(runs).to.deep.equal(["2027-10-31T00:30:00.000Z", "2027-10-31T01:45:00.000Z"]);
    });

    it("belongs to no transaction, though the context was started in one", async () => {
      const outer = await fixture.startTest({});
      const seen = gate();
      hooks.delayed = () => seen.open(fixture.currentTransaction().active);
      await outer.getBean(fixture.Work).inTransaction(async () => {
        context = await fixture.start({ properties: { "delay.first": 0 } });
        expect(await seen).to.equal(false);
      });
      await outer.close();
    });

    it("starts no run once the context closes, and finishes the running one before any bean stops", async () => {
      const held = gate();
      hooks.rated = () => held;
      context = await fixture.start({ properties: { rate: 1, "rate.first": 0 } });
      await until(() => log);
      const closing = context.close();
      await sleep(30);
      held.open();
      await closing;
      await sleep(10);
      expect(log).to.deep.equal(["before rated", "commit", "server stopped", "destroyed"]);
    });

    it("gives up on a run after stopTimeout, by name", async () => {
      hooks.rated = gate;
      context = await fixture.start({ properties: { "rate.first": 0 }, stopTimeout: 30 });
      await until(() => log);
      expect((await failureOf(context.close())).message).to.contain("Chores.rated: It did not finish within 30 ms");
    });

    it("pauses between the context's stop() and start()", async () => {
      let runs = 0;
      hooks.nightly = () => runs++;
      await start({ cron: "* * * * *" });
      await pass(1);
      await context.stop();
      await pass(3);
      await context.start();
      await pass(1);
      expect(runs).to.equal(2);
    });

    it("runs nothing in a process where jobs are switched off", async () => {
      await start({ "rate.first": 0, "weftly.jobs.enabled": false });
      await pass(1);
      expect(log).to.deep.equal([]);
    });

    it("stops start-up if a setting is not valid", async () => {
      const refusal = async (properties) => (await failureOf(fixture.start({ properties }))).message;
      expect(await refusal({ cron: "61 * * * *" })).to.match(
        /Chores\.nightly.*"61 \* \* \* \*".*minute.*from \$\{cron:-\}/,
      );
      expect(await refusal({ cron: "0 0 30 2 *" })).to.contain("no date fits it");
      expect(await refusal({ zone: "Mars/Base" })).to.contain("'zone' must be the name of a time zone");
      expect(await refusal({ rate: "soon" })).to.contain("'fixedRate' must be a duration");
      expect(await refusal({ "weftly.jobs.enabled": "perhaps" })).to.contain("must be true or false");
    });

    it("starts in a test only if it is asked to, and can be run by hand", async () => {
      const properties = { "rate.first": 0 };
      context = await fixture.startTest({ properties });
      await sleep(20);
      expect(log).to.deep.equal([]);
      expect(await context.runScheduled(fixture.Chores, "nightly")).to.equal("done");
      hooks.rated = boom;
      expect((await failureOf(context.runScheduled("chores", "rated"))).message).to.equal("boom");
      expect(log).to.deep.equal(["before rated", "rollback"]);
      expect((await failureOf(context.runScheduled(fixture.Chores, "other"))).message).to.contain(
        "It has: rated, delayed, nightly.",
      );
      await context.close();

      context = await fixture.startTest({ properties, jobs: true });
      await until(() => failures);
    });
  });
});
