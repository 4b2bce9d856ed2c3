import { setImmediate as tick } from "node:timers/promises";
import { expect } from "chai";
import {
  AopConfigError,
  AopContext,
  AopInvocationError,
  DefaultPointcutAdvisor,
  getAdvised,
  ProxyFactory,
} from "weftly/proxy";

const mark = (letter) => (call) => letter + call.proceed();

describe("Advised", () => {
  it("lists, adds, replaces and removes advisors on a live proxy, even a much used one", () => {
    const [a, b] = [mark("a"), mark("b")];
    const proxy = new ProxyFactory({ text: () => "." }).addAdvice(a).getProxy();
    const { text } = proxy;
    const advised = getAdvised(proxy);
    for (let call = 0; call < 1500; call++) text();
    advised.addAdvice(b).addAdvice(0, mark("c"));
    expect([text(), advised.advisors.length, advised.indexOf(b)]).to.deep.equal(["cab.", 3, 2]);
    expect(advised.replaceAdvisor(advised.advisors[0], new DefaultPointcutAdvisor(mark("d")))).to.equal(true);
    expect([advised.removeAdvice(a), advised.removeAdvice(a), text()]).to.deep.equal([true, false, "db."]);
    advised.removeAdvisor(1);
    expect(text()).to.equal("d.");
    expect(() => advised.removeAdvisor(1)).to.throw(AopConfigError, "no position 1");
    expect(() => advised.advisors.push(a)).to.throw(TypeError);
  });

  it("lets a call in progress finish with the chain that it began with", async () => {
    const inner = async (call) => `inner ${await call.proceed()}`;
    const factory = new ProxyFactory({ text: async () => "." }).addAdvisors(
      (call) => tick().then(() => call.proceed()),
      inner,
    );
    const pending = factory.getProxy().text();
    factory.removeAdvice(inner);
    expect([await pending, await factory.getProxy().text()]).to.deep.equal(["inner .", "."]);
  });

  it("refuses every change to a frozen proxy", () => {
    const a = mark("a");
    const proxy = new ProxyFactory({ text: () => "." }, { frozen: true }).addAdvice(a).getProxy();
    const advised = getAdvised(proxy);
    const changes = [
      () => advised.addAdvice(a),
      () => advised.removeAdvice(a),
      () => advised.removeAdvisor(0),
      () => advised.replaceAdvisor(advised.advisors[0], new DefaultPointcutAdvisor(a)),
      () => (advised.exposeProxy = true),
      () => (advised.frozen = false),
    ];
    for (const change of changes) expect(change).to.throw(AopConfigError, "frozen");
    expect(proxy.text()).to.equal("a.");
  });

  it("is hidden by an opaque proxy, whose factory keeps control", () => {
    const factory = new ProxyFactory({ text: () => "." }, { opaque: true });
    expect(() => getAdvised(factory.getProxy())).to.throw(AopConfigError, "opaque");
    expect(factory.addAdvice(mark("a")).getProxy().text()).to.equal("a.");
  });
});

describe("AopContext.currentProxy", () => {
  class Worker {
    async current(other) {
      const before = AopContext.currentProxy();
      await tick();
      const nested = await other?.current();
      return [before, nested?.[0], AopContext.currentProxy()];
    }
  }
  const exposed = () => new ProxyFactory(new Worker(), { exposeProxy: true }).getProxy();

  it("is right across await, in calls that overlap and nest", async () => {
    const [a, b] = [exposed(), exposed()];
    const [first, second] = await Promise.all([a.current(b), b.current(a)]);
    expect(first).to.have.ordered.members([a, b, a]);
    expect(second).to.have.ordered.members([b, a, b]);
  });

  it("throws outside a call, and in a proxy that is not exposed", async () => {
    await exposed().current();
    expect(AopContext.currentProxy).to.throw(AopInvocationError, "exposeProxy");
    const error = await new ProxyFactory(new Worker())
      .getProxy()
      .current()
      .catch((thrown) => thrown);
    expect(error).to.be.instanceOf(AopInvocationError);
  });
});
