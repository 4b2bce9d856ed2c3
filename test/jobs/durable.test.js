// Durable events and exclusive schedules, from the annotations down to PostgreSQL.
import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { expect } from "chai";
import fc from "fast-check";
import pg from "pg";
import { JobQueue } from "weftly/jobs";
import { currentTransaction } from "weftly/tx";
import { PgTransactionManager } from "weftly/tx/pg";
import { orSkip, startPostgres } from "../support/databases.js";
import { build, fixture, repository } from "../support/project.js";
import { failureOf, gate, until } from "./waiting.js";

const boom = () => {
  throw new Error("boom");
};

describe("background work in a queue", () => {
  let server, manager, project, shop, queue;
  let schemas = 0;
  let calls, hooks, contexts, children;

  before(async function () {
    server = await orSkip(this, startPostgres);
    manager = new PgTransactionManager(new pg.Pool(server.config));
    project = build(fixture("jobs/shop"), { node: true });
    shop = await project.load();
  });
  after(async () => {
    await manager?.close();
    await server?.stop();
  });
  beforeEach(() => {
    [calls, hooks, contexts, children] = [[], {}, [], []];
    queue = { schema: `shop_${++schemas}`, pollInterval: 100 };
  });
  afterEach(async () => {
    for (const child of children) child.kill("SIGKILL");
    for (const context of contexts) await context.close();
  });

  const callsOf = (method) => calls.filter(([name]) => name === method).map(([, ...args]) => args);
  const failures = () => callsOf("failure").flat();
  const ordersOf = (method) => callsOf(method).map(([{ order }]) => order);
  const drained = (context) => until(async () => (await context.getBean(JobQueue).list()).length === 0);

  async function start(options = {}, how = shop.start) {
    const call = (method, ...args) => (calls.push([method, ...args]), hooks[method]?.(...args));
    const context = await how({ manager, queue, call }, options);
    contexts.push(context);
    return context;
  }
  const startTest = (options) => start(options, shop.startTest);

  function startProcess(settings) {
    const app = pathToFileURL(path.join(project.folder, "dist/app.js"));
    const child = fork(new URL("shop-process.js", import.meta.url), [
      JSON.stringify({ app, url: server.url, queue, ...settings }),
    ]);
    children.push(child.on("message", (call) => calls.push(call)));
    return child;
  }

  describe("@DurableEventListener", () => {
    it("delivers after the commit, outside the publisher's transaction, with the listener's own", async () => {
      queue.pollInterval = "1h";
      const context = await start();
      const seen = {};
      for (const name of ["mail", "ledger"]) hooks[name] = () => (seen[name] = currentTransaction().name);
      await manager.execute(async () => {
        await context.publishEvent(new shop.Placed("a"));
        await sleep(50);
        expect(calls).to.deep.equal([]);
      });
      await drained(context);
      expect(seen).to.deep.equal({ mail: undefined, ledger: "Ledger.book" });
      const [[event, delivery]] = callsOf("mail");
      expect(event).to.be.instanceOf(shop.Placed);
      expect(delivery.attempt).to.equal(1);
      expect(delivery.id)
        .to.match(/^[\da-f-]{36}$/)
        .and.not.equal(callsOf("ledger")[0][1].id);
    });

    it("never delivers what a transaction or a savepoint rolled back, also if nobody awaited it", async () => {
      const context = await start();
      const publish = (order) => context.publishEvent(new shop.Placed(order));
      await failureOf(manager.execute(() => publish("rolled back").then(boom)));
      await failureOf(manager.execute(() => (void publish("not awaited, rolled back"), boom())));
      await manager.execute(async () => {
        await failureOf(manager.execute({ propagation: "NESTED" }, () => publish("savepoint").then(boom)));
        void publish("not awaited");
      });
      await publish("no transaction");
      await drained(context);
      expect(ordersOf("mail")).to.have.members(["not awaited", "no transaction"]);
    });

    it("delivers after a restart if the process is killed between the commit and the listener", async () => {
      const [, signal] = await once(startProcess({ publish: "a", dieAfterCommit: true }), "exit");
      expect([signal, calls]).to.deep.equal(["SIGKILL", []]);
      await drained(await start());
      expect([ordersOf("mail"), ordersOf("ledger")]).to.deep.equal([["a"], ["a"]]);
    });

    it("delivers again, under the same id, if the process is killed inside the listener", async () => {
      queue.lease = "2s";
      const child = startProcess({ publish: "a", hangIn: "mail" });
      await until(() => callsOf("mail"));
      child.kill("SIGKILL");
      await drained(await start());
      const [first, second] = callsOf("mail").map(([, delivery]) => delivery);
      expect(second).to.deep.equal({ id: first.id, attempt: 2 });
    });

    it("retries only the listener that fails, with growing pauses, and keeps its event to be sent again", async () => {
      const context = await start();
      const jobs = context.getBean(JobQueue);
      const times = [];
      hooks.mail = () => (times.push(Date.now()), boom());
      await context.publishEvent(new shop.Placed("a"));
      await until(() => failures().length === 3);
      const [failed] = await jobs.list({ state: "failed" });
      expect(failed).to.include({ listener: "mail", attempts: 3, error: "boom" });
      expect(times[1] - times[0]).to.be.at.least(39);
      expect(times[2] - times[1]).to.be.at.least(119);
      const failure = { kind: "delivery", method: "Orders.mail", listener: "mail", id: failed.id, message: "boom" };
      expect(failures()).to.deep.equal([1, 2, 3].map((attempt) => ({ ...failure, attempt, willRetry: attempt < 3 })));

      delete hooks.mail;
      await jobs.resend(failed.id);
      await drained(context);
      expect(callsOf("mail").map(([, { id }]) => id)).to.deep.equal(Array(4).fill(failed.id));
      expect(ordersOf("ledger")).to.deep.equal(["a"]);
    });

    it("takes as many at once as its concurrency, and a slow one holds up no other", async () => {
      const context = await start();
      const slow = gate();
      let [running, most] = [0, 0];
      hooks.mail = async ({ order }) => {
        most = Math.max(most, ++running);
        await (order === "0" ? slow : sleep(5));
        running--;
      };
      for (let order = 0; order < 10; order++) await context.publishEvent(new shop.Placed(String(order)));
      await until(() => callsOf("mail").length === 10);
      slow.open();
      expect(most).to.equal(2);
    });

    it("shares the events among processes, each once, also those of a process that only stores", async () => {
      const web = await start({ properties: { "weftly.jobs.enabled": false } });
      const orders = Array.from({ length: 40 }, (_, order) => String(order));
      for (const order of orders) await web.publishEvent(new shop.Placed(order));
      expect(calls).to.deep.equal([]);
      await Promise.all([start(), start()]);
      await drained(web);
      expect(ordersOf("mail")).to.have.members(orders);
    });

    it("on close, starts no delivery, finishes the running ones, and still stores what beans publish", async () => {
      const context = await start({ profiles: ["no-ledger"] });
      const held = gate();
      hooks.mail = () => held.then(() => calls.push(["finished"]));
      hooks.destroyed = () => context.publishEvent(new shop.Placed("late"));
      await manager.execute(async () => {
        for (const order of ["a", "b", "c"]) await context.publishEvent(new shop.Placed(order));
      });
      await until(() => callsOf("mail").length === 2);
      const closing = context.close();
      await sleep(50);
      held.open();
      await closing;
      expect(calls.map(([name]) => name)).to.deep.equal(["mail", "mail", "finished", "finished", "destroyed"]);
      hooks = {};
      await drained(await start());
      expect(ordersOf("mail")).to.have.members(["a", "b", "c", "late"]);
    });

    it("keeps and reports the events of a listener that is gone, and delivers them when it is back", async () => {
      await (await startTest()).publishEvent(new shop.Placed("a"));
      const without = await start({ profiles: ["no-ledger"] });
      expect(await until(failures)).to.have.length(1);
      expect(failures()[0]).to.include({ kind: "unclaimed", listener: "ledger", count: 1 });
      expect(await without.getBean(JobQueue).list({ listener: "ledger" })).to.have.length(1);
      await drained(await start());
      expect(ordersOf("ledger")).to.deep.equal(["a"]);
    });

    it("reports an outage of the database once, and goes on after it", async () => {
      const context = await start({ profiles: ["no-ledger"] });
      await manager.client.query(`ALTER SCHEMA ${queue.schema} RENAME TO away`);
      // One for each of three listeners and two exclusive schedules.
      await until(() => failures().length >= 5);
      await sleep(350);
      await manager.client.query(`ALTER SCHEMA away RENAME TO ${queue.schema}`);
      expect(failures().length).to.be.below(9);
      expect(failures().map(({ kind }) => kind))
        .to.include("queue")
        .and.not.include("delivery");
      await context.publishEvent(new shop.Placed("a"));
      await until(() => callsOf("mail"));
    });
  });

  describe("a stored event", () => {
    const everything = (anything) =>
      new shop.Everything(
        new Date("2027-01-02T03:04:05.678Z"),
        [new shop.Money(2n ** 70n, "EUR"), new shop.Tip(-5n, "CHF")],
        new Map([
          ["b", new Set([2, NaN])],
          ["a", new Set()],
        ]),
        { name: "tea", parent: { name: "drinks", parent: undefined } },
        anything,
      );
    const oddities = () => [
      [undefined, null, -0, Infinity, "nul \0, half \uD83D, 😀", { $: "Date", value: 1 }, Object.create(null)],
      [new URL("https://example.com/a?b"), /a+/giu, Buffer.from([0, 255]), new Uint8Array([1, 2])],
      JSON.parse('{ "__proto__": { "z": 1, "a": 2 } }'),
    ];

    /** Stores envelopes as another release would have. */
    async function storeRaw(rows) {
      const context = await startTest();
      for (const { listener, envelope } of rows) {
        if (listener === "everything") await context.publishEvent(everything(0));
        else await context.getBean(shop.Orders).ship({ kind: "lost", claim: 0n });
        const newest = `SELECT id FROM ${queue.schema}.job ORDER BY created_on DESC LIMIT 1`;
        await manager.client.query(`UPDATE ${queue.schema}.job SET data = $1 WHERE id = (${newest})`, [
          JSON.stringify(envelope),
        ]);
      }
      return context;
    }

    it("arrives as it was sent", async () => {
      const context = await startTest();
      const anything = fc.anything({
        withBigInt: true,
        withDate: true,
        withMap: true,
        withSet: true,
        withNullPrototype: true,
      });
      const sent = [oddities(), fc.sample(anything, { seed: 1, numRuns: 200 })].map(everything);
      for (const event of sent) await context.publishEvent(event);
      await context.getBean(shop.Orders).ship({ kind: "sent", at: new Date(5) });
      expect(await context.deliverPending()).to.deep.equal({ delivered: 3, errors: [] });
      const arrived = callsOf("everything").flat();
      const inFull = (value) => inspect(value, { depth: null, maxArrayLength: null });
      expect(inFull(arrived)).to.equal(inFull(sent));
      expect(arrived[0].prices.map((price) => [price.constructor, price.text])).to.deep.equal([
        [shop.Money, `${2n ** 70n} EUR`],
        [shop.Tip, "-5 CHF"],
      ]);
      expect(Object.keys(Object.values(arrived[0].anything[2])[0])).to.deep.equal(["z", "a"]);
      expect(callsOf("shipment")).to.deep.equal([[{ kind: "sent", at: new Date(5) }]]);
    });

    it("may hold a generic subclass of a class that its type names", async () => {
      const context = await startTest();
      const price = Object.assign(new shop.Labelled(1n, "EUR"), { label: new Date(7) });
      await context.publishEvent(Object.assign(everything(0), { prices: [price] }));
      await context.deliverPending();
      expect(callsOf("everything")[0][0].prices[0]).to.be.instanceOf(shop.Labelled).and.deep.equal(price);
    });

    it("is refused in the publisher if it could not", async () => {
      const context = await startTest();
      const refusal = async (event) => (await failureOf(context.publishEvent(event))).message;
      const cycle = [];
      cycle.push({ cycle });
      expect(await refusal(everything({ run() {} }))).to.match(/'everything': event\.anything\.run is a function/);
      expect(await refusal(everything(cycle))).to.contain("event.anything[0].cycle refers to an object that holds it");
      expect(await refusal(everything(new (class Stranger extends shop.Money {})()))).to.contain(
        "an instance of Stranger",
      );
      expect(await refusal(everything(JSON.parse("[".repeat(5000) + "]".repeat(5000))))).to.contain(
        "nested over 200 deep",
      );
      expect(await refusal(new shop.Placed(7))).to.contain("event.order must be a string");
      expect(await context.getBean(JobQueue).list()).to.deep.equal([]);
    });

    it("of format 1 is delivered", async () => {
      const rows = JSON.parse(fs.readFileSync(path.join(repository, "fixtures/jobs/stored-events/format-1.json")));
      expect(await (await storeRaw(rows)).deliverPending()).to.deep.equal({ delivered: 2, errors: [] });
      expect(callsOf("everything")).to.deep.equal([[everything(oddities())]]);
      expect(callsOf("everything")[0][0].prices[1]).to.be.instanceOf(shop.Tip);
      expect(callsOf("shipment")).to.deep.equal([[{ kind: "lost", claim: 12n }]]);
    });

    it("whose shape has changed is kept and reported, and never reaches the listener", async () => {
      const shipment = (event) => ({ listener: "shipment", envelope: { format: 1, event: JSON.stringify(event) } });
      const [{ envelope }] = JSON.parse(
        fs.readFileSync(path.join(repository, "fixtures/jobs/stored-events/format-1.json")),
      );
      const changed = (from, to) => ({
        listener: "everything",
        envelope: { ...envelope, event: envelope.event.replace(from, to) },
      });
      const cases = [
        [shipment({ kind: "sent" }), "event.at is required"],
        [shipment({ kind: "lost", claim: 1 }), "event.claim must be a bigint"],
        [shipment({ kind: "returned" }), "event.kind must be"],
        [changed('"Tip"', '"Bonus"'), "an instance of Bonus, a class that the listener's type no longer names"],
        [changed('"reason"', '"why"'), "Tip.reason is required"],
        [{ listener: "shipment", envelope: { format: 2 } }, "it has format 2"],
        [{ listener: "shipment", envelope: ["other"] }, "it is not an envelope"],
      ];
      const context = await storeRaw(cases.map(([row]) => row));
      await start();
      await until(() => failures().length === cases.length);
      const kept = await context.getBean(JobQueue).list({ state: "failed" });
      cases.forEach(([row, message], index) => {
        expect(kept[index].error).to.contain(message);
        expect(kept[index].envelope).to.deep.equal(row.envelope);
      });
      expect(calls).to.have.length(cases.length);
    });
  });

  describe("the testing kit", () => {
    it("delivers only when asked, each event once whatever its pause, and what that publishes", async () => {
      const context = await startTest({ properties: { pause: "1h" } });
      hooks.mail = boom;
      hooks.ledger = () => context.getBean(shop.Orders).ship({ kind: "lost", claim: 1n });
      await context.publishEvent(new shop.Placed("a"));
      await sleep(150);
      expect(calls).to.deep.equal([]);
      const { delivered, errors } = await context.deliverPending();
      expect([delivered, errors.map(({ message }) => message)]).to.deep.equal([2, ["boom"]]);
      delete hooks.mail;
      expect(await context.deliverPending()).to.deep.equal({ delivered: 1, errors: [] });
    });

    it("delivers inside withRollback, and leaves nothing behind", async () => {
      const context = await startTest();
      await context.withRollback(async () => {
        await manager.execute(() => context.publishEvent(new shop.Placed("a")));
        expect(await context.deliverPending()).to.deep.equal({ delivered: 2, errors: [] });
        await context.publishEvent(new shop.Placed("b"));
      });
      expect(await context.getBean(JobQueue).list()).to.deep.equal([]);
    });
  });

  describe("an exclusive schedule", () => {
    const RATE = 500;
    const properties = { rate: RATE, "rate.first": 0 };
    const ticks = () => callsOf("rated").flat();

    it("runs each tick in one process, and the other carries on when that one dies in a run", async () => {
      queue.lease = "2s";
      const dying = startProcess({ properties, hangIn: "rated" });
      const [cutShort] = await until(ticks);
      await start({ properties });
      await start({ properties });
      await sleep(3 * RATE);
      expect(ticks()).to.deep.equal([cutShort]);
      dying.kill("SIGKILL");
      const killed = Date.now();
      await until(() => ticks().length > 8 && Date.now() - ticks().at(-1) < RATE);
      expect(new Set(ticks()).size).to.equal(ticks().length);
      // Those that came due while the dead process still held the schedule have run too.
      expect(ticks().filter((tick) => tick > killed && tick < killed + 2000)).to.have.length.above(1);
      expect(ticks().filter((tick) => tick % RATE !== 0)).to.deep.equal([]);
      expect(failures().map(({ kind, scheduledAt }) => [kind, +scheduledAt])).to.deep.equal([["scheduled", cutShort]]);
    });

    it("never overlaps across processes, leaves out the ticks of a long run, and goes on after a failure", async () => {
      const runs = [];
      hooks.rated = async (tick) => {
        const run = { tick, began: Date.now() };
        runs.push(run);
        await sleep(250);
        run.ended = Date.now();
        boom();
      };
      await Promise.all([1, 2].map(() => start({ properties: { rate: 100, "rate.first": 0 } })));
      await until(() => runs.length >= 4);
      runs.slice(1).forEach(({ tick }, index) => expect(tick).to.be.at.least(runs[index].ended));
    });

    it("keeps a fixed delay between runs, whichever process made the last", async () => {
      const starts = [];
      hooks.delayed = () => starts.push(Date.now());
      await Promise.all([0, 100, 200].map((first) => start({ properties: { "delay.first": first } })));
      await until(() => starts.length >= 4);
      starts.slice(1).forEach((began, index) => expect(began - starts[index]).to.be.at.least(300));
    });
  });
});
