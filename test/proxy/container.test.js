import { expect } from "chai";
import { ApplicationContext, createContext } from "weftly";
import * as aop from "weftly/proxy";
import { build, fixture } from "../support/project.js";

describe("proxies in the container", () => {
  let project, trace, context;

  before(async () => {
    project = build(fixture("proxy/beans"));
    ({ trace } = await project.load("trace.ts"));
  });
  afterEach(() => context?.close());

  async function start(name, options) {
    const app = await project.load(`${name}/app.ts`);
    trace.length = 0;
    context = await createContext(app.App, options);
    return app;
  }

  /** What is logged while `action` runs. */
  function during(action) {
    trace.length = 0;
    action();
    return [...trace];
  }

  describe("ProxyFactoryBean", () => {
    it("is injected by its product's type, with named and then global interceptors in order", async () => {
      const { Host } = await start("factory");
      const { greeter } = context.getBean(Host);
      expect(during(greeter.greet)).to.deep.equal(["slow greet", "A greet", "B greet"]);
      context.getBean("swapper").swap({ greet: () => "goodbye" });
      expect(greeter.greet()).to.equal("goodbye");
      expect(context.getBean("greeter")).to.equal(greeter);
      expect(aop.getAdvised(greeter).frozen).to.equal(true);
    });

    it("takes the last name for the target, and makes independent proxies on request", async () => {
      const { Counter } = await start("factory");
      const [first, second] = [context.getBean("counters"), context.getBean("counters")];
      expect([first.next(), first.next(), second.next(), first instanceof Counter]).to.deep.equal([1, 2, 1, true]);
      expect(during(first.next)).to.deep.equal(["B next"]);
    });

    it("can be injected into its own target", async () => {
      await start("factory");
      expect(during(context.getBean("loop").outer)).to.deep.equal(["B outer", "B inner"]);
    });
  });

  describe("BeanNameAutoProxyCreator, and a creator of the user's", () => {
    it("proxies singletons, prototypes and products, but no infrastructure and no other bean", async () => {
      await start("names");
      const proxied = context.getBeanDefinitionNames().filter((name) => aop.isAopProxy(context.getBean(name)));
      expect(proxied).to.have.members(["orderService", "billingService", "draftService", "logService", "cacheService"]);
      expect(aop.isAopProxy(context.getBean("&cacheService"))).to.equal(false);
      expect(during(() => context.getBean("cacheService").set("a", 1))).to.deep.equal(["audit set"]);
    });

    it("hands a cycle the proxies", async () => {
      const { OrderService, BillingService } = await start("names");
      const [orders, billing] = [context.getBean(OrderService), context.getBean(BillingService)];
      expect(orders.billing).to.equal(billing);
      expect(billing.orders).to.equal(orders);
    });

    it("wraps a bean once, with each advice once, when two creators want it", async () => {
      await start("names");
      const orders = context.getBean("orderService");
      expect(during(orders.place)).to.deep.equal(["audit place", "specific place", "common place"]);
      expect(aop.isAopProxy(aop.getAdvised(orders).targetSource.getTarget())).to.equal(false);
      expect(aop.getAdvised(orders).frozen).to.equal(true);
    });

    it("proxies a bean that its interceptor needs, for all but the interceptor", async () => {
      await start("names");
      expect(during(() => context.getBean("logService").write("text"))).to.deep.equal(["audit write", "text"]);
    });

    it("leaves the container's other features working when every bean is proxied", async () => {
      const { Shop, Later, Placed } = await start("everything");
      const shop = context.getBean(Shop);
      expect(trace).to.contain("proxied start");
      expect([...context.getBean("first"), aop.isAopProxy(context.getBean(Later))]).to.deep.equal([8080, true]);
      trace.length = 0;
      expect(await shop.place()).to.equal(shop);
      expect(trace.splice(0)).to.deep.equal(["proxied place", "begin", "body", "commit"]);
      await context.publishEvent(new Placed());
      expect(trace).to.have.members(["proxied onPlaced", "counted"]);
    });

    it("destroys the plain bean", async () => {
      await start("names");
      await context.close();
      expect(trace).to.deep.equal(["closing true"]);
    });
  });

  describe("DefaultAdvisorAutoProxyCreator", () => {
    it("applies advisor beans by order, to just the beans that they match", async () => {
      await start("advisors");
      const proxied = context.getBeanDefinitionNames().filter((name) => aop.isAopProxy(context.getBean(name)));
      expect(proxied).to.have.members(["reports", "draft", "sms"]);
      const reports = context.getBean("reports");
      expect(during(reports.monthly)).to.deep.equal(["periodic monthly", "timed monthly"]);
      expect(during(reports.daily)).to.deep.equal(["periodic daily"]);
      expect(during(context.getBean("sms").send)).to.deep.equal(["periodic send"]);
      expect(context.getBean("draft").stamp()).to.equal("stamped");
    });

    it("puts an advisor without an order innermost", async () => {
      await start("advisors", { profiles: ["debug"] });
      expect(during(context.getBean("reports").daily)).to.deep.equal(["periodic daily", "debug daily"]);
    });
  });

  describe("a bean that is both woven and proxied", () => {
    it("runs the proxy's advice outside the woven advice, and each once", async () => {
      await start("woven");
      const ledger = context.getBean("ledger");
      expect(during(ledger.pay)).to.deep.equal(["proxied pay", "both pay", "woven pay", "woven book"]);
      expect(during(ledger.book)).to.deep.equal(["proxied book", "both book", "woven book"]);
      expect(aop.isAopProxy(context.getBean("watch"))).to.equal(false);
    });

    it("runs nothing twice behind a ProxyFactoryBean", async () => {
      await start("woven");
      expect(during(context.getBean("payer").pay)).to.deep.equal(during(context.getBean("ledger").pay));
    });

    it("is woven inside a proxy that its @Bean method makes", async () => {
      await start("woven");
      expect(during(context.getBean("wallet").pay)).to.deep.equal(["own pay", "woven pay"]);
    });
  });

  describe("target sources of beans", () => {
    it("makes targets on demand, with their callbacks, and destroys them before what they were given", async () => {
      const { Site, Parser } = await start("sources");
      const { parser, index, renderer } = context.getBean(Site);
      expect([trace, parser instanceof Parser]).to.deep.equal([[], true]);
      await Promise.all([parser, index, renderer].flatMap((bean) => [bean.work(), bean.work(), bean.work()]));
      const count = (entry) => trace.filter((each) => each === entry).length;
      const counts = (what) => ["Parser", "Index", "Renderer"].map((name) => count(`${name} ${what}`));
      expect([...counts("started"), count("proxied work")]).to.deep.equal([2, 1, 1, 6]);
      await context.close();
      expect([...counts("stopped"), trace.at(-1)]).to.deep.equal([2, 1, 1, "disk closed"]);
    });
  });

  describe("set up wrongly", () => {
    class Plain {}
    const faults = [
      [aop.BeanNameAutoProxyCreator, {}, "has no beanNames"],
      [aop.BeanNameAutoProxyCreator, { beanNames: "plan" }, "no such bean"],
      [aop.BeanNameAutoProxyCreator, { beanNames: "*", interceptorNames: "nobody" }, "No bean named 'nobody'"],
      [aop.BeanNameAutoProxyCreator, { beanNames: "*", interceptorNames: "no*" }, "No advisor or advice bean fits"],
      [aop.BeanNameAutoProxyCreator, { beanNames: "*", interceptorNames: "plain" }, "Bean 'plain' is not advice"],
      [aop.PooledTargetSource, { targetBeanName: "plain" }, "is no prototype"],
      [aop.ProxyFactoryBean, {}, "has no target"],
      [aop.ProxyFactoryBean, { target: {}, targetName: "plain" }, "both target and targetName"],
    ];
    for (const [type, properties, message] of faults) {
      it(`fails to start: ${message}`, async () => {
        context = new ApplicationContext();
        context.registerBeanDefinition("plain", Plain);
        context.registerBeanDefinition("faulty", { type, properties, args: [] });
        expect((await context.refresh().catch((error) => error))?.message).to.contain(message);
      });
    }
  });
});
