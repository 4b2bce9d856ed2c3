import { expect } from "chai";
import * as weftly from "../../dist/runtime/index.js";
import { failureOf, scenarios } from "./applications.js";

const { ApplicationContext, DefaultListableBeanFactory, ref } = weftly;

describe("the context's extension points", () => {
  const scenario = scenarios();

  scenario(
    "a post-processor's null keeps the bean, and ends the chain of that hook",
    `@Component class Plain { label = "plain"; }
    class Logging implements BeanPostProcessor {
      postProcessBeforeInitialization(bean: unknown, name: string) { if (name === "plain") log.push("before"); }
      postProcessAfterInitialization(bean: unknown, name: string) { if (name === "plain") log.push("after"); }
    }
    @Component @Order(1) class Wrap implements BeanPostProcessor {
      postProcessAfterInitialization(bean: unknown) { return bean instanceof Plain ? { label: "wrapped" } : bean; }
    }
    @Component @Order(2) class Stop implements BeanPostProcessor { postProcessAfterInitialization() { return null; } }
    @Component @Order(3) class Last extends Logging {}`,
    async ({ start, log }) => {
      expect((await start()).getBean("plain").label).to.equal("wrapped");
      expect(log).to.deep.equal(["before"]);
    },
  );

  scenario(
    "a merged-definition post-processor sees each definition once, in time to change it",
    `@Component @Scope("prototype") class Letter { stamp = "none"; seal() { log.push("sealed " + this.stamp); } }
    @Component class Stamps implements MergedBeanDefinitionPostProcessor, InstantiationAwareBeanPostProcessor {
      postProcessMergedBeanDefinition(definition: RegisteredBeanDefinition, type: Function, name: string) {
        if (name !== "letter") return;
        log.push("merged " + type.name);
        definition.properties.set("stamp", "first class");
        definition.initMethod = "seal";
      }
      postProcessAfterInstantiation(bean: unknown) { if (bean instanceof Letter) log.push("instantiated"); }
    }`,
    async ({ start, log }) => {
      const context = await start();
      context.getBean("letter");
      context.getBean("letter");
      const each = ["instantiated", "sealed first class"];
      expect(log).to.deep.equal(["merged Letter", ...each, ...each]);
    },
  );

  scenario(
    "definitions are read and changed before refresh, apart from those under conditions",
    `@Component class Eager { greeting = ""; constructor() { log.push("eager"); } }
    @Component @Profile("default") class Conditional1 {}`,
    async ({ App, log }) => {
      class Timer {
        constructor(period) {
          this.period = period;
        }
      }
      const context = new ApplicationContext(App);
      expect(context.getBeanDefinitionNames()).to.deep.equal(["eager", "app"]);
      context.registerBeanDefinition("timer", { type: Timer, args: [1] });
      context.registerAlias("timer", "clock");
      expect(context.getBeanDefinitionCount()).to.equal(3);
      expect(["timer", "clock", "absent"].map((name) => context.containsBeanDefinition(name))).to.deep.equal([
        true,
        false,
        false,
      ]);
      expect([context.containsBean("clock"), context.getAliases("timer")]).to.deep.equal([true, ["clock"]]);
      const eager = context.getBeanDefinition("eager");
      context.getBeanDefinition("timer").args[0] = 2;
      expect(context.getBeanDefinition("timer").args).to.deep.equal([2]);
      eager.lazy = true;
      eager.properties.set("greeting", "hello");
      expect(() => context.getBean("eager")).to.throw(weftly.ContextStateError);
      for (let run = 0; run < 2; run++) {
        await context.refresh();
        expect(log).to.deep.equal([]);
        expect(context.getBeanDefinitionNames()).to.deep.equal(["eager", "conditional1", "app", "timer"]);
        expect([context.getBean("eager").greeting, context.getBean("clock").period]).to.deep.equal(["hello", 2]);
        log.length = 0;
      }
    },
  );

  it("a plain bean factory needs no refresh, and makes beans only on demand", async () => {
    const log = [];
    class Part {
      constructor(name, needs) {
        Object.assign(this, { name, needs });
        log.push(`new ${name}`);
      }
      end() {
        log.push(`end ${this.name}`);
      }
      postProcessAfterInitialization() {
        log.push("detected");
      }
    }
    const factory = new DefaultListableBeanFactory();
    factory.registerBeanDefinition("car", { type: Part, args: ["car", ref("wheel")], destroyMethod: "end" });
    factory.registerBeanDefinition("wheel", { type: Part, args: ["wheel"], destroyMethod: "end" });
    factory.registerBeanDefinition("spare", { type: Part, args: ["spare"] });
    expect([factory.getBeanDefinitionCount(), log]).to.deep.equal([3, []]);
    const car = factory.getBean("car");
    expect(log.splice(0)).to.deep.equal(["new wheel", "new car"]);
    await factory.preInstantiateSingletons();
    await factory.destroySingletons();
    expect(log.splice(0)).to.deep.equal(["new spare", "end car", "end wheel"]);
    expect(factory.getBean("car")).not.to.equal(car);
    await factory.close();
    expect(log).to.deep.equal(["new wheel", "new car", "end car", "end wheel"]);
  });

  scenario(
    "a subclass's hooks run where Spring runs them",
    `@Component class Factory implements BeanFactoryPostProcessor { postProcessBeanFactory() { log.push("factory processor"); } }
    @Component class Beans implements BeanPostProcessor { constructor() { log.push("bean processor"); } }
    @Component class Plain { constructor() { log.push("singleton"); } @PreDestroy end() { log.push("destroyed"); } }
    export class Custom extends ApplicationContext {
      protected override postProcessBeanFactory(factory: ConfigurableListableBeanFactory) { log.push(factory.containsBeanDefinition("plain")); }
      protected override async onRefresh() { await pause(); log.push("onRefresh"); }
      protected override onClose() { log.push("onClose"); }
    }`,
    async ({ App, Custom, log }) => {
      const context = new Custom(App);
      await context.refresh();
      await context.close();
      const starting = [true, "factory processor", "bean processor", "onRefresh", "singleton"];
      expect(log).to.deep.equal([...starting, "destroyed", "onClose"]);
    },
  );

  scenario(
    "a multicaster bean decides how listeners are called",
    `interface Ping { id: number }
    @Component class Failing { @EventListener @Order(1) on(ping: Ping) { throw new Error("no " + ping.id); } }
    @Component class Hearing { @EventListener @Order(2) on(ping: Ping) { log.push("heard " + ping.id); } }
    @Component class Sender { constructor(readonly events: ApplicationEventPublisher) {} send(ping: Ping) { return this.events.publishEvent(ping); } }
    @Configuration class Events {
      @Bean applicationEventMulticaster() { return new SimpleApplicationEventMulticaster({ errorHandler: (error) => log.push(String(error)) }); }
    }`,
    async ({ start, log }) => {
      const context = await start();
      await context.getBean("sender").send({ id: 1 });
      expect(log.splice(0)).to.deep.equal(["Error: no 1", "heard 1"]);
      const tasks = [];
      context.getBean("applicationEventMulticaster").taskExecutor = (task) => tasks.push(task);
      await context.getBean("sender").send({ id: 2 });
      expect([log, tasks.length]).to.deep.equal([[], 2]);
      for (const task of tasks.reverse()) await task();
      expect(log).to.deep.equal(["heard 2", "Error: no 2"]);
    },
  );

  scenario(
    "a lifecycle processor bean takes over starting and stopping",
    `@Component class Server implements SmartLifecycle { start() { log.push("up"); } stop() { log.push("down"); return new Promise(() => {}); } }
    @Component("lifecycleProcessor") class Processor extends DefaultLifecycleProcessor {
      override timeoutPerShutdownPhase = 1;
      override async onRefresh() { log.push("onRefresh"); await super.onRefresh(); log.push("started"); }
      override onClose() { log.push("onClose"); return super.onClose(); }
      override async stop() { log.push("ignored"); }
    }`,
    async ({ start, log }) => {
      const context = await start();
      await context.stop();
      expect((await failureOf(context.close())).message).to.include("did not stop within 1 ms");
      expect(log).to.deep.equal(["onRefresh", "up", "started", "ignored", "onClose", "down"]);
    },
  );

  scenario(
    "the environment is a bean only where its name is asked for",
    `@Component class Banner implements EmbeddedValueResolverAware {
      text = "";
      constructor(readonly environment?: string) {}
      setEmbeddedValueResolver(resolver: StringValueResolver) { this.text = resolver.resolveStringValue("Hi \${name}"); }
    }`,
    async ({ start }) => {
      const context = await start({ properties: { name: "Ada" } });
      expect(context.getBean("environment")).to.equal(context.environment);
      expect([context.containsBean("environment"), context.containsBeanDefinition("environment")]).to.deep.equal([
        true,
        false,
      ]);
      expect({ ...context.getBean("banner") }).to.deep.equal({ text: "Hi Ada", environment: undefined });
      expect((await start({ properties: { name: "" }, beans: { environment: 1 } })).getBean("environment")).to.equal(1);
    },
  );

  it("a context has an id and a start-up date", async () => {
    const [one, other] = [new ApplicationContext(), new ApplicationContext()];
    expect(one.getId()).not.to.equal(other.getId());
    expect(one.getStartupDate()).to.equal(0);
    const before = Date.now();
    const named = new ApplicationContext(undefined, { id: "shop" });
    await named.refresh();
    expect(named.getId()).to.equal("shop");
    expect(named.getStartupDate()).to.be.within(before, Date.now());
  });
});
