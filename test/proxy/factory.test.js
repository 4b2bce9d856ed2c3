import { execFileSync } from "node:child_process";
import { inspect } from "node:util";
import { expect } from "chai";
import { AopConfigError, getAdvised, isAopProxy, ProxyFactory } from "weftly/proxy";

/** A proxy, and the names of the calls that its one interceptor has seen. */
function traced(target, options) {
  const calls = [];
  const factory = new ProxyFactory(target, options).addAdvice((call) => {
    calls.push(call.signature.name);
    return call.proceed();
  });
  return { proxy: factory.getProxy(), calls };
}

class Base {
  inherited() {
    return "base";
  }
}

class Account extends Base {
  #balance = 0;
  owner = "shop";
  onChange = (amount) => `${this.owner}:${amount}`;
  get balance() {
    return this.#balance;
  }
  set balance(value) {
    this.#balance = value;
  }
  get formatter() {
    return String;
  }
  deposit(amount) {
    this.#balance += amount;
    return this;
  }
  async settle() {
    return this;
  }
  twice(amount) {
    this.deposit(amount).deposit(amount);
  }
  remember() {
    this.late = true;
  }
}

describe("a proxy", () => {
  it("is an instance of its target's classes, with the same constructor", () => {
    const target = new Account();
    const { proxy } = traced(target);
    expect(proxy).to.be.instanceOf(Account).and.instanceOf(Base).and.not.instanceOf(Map);
    expect(proxy.constructor).to.equal(Account);
    expect([isAopProxy(proxy), isAopProxy(target), isAopProxy(null)]).to.deep.equal([true, false, false]);
  });

  it("reaches #private fields, and advises inherited methods and function fields but no accessor", () => {
    const { proxy, calls } = traced(new Account());
    proxy.balance = 5;
    proxy.deposit(2);
    expect([proxy.balance, proxy.inherited(), proxy.onChange(1)]).to.deep.equal([7, "base", "shop:1"]);
    expect(proxy.formatter).to.equal(String);
    expect(calls).to.deep.equal(["deposit", "inherited", "onChange"]);
  });

  it("does not see the target's calls on itself", () => {
    const { proxy, calls } = traced(new Account());
    proxy.twice(1);
    expect(calls).to.deep.equal(["twice"]);
  });

  it("stands in for a target that a method returns, at once or in a promise", async () => {
    const { proxy } = traced(new Account());
    expect(proxy.deposit(1)).to.equal(proxy);
    expect(await proxy.settle()).to.equal(proxy);
  });

  it("keeps a method's identity, name and length, and works when it is detached", () => {
    const { proxy, calls } = traced(new Account());
    const { deposit } = proxy;
    deposit(3);
    expect([deposit === proxy.deposit, deposit.name, deposit.length]).to.deep.equal([true, "deposit", 1]);
    expect([proxy.balance, calls]).to.deep.equal([3, ["deposit"]]);
  });

  it("forwards fields, also those that appear later", () => {
    const target = new Account();
    const { proxy } = traced(target);
    proxy.owner = "bank";
    proxy.added = 1;
    proxy.remember();
    expect([target.owner, target.added, proxy.late]).to.deep.equal(["bank", 1, true]);
    expect(Object.keys(proxy)).to.deep.equal(["owner", "onChange", "added"]);
    expect(JSON.stringify(proxy)).to.equal(JSON.stringify(target));
    expect(inspect(proxy)).to.equal(inspect(target));
    expect(() => delete proxy.owner).to.throw(TypeError);
  });

  it("lets a function field be wrapped and put back", () => {
    const target = new Account();
    const original = target.onChange;
    const { proxy, calls } = traced(target);
    const old = proxy.onChange;
    proxy.onChange = (amount) => `[${old(amount)}]`;
    expect([target.onChange(1), proxy.onChange(2)]).to.deep.equal(["[shop:1]", "[shop:2]"]);
    proxy.onChange = old;
    expect(target.onChange).to.equal(original);
    calls.length = 0;
    expect([proxy.onChange(3), calls]).to.deep.equal(["shop:3", ["onChange"]]);
  });

  it("leaves classes and callable objects in fields as they are", () => {
    const client = Object.assign(() => 1, { get: () => 2 });
    const { proxy } = traced({ type: Account, client });
    expect(proxy.type).to.equal(Account);
    expect(proxy.client).to.equal(client);
  });

  it("works on a Map, a Set, a Date and an array", () => {
    const map = traced(new Map());
    expect(map.proxy.set("a", 1).set("b", 2)).to.equal(map.proxy);
    expect([map.proxy.size, Object.fromEntries(map.proxy), map.calls]).to.deep.equal([
      2,
      { a: 1, b: 2 },
      ["set", "set"],
    ]);
    expect(map.proxy).to.be.instanceOf(Map);
    expect([...traced(new Set([1])).proxy]).to.deep.equal([1]);
    const date = traced(new Date(5)).proxy;
    expect([date.getTime(), +date, date instanceof Date]).to.deep.equal([5, 5, true]);
    expect(JSON.stringify(date)).to.equal('"1970-01-01T00:00:00.005Z"');
    const list = traced([1]);
    list.proxy.push(2);
    expect([list.proxy.length, list.proxy[1], [...list.proxy], list.calls]).to.deep.equal([2, 2, [1, 2], ["push"]]);
  });

  it("works on frozen objects, objects without a prototype, functions and ES proxies", () => {
    const frozen = traced(Object.freeze({ one: () => 1 }));
    const bare = traced(Object.assign(Object.create(null), { two: () => 2 }));
    const three = () => 3;
    const callable = traced(Object.assign(three, { four: () => 4 }));
    const virtual = traced(new Proxy({}, { get: (_, name) => () => name }));
    const results = [
      frozen.proxy.one(),
      bare.proxy.two(),
      callable.proxy(),
      callable.proxy.four(),
      virtual.proxy.five(),
    ];
    expect(results).to.deep.equal([1, 2, 3, 4, "five"]);
    const calls = [frozen, bare, callable, virtual].flatMap((each) => each.calls);
    expect(calls).to.deep.equal(["one", "two", "three", "four", "five"]);
  });

  it("calls a function with the caller's this, however late the advice proceeds", async () => {
    function whose(mark) {
      return `${this?.name}${mark}`;
    }
    const late = (call) => Promise.resolve().then(() => call.proceed([`${call.args[0]}!`]));
    const proxy = new ProxyFactory(whose).addAdvice(late).getProxy();
    const calls = [{ name: "a", proxy }.proxy(1), proxy.call({ name: "b" }, 2), proxy.bind({ name: "c" })(3), proxy(4)];
    expect(await Promise.all(calls)).to.deep.equal(["a1!", "b2!", "c3!", "undefined4!"]);
    getAdvised(proxy).removeAdvice(late);
    expect(proxy.call({ name: "d" }, 5)).to.equal("d5");
  });

  it("can be the target of another", async () => {
    const inner = traced(new Account());
    const outer = traced(inner.proxy);
    expect(await outer.proxy.deposit(1).settle()).to.equal(outer.proxy);
    outer.proxy.onChange(1);
    expect(outer.proxy).to.be.instanceOf(Account);
    expect(outer.calls).to.deep.equal(["deposit", "settle", "onChange"]).and.deep.equal(inner.calls);
  });

  it("is not taken for a promise", async () => {
    const { proxy, calls } = traced(new Account());
    expect(await Promise.resolve(proxy)).to.equal(proxy);
    expect(["then" in proxy, calls]).to.deep.equal([false, []]);
  });

  it("passes on any number of arguments, and sees a replaced method, however often it has been called", () => {
    const target = { all: (...args) => args };
    const { proxy, calls } = traced(target);
    for (let call = 0; call < 3000; call++) {
      const args = [1, 2, 3, 4, 5].slice(0, call % 6);
      expect(proxy.all(...args).join()).to.equal(args.join());
    }
    target.all = () => "replaced";
    expect([proxy.all(), calls.length]).to.deep.equal(["replaced", 3001]);
  });

  it("works where code may not be made from text", () => {
    const script = `import { ProxyFactory } from "weftly/proxy";
      const proxy = new ProxyFactory({ one: () => 1 }).addAdvice((call) => call.proceed() + 1).getProxy();
      console.log(Array.from({ length: 1500 }, () => proxy.one()).reduce((a, b) => a + b));`;
    const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "--eval", script];
    expect(Number(execFileSync(process.execPath, flags, { cwd: import.meta.dirname }))).to.equal(3000);
  });

  it("refuses what cannot be a target or advice", () => {
    const factory = new ProxyFactory({});
    expect(() => new ProxyFactory(5)).to.throw(AopConfigError, "only an object");
    expect(() => new ProxyFactory(Promise.resolve({}))).to.throw(AopConfigError, "Await it");
    expect(() => new ProxyFactory().getProxy()).to.throw(AopConfigError, "no target");
    expect(() => factory.addAdvice({ around() {} })).to.throw(AopConfigError, "is not advice");
    expect(() => factory.addAdvice(Account)).to.throw(AopConfigError, "new Account()");
    expect(() => factory.addAdvice(() => 1, "find*")).to.throw(AopConfigError, "NameMatchMethodPointcut");
    expect(() => factory.addAdvisor({ advice: undefined })).to.throw(AopConfigError, "has no advice");
    factory.getProxy();
    expect(() => factory.setTarget(factory.getProxy())).to.throw(AopConfigError, "its own target");
    expect(() => factory.setTarget(() => 1)).to.throw(AopConfigError, "of a function");
    expect(() => getAdvised({})).to.throw(AopConfigError, "needs a proxy");
  });
});
