import { setImmediate as tick } from "node:timers/promises";
import { inspect } from "node:util";
import { expect } from "chai";
import fc from "fast-check";
import * as aop from "weftly/proxy";

const proxyOf = (source, options) => new aop.ProxyFactory(source, options).getProxy();
const failure = (promise) =>
  promise.then(
    () => expect.fail("it was fulfilled"),
    (error) => error,
  );

let log;

class Worker {
  #id = log.filter((entry) => entry.startsWith("new")).length + 1;
  label = `worker ${this.#id}`;
  constructor() {
    log.push(`new ${this.#id}`);
  }
  id() {
    return this.#id;
  }
  self() {
    return this;
  }
  fail() {
    throw new RangeError("failed");
  }
  async hold(until) {
    await until;
    return this.#id;
  }
  [Symbol.dispose]() {
    log.push(`dispose ${this.#id}`);
  }
}

function gate() {
  let open, shut;
  const promise = new Promise((resolve, reject) => ([open, shut] = [resolve, reject]));
  return { promise, open, shut };
}

describe("target sources", () => {
  beforeEach(() => (log = []));

  describe("lazy", () => {
    it("makes one target, at the first use and not when the proxy is awaited or logged", async () => {
      for (const make of [Worker, () => new Worker()]) {
        log = [];
        const source = new aop.LazyInitTargetSource(make);
        const proxy = await proxyOf(source);
        inspect(proxy);
        expect([log, source.initialized, proxy instanceof Worker]).to.deep.equal([[], false, make === Worker]);
        expect([proxy.id(), proxy.label, proxy.self() === proxy]).to.deep.equal([1, "worker 1", true]);
        await source[Symbol.asyncDispose]();
        expect(log).to.deep.equal(["new 1", "dispose 1"]);
      }
    });

    it("shares an async creation among callers, and tries again after a failure", async () => {
      let attempts = 0;
      const create = async () => (attempts++ === 0 ? Promise.reject(new RangeError("down")) : new Worker());
      const proxy = proxyOf(new aop.LazyInitTargetSource(create, { targetClass: Worker }));
      const errors = await Promise.all([failure(proxy.hold()), failure(proxy.hold())]);
      expect(errors.map(({ message }) => message)).to.deep.equal(["down", "down"]);
      expect(proxy.id).to.throw(aop.AopInvocationError, "asynchronously");
      expect([await proxy.hold(), proxy.id(), attempts]).to.deep.equal([1, 1, 2]);
    });
  });

  it("prototype: makes a target for each call, and destroys it when the call has ended", async () => {
    const proxy = proxyOf(new aop.PrototypeTargetSource(Worker));
    const pending = proxy.hold(tick());
    expect([proxy.id(), await pending]).to.deep.equal([2, 1]);
    expect(log).to.deep.equal(["new 1", "new 2", "dispose 2", "dispose 1"]);
    expect(() => (proxy.label = "lost")).to.throw(aop.AopInvocationError, "would be lost");
  });

  it("hot-swappable: serves new calls from the new target, and ends running ones on the old", async () => {
    const first = new Worker();
    const source = new aop.HotSwappableTargetSource(first);
    const proxy = proxyOf(source);
    const pending = proxy.hold(tick());
    expect(source.swap(new Worker())).to.equal(first);
    expect([proxy.id(), proxy.label, await pending]).to.deep.equal([2, "worker 2", 1]);
    expect(() => source.swap(null)).to.throw(aop.AopConfigError);
    source.swap({});
    expect(proxy.id).to.throw(aop.AopInvocationError, "no method 'id'");
  });

  it("takes a source of the user's own", () => {
    const tenants = [new Worker(), new Worker()];
    const proxy = proxyOf({ targetClass: Worker, getTarget: () => tenants.reverse()[0] });
    expect([proxy.id(), proxy.id()]).to.deep.equal([2, 1]);
  });

  describe("pooled", () => {
    it("takes a target back only when the call's promise has settled, either way", async () => {
      const pool = new aop.PooledTargetSource(Worker, { maxSize: 1 });
      const proxy = proxyOf(pool);
      const held = gate();
      const [first, second] = [failure(proxy.hold(held.promise)), proxy.hold()];
      await tick();
      expect([pool.activeCount, pool.waitingCount]).to.deep.equal([1, 1]);
      expect(proxy.id).to.throw(aop.PoolExhaustedError, "only a call of an async method");
      held.shut(new RangeError("failed"));
      expect([(await first).message, await second]).to.deep.equal(["failed", 1]);
      expect(proxy.fail).to.throw(RangeError);
      expect([pool.activeCount, pool.idleCount]).to.deep.equal([0, 1]);
    });

    it("keeps a target for a generator until that has finished, failed or been left", async () => {
      class Cursor {
        *rows(fails) {
          yield 1;
          if (fails) throw new RangeError("broken");
        }
        async *stream() {
          yield* [1, 2];
        }
        task() {
          return Object.assign(Promise.resolve(), { cancel: () => "cancelled" });
        }
      }
      const pool = new aop.PooledTargetSource(Cursor);
      const proxy = proxyOf(pool);
      const [whole, failing, unstarted, stream] = [proxy.rows(), proxy.rows(true), proxy.rows(), proxy.stream()];
      expect([pool.activeCount, ...whole, ...whole, pool.activeCount]).to.deep.equal([4, 1, 3]);
      expect(() => [...failing]).to.throw(RangeError);
      unstarted.return();
      for await (const row of stream) {
        expect([row, pool.activeCount]).to.deep.equal([1, 1]);
        break;
      }
      expect([pool.activeCount, pool.idleCount]).to.deep.equal([0, 4]);
      const task = proxy.task();
      expect([task.cancel(), pool.activeCount, await task, pool.activeCount]).to.deep.equal([
        "cancelled",
        1,
        undefined,
        0,
      ]);
    });

    it("bounds the wait, and loses no target to a caller that gave up", async () => {
      for (const maxWait of [0, 5]) {
        const pool = new aop.PooledTargetSource({ create: Worker, maxSize: 1, maxWait });
        const proxy = proxyOf(pool);
        const held = gate();
        const first = proxy.hold(held.promise);
        expect(await failure(proxy.hold())).to.be.instanceOf(aop.PoolExhaustedError);
        held.open();
        await first;
        expect([pool.activeCount, pool.idleCount, pool.waitingCount]).to.deep.equal([0, 1, 0]);
      }
      expect(() => new aop.PooledTargetSource(Worker, { maxWait: Infinity })).to.throw(aop.AopConfigError, "maxWait");
      expect(() => new aop.PooledTargetSource(Worker, { maxSize: 0 })).to.throw(aop.AopConfigError, "maxSize");
    });

    it("fails waiting calls when closed, and destroys each target once it is free", async () => {
      const pool = new aop.PooledTargetSource(Worker, { maxSize: 1 });
      const proxy = proxyOf(pool);
      const held = gate();
      const [first, second] = [proxy.hold(held.promise), failure(proxy.hold())];
      await pool.close();
      expect([(await second).message, log]).to.deep.equal(["The pool of this proxy has been closed.", ["new 1"]]);
      held.open();
      await first;
      expect(log).to.deep.equal(["new 1", "dispose 1"]);
    });

    it("never shares a target or loses a place, whatever fails and in whatever order", async () => {
      const run = async (scheduler, maxSize, calls, creations) => {
        let made = 0;
        class Exclusive {
          #busy = false;
          async use(fails) {
            expect(this.#busy).to.equal(false);
            this.#busy = true;
            await scheduler.schedule(Promise.resolve());
            this.#busy = false;
            if (fails) throw new RangeError("call");
          }
        }
        const create = async () => {
          await scheduler.schedule(Promise.resolve());
          if (creations.pop()) throw new RangeError("creation");
          return (made++, new Exclusive());
        };
        const pool = new aop.PooledTargetSource(create, { maxSize, targetClass: Exclusive });
        const proxy = proxyOf(pool);
        const outcomes = await scheduler.waitFor(Promise.allSettled(calls.map((fails) => proxy.use(fails))));
        for (const { reason } of outcomes) if (reason) expect(reason).to.be.instanceOf(RangeError);
        expect([pool.activeCount, pool.idleCount, made <= maxSize]).to.deep.equal([0, made, true]);
      };
      const flags = fc.array(fc.boolean(), { maxLength: 8 });
      await fc.assert(fc.asyncProperty(fc.scheduler(), fc.integer({ min: 1, max: 3 }), flags, flags, run), { seed: 9 });
    });
  });
});
