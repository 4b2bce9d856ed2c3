import { expect } from "chai";
import * as weftly from "../../dist/runtime/index.js";
import { failureOf, scenarios } from "./applications.js";

const { ApplicationContext, ContextStateError, NoSuchBeanDefinitionError, NotTransformedError, ref } = weftly;

describe("a context", () => {
  const scenario = scenarios();

  scenario(
    "answers questions about its beans",
    `export const Audited = annotation();
    export const audited = (context: ApplicationContext) => context.getBeansWithAnnotation(Audited);
    export abstract class Base {}
    @Component(["one", "uno", "eins"]) @Audited export class One extends Base {}
    @Component @Scope("prototype") export class Two extends Base {}
    @Component @Lazy class Idle { constructor() { log.push("made"); } }`,
    async ({ start, log, audited, Base, One, Two }) => {
      const context = await start();
      const one = context.getBean(One);
      expect(context).to.be.instanceOf(ApplicationContext);
      expect(["uno", "two", "none", "toString"].map((name) => context.containsBean(name))).to.deep.equal([
        true,
        true,
        false,
        false,
      ]);
      expect([context.isSingleton("uno"), context.isPrototype("one"), context.isPrototype("two")]).to.deep.equal([
        true,
        false,
        true,
      ]);
      expect([context.isTypeMatch("two", Base), context.isTypeMatch("two", One)]).to.deep.equal([true, false]);
      expect([context.getType("two"), context.getType("idle").name]).to.deep.equal([Two, "Idle"]);
      expect([context.getAliases("one"), context.getAliases("eins")]).to.deep.equal([
        ["uno", "eins"],
        ["one", "uno"],
      ]);
      expect(context.getBeanNamesForType(Base)).to.deep.equal(["one", "two"]);
      expect(context.getBeansOfType(Base).get("one")).to.equal(one);
      expect([...audited(context)]).to.deep.equal([["one", one]]);
      expect([...context.getBeansWithAnnotation(weftly.Component).keys()]).to.deep.equal(["one", "two", "idle"]);
      expect(context.getBeanProvider(One).getObject()).to.equal(context.getBean("uno", Base));
      expect(() => context.getBean("one", Two)).to.throw(weftly.BeanNotOfRequiredTypeError);
      expect(() => context.getBean(Base)).to.throw(weftly.NoUniqueBeanDefinitionError);
      expect(() => context.isSingleton("none")).to.throw(NoSuchBeanDefinitionError, "named 'none'");
      expect(() => context.getBean()).to.throw(NotTransformedError);
      expect(log).to.deep.equal(["made"]);
    },
  );

  scenario(
    "looks beans up by type argument, and by a class that they only implement",
    `interface Store<T> { item: T }
    abstract class Port {}
    @Component class Words implements Store<string> { item = "word"; }
    @Component class Numbers implements Store<number>, Port { item = 1; }
    export async function ask(context: ApplicationContext) {
      return [
        context.getBean<Store<string>>().item,
        (await context.getBeanAsync<Store<number>>()).item,
        context.getBeanProvider<Store<string>>().getObject().item,
        context.getBeanNamesForType<Store<unknown>>(),
        [...context.getBeansOfType<Store<number>>().keys()],
        context.isTypeMatch<Store<number>>("words"),
        context.getBean(Port) instanceof Numbers,
        context.getBean<Environment>() === context.environment,
        context.getBean(ApplicationContext) === context,
      ];
    }`,
    async ({ start, ask }) => {
      const answers = ["word", 1, "word", ["words", "numbers"], ["numbers"], false, true, true, true];
      expect(await ask(await start())).to.deep.equal(answers);
    },
  );

  scenario(
    "takes beans before refresh, with their types, injection, callbacks and advice",
    `interface Clock { now(): number } interface Job {}
    class Fixed implements Clock { now() { return 7; } }
    @Aspect class Tracing { @Before("execution(* run(..))") trace() { log.push("traced"); } }
    @Component class Mailer {}
    class Nightly implements Job {
      @Autowired mailer!: Mailer;
      label = "";
      constructor(readonly clock: Clock) {}
      @PostConstruct run() { log.push("init " + this.label); }
      @EventListener on(event: string) { log.push(event); }
      stop() { log.push("stop"); }
    }
    @Component class Runner { constructor(readonly jobs: Job[], readonly clock: Clock) {} }
    export function make() {
      const context = new ApplicationContext(App);
      context.registerSingleton("clock", new Fixed());
      context.registerBeanDefinition("nightly", { type: Nightly, properties: { label: "n" }, destroyMethod: "stop" });
      context.registerBeanDefinition("made", { factory: async (mailer: Mailer): Promise<Job> => ({ mailer }), args: [ref("mailer")] });
      context.registerAlias("nightly", "job");
      return context;
    }`,
    async ({ make, log }) => {
      const context = make();
      expect(() => context.getBean("job")).to.throw(ContextStateError, "refresh()");
      await context.refresh();
      const { jobs, clock } = context.getBean("runner");
      expect(jobs).to.have.ordered.members([context.getBean("job"), context.getBean("made")]);
      expect([jobs[0].clock.now(), clock.now()]).to.deep.equal([7, 7]);
      for (const { mailer } of jobs) expect(mailer).to.equal(context.getBean("mailer"));
      await context.publishEvent("event");
      await context.refresh();
      expect(context.getBean("job")).not.to.equal(jobs[0]);
      await context.close();
      expect(log).to.deep.equal(["traced", "init n", "event", "stop", "traced", "init n", "stop"]);
    },
  );

  it("takes beans from code that was not compiled, or says why it cannot", async () => {
    class Pair {
      constructor(left, right) {
        Object.assign(this, { left, right });
      }
      setBeanName(name) {
        this.name = name;
      }
    }
    const context = new ApplicationContext();
    context.registerSingleton("one", 1);
    context.registerBeanDefinition("pair", { type: Pair, args: [ref("one"), 2] });
    await context.refresh();
    expect({ ...context.getBean(Pair) }).to.deep.equal({ left: 1, right: 2, name: "pair" });
    expect(() => context.registerBeanDefinition("other", Pair)).to.throw("cannot be injected");
    expect(() => context.registerSingleton("one", 2)).to.throw(weftly.BeanDefinitionOverrideError);
    expect(() => context.removeBeanDefinition("pair")).to.throw("has been made");
    await context.close();
    expect(await failureOf(weftly.createContext(Pair))).to.be.instanceOf(NotTransformedError);
  });

  scenario(
    "overrides a definition only where that is allowed",
    `@Component class Clock {}
    @Component class User { constructor(readonly clock: Clock) {} }`,
    async ({ start }) => {
      const clock = {};
      expect((await failureOf(start({ beans: { clock } }))).message).to.match(/'clock' is used by .*app.ts/);
      const context = await start({ beans: { clock }, allowBeanDefinitionOverriding: true });
      expect(context.getBean("user").clock).to.equal(clock);
      expect(() => context.registerBeanDefinition("more", Object)).to.throw("new ApplicationContext");
    },
  );

  scenario(
    "needs its @Provided beans from the options or a parent",
    `interface Clock {}
    @Component class User { constructor(readonly clock: Clock, readonly zone = "none") {} }
    @Application export class App { @Provided clock!: Clock; @Provided zone?: string; }`,
    async ({ start }) => {
      const clock = {};
      const parent = await start({ beans: { clock } });
      expect(parent.getBean("user")).to.include({ clock, zone: "none" });
      expect((await start({ beans: { clock, zone: "eu" } })).getBean("user").zone).to.equal("eu");
      expect((await start({ parent })).getBean("user").clock).to.equal(clock);
      expect((await failureOf(start())).message).to.match(/'clock'.*@Provided/);
    },
  );

  scenario(
    "sees its parent's beans and passes events up, but not the reverse",
    `interface Tool {}
    class Saw implements Tool {} class Drill implements Tool {}
    class Shed { @EventListener on(event: string) { log.push("parent " + event); } @PreDestroy end() { log.push("shed"); } }
    class Bench { constructor(readonly shed: Shed, readonly tool: Tool, readonly tools: Tool[]) {} @EventListener on(event: string) { log.push("child " + event); } }
    @Application @Import(Saw, Shed) export class App {}
    @Application({ parent: App }) @Import(Drill, Bench) export class Child {}`,
    async ({ start, Child, log }) => {
      const parent = await start();
      const child = await start({ parent }, Child);
      const { shed, tool, tools } = child.getBean("bench");
      expect([shed, tool, ...tools]).to.have.ordered.members(
        ["shed", "drill", "drill", "saw"].map((name) => child.getBean(name)),
      );
      expect([parent.containsBean("bench"), child.containsLocalBean("shed"), child.parent]).to.deep.equal([
        false,
        false,
        parent,
      ]);
      await child.publishEvent("up");
      await parent.publishEvent("here");
      await child.close();
      expect(log).to.deep.equal(["child up", "parent up", "parent here"]);
    },
  );

  scenario(
    "lets factory post-processors add, change and remove definitions",
    `@Component class Pool { size = 1; @Autowired other?: Unwanted; constructor(readonly first: First) {} warm() { log.push("warm " + this.size); } }
    @Component class First {} @Component class Unwanted {} @Component class Ticket {}
    class Added implements BeanFactoryPostProcessor { postProcessBeanFactory() { log.push("added"); } }
    @Component class Tuner implements BeanFactoryPostProcessor {
      async postProcessBeanFactory(factory: ConfigurableListableBeanFactory) {
        await pause();
        const pool = factory.getBeanDefinition("pool");
        pool.properties.set("size", 8);
        pool.args[0] = ref("ticket");
        pool.initMethod = "warm";
        factory.getBeanDefinition("ticket").scope = "prototype";
        factory.removeBeanDefinition("unwanted");
      }
    }
    @Component class Adder implements BeanDefinitionRegistryPostProcessor {
      postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry) { registry.registerBeanDefinition("added", Added); }
    }`,
    async ({ start, log }) => {
      const context = await start();
      const { first, other } = context.getBean("pool");
      expect([log, first.constructor.name, other]).to.deep.equal([["added", "warm 8"], "Ticket", undefined]);
      expect(context.getBean("ticket")).not.to.equal(context.getBean("ticket"));
    },
  );

  scenario(
    "lets bean post-processors change injection and see destruction",
    `@Component class Part {}
    @Component class Skipped { @Autowired part?: Part; }
    @Component class Changed { @Autowired part?: Part; @PreDestroy end() { log.push("destroy"); } }
    @Component class Processor implements InstantiationAwareBeanPostProcessor, DestructionAwareBeanPostProcessor {
      postProcessAfterInstantiation(bean: unknown) { return !(bean instanceof Skipped); }
      postProcessProperties(properties: Map<PropertyKey, unknown>, bean: unknown) { if (bean instanceof Changed) properties.set("extra", 1); }
      async postProcessAfterInitialization(bean: unknown, name: string) { await pause(); return name === "part" ? { wrapped: bean } : bean; }
      requiresDestruction(bean: unknown) { return bean instanceof Changed; }
      postProcessBeforeDestruction(bean: unknown, name: string) { log.push("before " + name); }
    }`,
    async ({ start, log }) => {
      const context = await start();
      expect(context.getBean("skipped").part).to.equal(undefined);
      expect({ ...context.getBean("changed") }).to.deep.equal({ part: { wrapped: {} }, extra: 1 });
      await context.close();
      expect(log).to.deep.equal(["before changed", "destroy"]);
    },
  );

  scenario(
    "names both beans when one is wrapped after its raw form was injected",
    `@Component class Hen { @Autowired egg!: Egg; } @Component class Egg { @Autowired hen!: Hen; }
    @Component class Wrapper implements BeanPostProcessor { postProcessAfterInitialization(bean: unknown) { return { bean }; } }`,
    async ({ start }) => expect((await failureOf(start())).message).to.match(/'hen'.*injected into 'egg'/),
  );

  scenario(
    "calls the Aware interfaces and dispose symbols",
    `@Component class Told implements EnvironmentAware, ApplicationEventPublisherAware, ApplicationContextAware {
      setApplicationContext(context: ApplicationContext) { log.push(context); }
      setApplicationEventPublisher(publisher: ApplicationEventPublisher) { log.push(publisher); }
      setEnvironment(environment: Environment) { log.push(environment); }
    }
    @Component class Sync { [Symbol.dispose]() { log.push("sync"); } }
    @Component class Both { [Symbol.dispose]() { log.push("never"); } async [Symbol.asyncDispose]() { await pause(); log.push("async"); } }
    @Configuration class Twice { @Bean({ autowireCandidate: false }) same(all: Sync[]) { return all[0]; } }
    export async function use() { await using context = await createContext(App); return context; }`,
    async ({ use, log }) => {
      const context = await use();
      expect(log).to.have.ordered.members([context.environment, context, context, "sync", "async"]);
      expect(context.isActive()).to.equal(false);
    },
  );

  scenario(
    "delivers typed events in order, awaiting each listener",
    `export class Placed {} export class Rushed extends Placed {} class Packed {}
    interface Changed<T> { value: T }
    @Component class Listeners {
      @EventListener @Order(2) second(event: Placed) { log.push("second"); return new Packed(); }
      @EventListener @Order(1) async first(event: Placed) { await pause(); log.push("first"); }
      @EventListener({ classes: [Rushed] }) rushed() { throw new Error("too late"); }
      @EventListener words(event: Changed<string>) { log.push(event.value); }
    }
    @Component @Lazy class Packer implements ApplicationListener<Packed> { onApplicationEvent() { log.push("packed"); } }
    @Component class Publisher {
      constructor(readonly events: ApplicationEventPublisher) {}
      async change() {
        const word: Changed<string> = { value: "word" };
        const count: Changed<number> = { value: 1 };
        await this.events.publishEvent(word);
        await this.events.publishEvent(count);
        await this.events.publishEvent<Changed<string>>({ value: "inline" });
      }
    }`,
    async ({ start, log, Placed, Rushed }) => {
      const context = await start();
      await context.publishEvent(new Placed());
      await context.getBean("publisher").change();
      expect(log).to.deep.equal(["first", "second", "packed", "word", "inline"]);
      expect((await failureOf(context.publishEvent(new Rushed()))).message).to.equal("too late");
    },
  );

  scenario(
    "holds events until the listeners exist",
    `@Component class Early { constructor(readonly events: ApplicationEventPublisher) {} @PostConstruct async init() { await this.events.publishEvent("early"); log.push("published"); } }
    @Component class Late { @EventListener on(event: string | ContextRefreshedEvent) { log.push(typeof event); } }`,
    async ({ start, log }) => {
      await start();
      expect(log).to.deep.equal(["published", "string", "object"]);
    },
  );

  scenario(
    "starts and stops Lifecycle beans, and gives up on one that will not stop",
    `@Component class Manual implements Lifecycle { start() { log.push("start"); } async stop() { await pause(); log.push("stop"); } }
    export const state = { stuck: false };
    @Component class Stuck implements SmartLifecycle { start() {} stop() { return state.stuck && new Promise(() => {}); } @PreDestroy end() { log.push("destroyed"); } }
    @Component class Watcher { @EventListener on(event: ContextStartedEvent | ContextStoppedEvent) { log.push(event.constructor.name); } }`,
    async ({ start, log, state }) => {
      const context = await start({ stopTimeout: 100 });
      await context.start();
      await context.stop();
      expect(log.splice(0)).to.deep.equal(["start", "ContextStartedEvent", "stop", "ContextStoppedEvent"]);
      await context.start();
      state.stuck = true;
      expect((await failureOf(context.close())).message).to.include("bean 'stuck': It did not stop within 100 ms");
      expect(log.slice(2)).to.deep.equal(["stop", "destroyed"]);
    },
  );

  scenario(
    "stops and destroys what it built when starting fails",
    `export const cause = new Error("no port");
    @Component class Db implements SmartLifecycle {
      start() {} stop() { log.push("stop"); } getPhase() { return 0; }
      @PreDestroy end() { log.push("destroy"); throw new Error("also this"); }
    }
    @Component class Server implements SmartLifecycle { start() { throw cause; } stop() { log.push("never"); } }`,
    async ({ start, log, cause }) => {
      const error = await failureOf(start());
      expect(error.message).to.match(/^Cannot start bean 'server' \(src/);
      expect([error.cause, error.suppressed[0].message, log]).to.deep.equal([cause, "also this", ["stop", "destroy"]]);
    },
  );

  scenario(
    "gives a failed bean's chain, position and cause",
    `export const cause = new Error("refused");
    @Component class Api { constructor(orders: Orders) {} }
    @Component class Orders { @Autowired db!: Db; }
    @Component class Db { @PostConstruct async connect() { throw cause; } }`,
    async ({ start, cause }) => {
      const error = await failureOf(start());
      expect(error).to.be.instanceOf(weftly.BeanCreationError).and.to.include({ beanName: "db", cause });
      expect(error.chain).to.deep.equal(["api", "orders", "db"]);
      expect(error.at).to.match(/^src\/case\d+\/app\.ts:4:\d+$/);
    },
  );

  scenario(
    "can be closed during start-up, and twice",
    `@Component class Slow { @PostConstruct async init() { await pause(); log.push("init"); } @PreDestroy end() { log.push("destroy"); } }
    @Component class Never { constructor() { log.push("never"); } }`,
    async ({ App, log }) => {
      const context = new ApplicationContext(App);
      const starting = failureOf(context.refresh());
      await Promise.all([context.close(), context.close()]);
      expect(log).to.deep.equal(["init", "destroy"]);
      expect((await starting).message).to.match(/clos/);
      await context.close();
      expect(() => context.getBean("slow")).to.throw(ContextStateError);
    },
  );

  scenario(
    "can be closed from its own callbacks",
    `@Component class Job {
      constructor(readonly context: ApplicationContext) {}
      @EventListener async run(event: ContextRefreshedEvent) { await pause(); await this.context.close(); log.push("ran"); }
      @PreDestroy async end() { await pause(); await this.context.close(); log.push("destroyed"); }
    }`,
    async ({ start, log }) => {
      await (await start()).close();
      expect(log).to.deep.equal(["ran", "destroyed"]);
    },
  );

  scenario(
    "is closed by the time an ordinary listener has awaited close()",
    `@Component class Job {
      constructor(readonly context: ApplicationContext) {}
      @EventListener async on(event: "quit") { await pause(); await this.context.close(); log.push("closed"); }
      @PreDestroy end() { log.push("destroyed"); }
    }`,
    async ({ start, log }) => {
      const context = await start();
      await context.publishEvent("stay");
      await context.publishEvent("quit");
      expect(log).to.deep.equal(["destroyed", "closed"]);
    },
  );

  scenario(
    "knows a class that implements an event's interface, whoever publishes it",
    `interface Audited {} export class Login implements Audited {}
    @Component class Trail { @EventListener #on(event: Audited) { log.push("audited"); } }`,
    async ({ start, log, Login }) => {
      await (await start()).publishEvent(new Login());
      expect(log).to.deep.equal(["audited"]);
    },
  );

  scenario(
    "wires a context that has no root, from classes that are local to a function",
    `export async function make() {
      interface Store<T> { item: T }
      class Words implements Store<string> { item = "word"; }
      class Texts implements FactoryBean<Date> { async getObject() { return new Date(0); } }
      @Scope("prototype") class Reader { constructor(readonly store: Store<string | number>, readonly date: Date) {} }
      const context = new ApplicationContext();
      context.registerBeanDefinition("reader", Reader);
      context.registerBeanDefinition("words", Words);
      context.registerBeanDefinition("date", Texts);
      context.registerBeanDefinition("length", { factory: (words: Words) => words.item.length });
      await context.refresh();
      const { store, date } = context.getBean(Reader);
      return [store.item, date.getTime(), context.getBean("length"), context.isPrototype("reader")];
    }`,
    async ({ make }) => expect(await make()).to.deep.equal(["word", 0, 4, true]),
  );

  scenario(
    "records the steps of starting",
    `@Component class Outer { constructor(inner: Inner) {} } @Component class Inner { @PostConstruct init() { return pause(); } }`,
    async ({ start }) => {
      const applicationStartup = new weftly.BufferingApplicationStartup();
      await start({ applicationStartup });
      const { steps } = applicationStartup;
      const lineage = (step) => (step ? [step, ...lineage(steps[step.parentId])] : []);
      const nested = lineage(steps.find(({ beanName }) => beanName === "inner"));
      expect(nested.map((step) => step.beanName ?? step.name)).to.deep.equal([
        "inner",
        "outer",
        "context.singletons",
        "context.refresh",
      ]);
      nested.reduce((inside, { duration }) => (expect(duration).to.be.at.least(inside), duration), Number.MIN_VALUE);
    },
  );
});
