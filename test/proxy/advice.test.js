import { setImmediate as tick } from "node:timers/promises";
import { expect } from "chai";
import { AopInvocationError, ProxyFactory } from "weftly/proxy";

const advise = (target, ...advisors) => new ProxyFactory(target, { advisors }).getProxy();
const failure = (promise) =>
  promise.then(
    () => expect.fail("it was fulfilled"),
    (error) => error,
  );
const refuse = () => {
  throw new RangeError("refused");
};

describe("advice on a proxy", () => {
  it("gets the method, the arguments and the target", () => {
    class Till {
      add(a, b) {
        return a + b;
      }
    }
    const target = new Till();
    const seen = [];
    const note = (method, args, object) => seen.push([method.declaringType, method.name, args, object === target]);
    const interceptor = { invoke: (call) => (note(call.signature, call.args, call.target), call.proceed()) };
    const afterReturning = (result, ...rest) => (note(...rest), expect(result).to.equal(3));
    expect(advise(target, interceptor, { before: note, afterReturning, after: note }).add(1, 2)).to.equal(3);
    expect(seen).to.deep.equal(Array(4).fill(["Till", "add", [1, 2], true]));
  });

  it("runs the kinds of one object in an aspect's order", () => {
    const log = [];
    const kinds = Object.fromEntries(
      ["after", "afterThrowing", "afterReturning", "before"].map((kind) => [kind, () => log.push(kind)]),
    );
    const invoke = (call) => (log.push("start"), call.proceed(), log.push("end"));
    advise({ work: () => log.push("method") }, { ...kinds, invoke }).work();
    expect(log).to.deep.equal(["start", "before", "method", "afterReturning", "after", "end"]);
  });

  it("gets a copy of the arguments", () => {
    const spoil = { before: (_, args) => args.fill(0), invoke: (call) => (call.args.fill(0), call.proceed()) };
    expect(advise({ same: (x) => x }, spoil).same(7)).to.equal(7);
  });

  it("proceeds with the first arguments again after new ones", () => {
    const proxy = advise({ same: (x) => x }, (call) => [call.proceed([2]), call.proceed(), call.proceed([])]);
    expect(proxy.same(1)).to.deep.equal([2, 1, undefined]);
  });

  it("may take the invocation apart or pass it on, in the first call as in the thousands after it", () => {
    const finish = (call) => ({ ...call }).proceed([2]);
    const replaced = { invoke: (call) => call.proceed([2]) };
    const interceptors = [
      ({ proceed, args }) => proceed([args[0] + 1]),
      (call) => [[2]].map(call.proceed)[0],
      (call) => finish(call),
      (call) => ((call.args[0] = 2), call.proceed(call.args)),
      (call) => ((call.args = [2]), call.proceed(call.args)),
      function (call) {
        return call.args.length && finish(arguments[0]);
      },
      replaced,
    ];
    for (const interceptor of interceptors) {
      const proxy = advise({ same: (x) => x }, interceptor);
      const results = new Set(Array.from({ length: 1200 }, () => proxy.same(1)));
      if (interceptor === replaced) replaced.invoke = finish;
      expect([...results, proxy.same(1)]).to.deep.equal([2, 2]);
    }
  });

  it("passes on any number of arguments, and keeps its target in, also after thousands of calls", async () => {
    const finish = (call) => (call.signature.name === "all" ? [call.args, call.proceed()] : call.proceed());
    const target = {
      all: (...args) => args,
      self: () => target,
      later: async () => target,
      nothing() {},
    };
    const proxy = advise(target, (call) => finish(call));
    for (let call = 0; call < 1200; call++) {
      const args = [1, 2, 3, 4].slice(0, call % 5);
      expect(proxy.all(...args)).to.deep.equal([args, args]);
      expect([proxy.self(), await proxy.later(), proxy.nothing()]).to.have.ordered.members([proxy, proxy, undefined]);
    }
  });

  it("runs after a promise has settled, and is awaited", async () => {
    const log = [];
    const advice = {
      afterReturning: async (result) => (await tick(), log.push(`returned ${result}`)),
      afterThrowing: (error) => log.push(`threw ${error.message}`),
      after: () => log.push("after"),
    };
    const proxy = advise({ good: () => tick(4), bad: () => tick().then(refuse) }, advice);
    const pending = proxy.good();
    expect(log).to.deep.equal([]);
    expect(await pending).to.equal(4);
    expect(await failure(proxy.bad())).to.be.instanceOf(RangeError);
    expect(log).to.deep.equal(["returned 4", "after", "threw refused", "after"]);
  });

  it("turns a throw into a rejection on an async method, for outer advice too", async () => {
    const outer = (call) => call.proceed().catch((error) => `caught ${error.message}`);
    for (const advice of [
      refuse,
      { before: refuse },
      { advice: () => 1, pointcut: { matches: () => true, matchesCall: refuse } },
    ]) {
      expect(await failure(advise({ async work() {} }, advice).work())).to.be.instanceOf(RangeError);
      expect(await advise({ async work() {} }, outer, advice).work()).to.equal("caught refused");
    }
  });

  it("turns a plain value into a promise on an async method, for outer advice too", async () => {
    const outer = (call) => call.proceed().then((value) => value + 1);
    expect(await advise({ async work() {} }, outer, () => 1).work()).to.equal(2);
  });

  it("treats the methods in asyncMethods as async", async () => {
    const target = { load: () => Promise.resolve(1), size: () => 1 };
    const proxy = new ProxyFactory(target, { asyncMethods: ["lo*"], advisors: [refuse] }).getProxy();
    expect(await failure(proxy.load())).to.be.instanceOf(RangeError);
    expect(() => proxy.size()).to.throw(RangeError);
  });

  it("waits for async before advice, or says that it cannot", async () => {
    let ran = 0;
    const proxy = advise({ later: async () => ran++, now: () => ran++ }, { before: () => tick().then(refuse) });
    expect(await failure(proxy.later())).to.be.instanceOf(RangeError);
    expect(() => proxy.now()).to.throw(AopInvocationError, "asyncMethods");
    expect(ran).to.equal(0);
  });

  it("leaves alone a lazy thenable, and a promise with members of its own", () => {
    const query = { then: () => expect.fail("the query was run") };
    const cancellable = Object.assign(Promise.resolve(), { cancel() {} });
    const seen = [];
    expect(advise({ find: () => query }, { afterReturning: (result) => seen.push(result) }).find()).to.equal(query);
    expect(seen).to.deep.equal([query]);
    expect(advise({ start: () => cancellable }, (call) => call.proceed()).start()).to.equal(cancellable);
  });

  it("watches a promise of another kind from the side, as woven code does", async () => {
    class Task extends Promise {}
    for (const task of [Task.resolve(1), Object.assign(Promise.resolve(1), { cancel() {} })]) {
      const seen = [];
      expect(advise({ start: () => task }, { afterReturning: (value) => seen.push(value) }).start()).to.equal(task);
      expect([await task, ...seen]).to.deep.equal([1, 1]);
    }
  });

  it("filters errors by class", () => {
    const seen = [];
    const advice = (errorType) => ({ errorType, afterThrowing: () => seen.push(errorType) });
    const proxy = advise({ refuse }, advice(TypeError), advice(Error), advice([SyntaxError, RangeError]));
    expect(proxy.refuse).to.throw(RangeError);
    expect(seen).to.deep.equal([[SyntaxError, RangeError], Error]);
  });
});
