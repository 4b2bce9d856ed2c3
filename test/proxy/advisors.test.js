import { expect } from "chai";
import fc from "fast-check";
import * as aop from "weftly/proxy";

class Store {
  findAll() {}
  findOne() {}
  save() {}
}
class OrderStore extends Store {
  saveOrder() {}
}

/** The methods of a new `type` that a pointcut advises, when each is called with `args`. */
function matched(pointcut, type = OrderStore, ...args) {
  const names = [];
  const proxy = new aop.ProxyFactory(new type())
    .addAdvice({ before: ({ name }) => names.push(name) }, pointcut)
    .getProxy();
  for (const name of ["findAll", "findOne", "save", "saveOrder"]) proxy[name]?.(...args);
  return names.join(" ");
}

describe("a run-time pointcut", () => {
  it("matches names", () => {
    expect(matched(new aop.NameMatchMethodPointcut("find*"))).to.equal("findAll findOne");
    expect(matched(new aop.NameMatchMethodPointcut("save", "*One"))).to.equal("findOne save");
    expect(matched(new aop.NameMatchMethodPointcut("*a*e*r, f*l"))).to.equal("findAll saveOrder");
    expect(() => matched(new aop.NameMatchMethodPointcut())).to.throw(aop.AopConfigError, "mappedNames");
  });

  it("reads * in a name as a regular expression reads .*", () => {
    const text = (letters) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 6 });
    const agrees = (pattern, name) =>
      new aop.NameMatchMethodPointcut(pattern).matches({ name }) ===
      new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(name);
    fc.assert(fc.property(text("ab*"), text("ab"), agrees), { seed: 9, numRuns: 500 });
  });

  it("matches regular expressions against the target's class and the declaring one", () => {
    expect(matched(new aop.RegexpMethodPointcut("Store\\..*"))).to.equal("findAll findOne save");
    expect(matched(new aop.RegexpMethodPointcut("OrderStore\\.save|x"))).to.equal("save");
    expect(matched(new aop.RegexpMethodPointcut(/find/g))).to.equal("findAll findOne");
    expect(matched(new aop.RegexpMethodPointcut([".*"], [".*find.*"]))).to.equal("save saveOrder");
    expect(() => new aop.RegexpMethodPointcut("(")).to.throw(aop.AopConfigError, "no regular expression");
  });

  it("filters by class", () => {
    const filters = [OrderStore, new aop.RootClassFilter(OrderStore), (type) => type.name.startsWith("Order")];
    for (const classFilter of filters) {
      const pointcut = { classFilter, methodMatcher: ({ name }) => name === "save" };
      expect([matched(pointcut), matched(pointcut, Store)]).to.deep.equal(["save", ""]);
    }
  });

  it("asks a static matcher once for each method, and a dynamic one in each call", () => {
    const asked = { matches: 0, matchesCall: 0 };
    class Large extends aop.DynamicMethodMatcherPointcut {
      matches({ name }) {
        asked.matches++;
        return name === "save";
      }
      matchesCall(_method, _type, [amount]) {
        asked.matchesCall++;
        return amount % 2 === 0;
      }
    }
    let advised = 0;
    const advisor = new aop.DefaultPointcutAdvisor(new Large(), { before: () => advised++ });
    const proxy = new aop.ProxyFactory(new Store()).addAdvisor(advisor).getProxy();
    for (let amount = 0; amount < 2000; amount++) {
      proxy.save(amount);
      proxy.findAll();
    }
    expect({ ...asked, advised }).to.deep.equal({ matches: 2, matchesCall: 2000, advised: 1000 });
  });

  it("is united and intersected with each part's own class filter and test", () => {
    const orderSaves = Object.assign(new aop.NameMatchMethodPointcut("save*"), { classFilter: OrderStore });
    const urgent = { matches: ({ name }) => name !== "findAll", matchesCall: (_method, _type, [flag]) => flag };
    const union = aop.Pointcuts.union(orderSaves, urgent);
    expect(matched(union, OrderStore, false)).to.equal("save saveOrder");
    expect([matched(union, Store, false), matched(union, Store, true)]).to.deep.equal(["", "findOne save"]);
    const both = new aop.ComposablePointcut(orderSaves).intersection(urgent);
    expect([matched(both, OrderStore, false), matched(both, OrderStore, true)]).to.deep.equal(["", "save saveOrder"]);
    expect(matched(aop.Pointcuts.negate(both), OrderStore, true)).to.equal("findAll findOne");
  });

  it("comes with its advice in the name-match and regular-expression advisors", () => {
    const advisors = [
      new aop.NameMatchMethodPointcutAdvisor("findAll", () => "name"),
      Object.assign(new aop.RegexpMethodPointcutAdvisor(() => "pattern"), { pattern: ".*\\.save" }),
    ];
    const proxy = new aop.ProxyFactory(new Store(), { advisors }).getProxy();
    expect([proxy.findAll(), proxy.findOne(), proxy.save()]).to.deep.equal(["name", undefined, "pattern"]);
  });
});

describe("an introduction", () => {
  class Tags {
    #tags = [];
    limit = 3;
    tag(name) {
      this.#tags.push(name);
      return this;
    }
    get tags() {
      return this.#tags;
    }
  }

  it("adds methods and fields, with state for each proxy, and is advised like the rest", () => {
    const names = [];
    const advisors = [new aop.DefaultIntroductionAdvisor(Tags), { before: ({ name }) => names.push(name) }];
    const target = new Store();
    const [first, second] = [target, target].map((each) => new aop.ProxyFactory(each, { advisors }).getProxy());
    expect(first.tag("a")).to.equal(first);
    first.limit = 9;
    expect([first.tags, first.limit, second.tags, second.limit]).to.deep.equal([["a"], 9, [], 3]);
    expect([names, Object.keys(target)]).to.deep.equal([["tag"], []]);
  });

  it("can intercept the target's methods", () => {
    class Lockable extends aop.DelegatingIntroductionInterceptor {
      locked = false;
      lock() {
        this.locked = true;
      }
      invoke(call) {
        if (this.locked && call.signature.name.startsWith("save")) throw new Error("locked");
        return super.invoke(call);
      }
    }
    const proxy = new aop.ProxyFactory(new Store()).addAdvice(new Lockable()).getProxy();
    proxy.save();
    proxy.lock();
    expect(proxy.save).to.throw("locked");
    expect(proxy.invoke).to.equal(undefined);
  });

  it("comes and goes on a live proxy, and hides a member of the target meanwhile", () => {
    const factory = new aop.ProxyFactory(
      new (class {
        limit = 1;
        tag() {
          return "own";
        }
      })(),
    );
    const proxy = factory.getProxy();
    factory.introduce(Tags);
    expect([proxy.tag("a").tags, proxy.limit]).to.deep.equal([["a"], 3]);
    factory.removeAdvisor(0);
    expect([proxy.tag("a"), proxy.limit, "tags" in proxy]).to.deep.equal(["own", 1, false]);
  });

  it("obeys its class filter and its list of members", () => {
    const proxyOf = (target, options) =>
      new aop.ProxyFactory(target).addAdvisor(new aop.DefaultIntroductionAdvisor(Tags, options)).getProxy();
    const options = { classFilter: OrderStore, members: ["tag"] };
    expect(proxyOf(new OrderStore(), options)).to.respondTo("tag").and.not.have.property("tags");
    expect(proxyOf(new Store(), options).tag).to.equal(undefined);
    expect(() => proxyOf(new Store(), { members: ["tog"] })).to.throw(aop.AopConfigError, "'tog'");
  });
});
