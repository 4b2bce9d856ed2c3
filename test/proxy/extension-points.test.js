import { expect } from "chai";
import { ApplicationContext } from "weftly";
import * as aop from "weftly/proxy";

const { AopConfigError, AopInvocationError, getAdvised, ProxyFactory } = aop;

class Counter {
  constructor(value = 1) {
    this.value = value;
  }

  size() {
    return this.value;
  }

  async fail() {
    throw new Error("no");
  }
}

describe("advisor adapters", () => {
  class Doubling {
    adviceType = "doubling";
    before() {
      throw new Error("The adapter comes first.");
    }
  }
  class Adapter {
    supportsAdvice = (advice) => advice.adviceType === "doubling";
    getInterceptor = () => ({ invoke: (call) => 2 * call.proceed() });
  }
  const sizeWith = (advice) => new ProxyFactory(new Counter()).addAdvice(advice).getProxy().size();

  it("turn advice of a new kind into an interceptor", async () => {
    const context = new ApplicationContext();
    context.registerBeanDefinition("adapter", { type: Adapter });
    context.addBeanPostProcessor(new aop.AdvisorAdapterRegistrationManager());
    await context.refresh();
    expect(sizeWith(new Doubling())).to.equal(2);
    aop.GlobalAdvisorAdapterRegistry.getInstance().unregisterAdvisorAdapter(context.getBean("adapter"));
    expect(() => sizeWith({ adviceType: "doubling" })).to.throw(AopConfigError, "No adapter takes the advice doubling");
  });
});

describe("DebugInterceptor", () => {
  it("logs and counts calls, until their promises settle", async () => {
    const lines = [];
    const debug = new aop.DebugInterceptor((line) => lines.push(line));
    const proxy = new ProxyFactory(new Counter()).addAdvice(debug).getProxy();
    expect([proxy.size(), await proxy.fail().catch(({ message }) => message)]).to.deep.equal([1, "no"]);
    expect(lines).to.deep.equal([
      ...["Entering Counter.size(); count=1", "Exiting Counter.size(); count=1"],
      ...["Entering Counter.fail(); count=2", "Exception thrown in Counter.fail(); count=2"],
    ]);
    expect([debug.getCount(), debug.resetCount(), debug.getCount()]).to.deep.equal([2, undefined, 0]);
  });
});

describe("a proxy without a target", () => {
  const answer = (call) => (call.args.length ? `${call.signature.name}:${call.args}` : call.proceed());

  it("has its interceptors answer any method, and can be awaited", async () => {
    const proxy = await new ProxyFactory().addAdvice(answer).getProxy();
    expect(proxy.send("a")).to.equal("send:a");
    expect(() => proxy.send()).to.throw(AopInvocationError, "has no target, so an interceptor must answer 'send'");
  });

  it("can be an instance of a class, whose own methods never run", async () => {
    const proxy = new ProxyFactory(aop.EmptyTargetSource.forClass(Counter)).addAdvice(answer).getProxy();
    expect(proxy).to.be.instanceOf(Counter);
    expect(proxy.fail(1)).to.be.instanceOf(Promise);
    expect(() => proxy.size()).to.throw(AopInvocationError, "has no target");
  });
});

describe("a live proxy", () => {
  it("takes another target source, also for methods that were taken off it or are hot", () => {
    const proxy = new ProxyFactory(new Counter(1)).addAdvice((call) => -call.proceed()).getProxy();
    const { size } = proxy;
    for (let calls = 0; calls < 1100; calls++) size();
    getAdvised(proxy).setTargetSource(new aop.SingletonTargetSource(Object.assign(new Counter(2), { more: () => 5 })));
    expect([size(), proxy.value, proxy.more()]).to.deep.equal([-2, 2, -5]);
    getAdvised(proxy).setTargetSource(new aop.PrototypeTargetSource(() => new Counter(3)));
    expect(size()).to.equal(-3);
  });

  it("keeps its target if it is frozen", () => {
    const factory = new ProxyFactory(new Counter(), { frozen: true });
    factory.getProxy();
    expect(() => factory.setTarget(new Counter())).to.throw(AopConfigError, "frozen");
  });

  it("prints its join points as text", () => {
    const proxy = new ProxyFactory(new Counter()).addAdvice((call) => `${call} ${call.signature}`).getProxy();
    expect(proxy.size()).to.equal("execution(Counter.size()) Counter.size()");
  });

  it("ignores the white space around a pattern", () => {
    for (const pointcut of [new aop.RegexpMethodPointcut("\n  .*size\n"), new aop.NameMatchMethodPointcut([" si* "])])
      expect(
        new ProxyFactory(new Counter())
          .addAdvice(() => 9, pointcut)
          .getProxy()
          .size(),
      ).to.equal(9);
  });
});
