import { createHook } from "node:async_hooks";
import { expect } from "chai";
import { AsyncBeanError, BeanCurrentlyInCreationError } from "../../dist/runtime/index.js";
import { failureOf, scenarios } from "./applications.js";

describe("beans that are awaited", () => {
  const scenario = scenarios();

  scenario(
    "a bean is made only after its dependency's init has settled",
    `@Component class B { constructor(a: A) { log.push(a.ready); } }
    @Component class C { @Autowired a!: A; @PostConstruct init() { log.push(this.a.ready); } }
    @Component class A { ready = false; @PostConstruct async init() { await pause(); this.ready = true; } }`,
    async ({ start, log }) => {
      await start();
      expect(log).to.deep.equal([true, true]);
    },
  );

  scenario(
    "dependents are destroyed first, and every failure is reported",
    `@Component class Late { constructor(readonly a: ObjectProvider<A>) {} @PreDestroy end() { log.push("late"); } }
    @Component class A { @PreDestroy end() { log.push("a"); throw new Error("from a"); } }
    @Component class B implements DisposableBean {
      constructor(a: A) {}
      @PreDestroy async end() { await pause(); throw new Error("from b"); }
      destroy() { log.push("b"); }
    }`,
    async ({ start, log }) => {
      const context = await start();
      context.getBean("late").a.getObject();
      const { errors, message } = await failureOf(context.close());
      expect(log).to.deep.equal(["b", "late", "a"]);
      expect(errors.map((error) => error.message)).to.deep.equal(["from b", "from a"]);
      expect(message).to.include("bean 'b': from b");
      await context.close();
    },
  );

  scenario(
    "a bean with a then method is never awaited or unwrapped",
    `class Thenable { then() { log.push("then"); } }
    @Component class Query extends Thenable { @PostConstruct init() { return this; } @PreDestroy end() { return this; } }
    @Component @Lazy class Slow extends Thenable { @PostConstruct async init() { await pause(); } }
    @Configuration class Beans { @Bean made() { return { then() { log.push("then"); } }; } @Bean frozen() { return Object.freeze(new Thenable()); } }
    @Component class User { constructor(readonly query: Query, readonly all: Query[], readonly slow: ObjectProvider<Slow>) {} }
    @Component class Passing implements BeanPostProcessor { postProcessAfterInitialization(bean: unknown) { return bean; } }`,
    async ({ start, log }) => {
      const context = await start();
      const { query, all, slow } = context.getBean("user");
      expect(await slow.getObjectAsync()).to.equal(context.getBean("slow"));
      for (const name of ["query", "made"]) expect(await context.getBeanAsync(name)).to.equal(context.getBean(name));
      expect([all[0] === query, Object.keys(context.getBean("made")), Object.hasOwn(query, "then")]).to.deep.equal([
        true,
        ["then"],
        false,
      ]);
      expect((await failureOf(context.getBeanAsync("frozen"))).message).to.include("Use getBean()");
      await context.close();
      expect(log).to.deep.equal([]);
    },
  );

  scenario(
    "callers share one creation and its failure, and a later call tries again",
    `export const state = { fail: true };
    @Component @Lazy class Client { @PostConstruct async init() { log.push("init"); await pause(); if (state.fail) throw new Error("down"); } }
    @Component @Lazy class User { constructor(readonly client: Client) {} }`,
    async ({ start, log, state }) => {
      const context = await start();
      const ask = () => ["client", "client", "user"].map((name) => context.getBeanAsync(name));
      const errors = await Promise.all(ask().map(failureOf));
      expect(errors.map(({ cause }) => cause.message)).to.deep.equal(["down", "down", "down"]);
      state.fail = false;
      const [one, other, user] = await Promise.all(ask());
      expect(one).to.equal(other).and.to.equal(user.client);
      expect(log).to.deep.equal(["init", "init"]);
    },
  );

  scenario(
    "a synchronous lookup says that the bean has to be awaited, and makes no second one",
    `@Component @Lazy class Client { @PostConstruct async init() { log.push("init"); await pause(); } }
    @Configuration class Beans { @Bean @Lazy async pool() { log.push("pool"); return {}; } }`,
    async ({ start, log }) => {
      const context = await start();
      for (const name of ["client", "client", "pool"])
        expect(() => context.getBean(name)).to.throw(AsyncBeanError, name);
      expect(await context.getBeanAsync("client")).to.equal(context.getBean("client"));
      expect(log).to.deep.equal(["init"]);
    },
  );

  scenario(
    "two callers that enter a cycle from both ends do not wait for each other",
    `@Component @Scope("prototype") class Wait { @PostConstruct init() { return pause(); } }
    @Component @Lazy class A { constructor(wait: Wait, readonly b: B) { log.push("a"); } }
    @Component @Lazy class B { @Autowired wait!: Wait; @Autowired a!: A; constructor() { log.push("b"); } }`,
    async ({ start, log }) => {
      for (const names of [
        ["a", "b"],
        ["b", "a"],
      ]) {
        const context = await start();
        await Promise.all(names.map((name) => context.getBeanAsync(name)));
        expect(context.getBean("a").b.a).to.equal(context.getBean("a"));
        expect(log.splice(0)).to.deep.equal(["b", "a"]);
      }
    },
  );

  scenario(
    "an init callback may await a bean that needs it in turn",
    `@Component class A { b: unknown; constructor(readonly beans: BeanFactory) {} @PostConstruct async init() { await pause(); this.b = await this.beans.getBeanAsync("b"); } }
    @Component @Lazy class B { constructor(readonly a: A) {} }
    @Configuration class Beans { @Bean @Lazy async selfish(beans: BeanFactory): Promise<object> { await pause(); return beans.getBeanAsync<object>("selfish"); } }`,
    async ({ start }) => {
      const context = await start();
      expect(context.getBean("a").b.a).to.equal(context.getBean("a"));
      expect(await failureOf(context.getBeanAsync("selfish"))).to.be.instanceOf(BeanCurrentlyInCreationError);
    },
  );

  scenario(
    "the holders of a failed bean's early reference are destroyed, and made anew",
    `export const state = { fail: true };
    @Component @Lazy class A { @Autowired b!: B; @PostConstruct init() { if (state.fail) throw new Error("down"); } }
    @Component @Lazy class B { @Autowired a!: A; @PreDestroy end() { log.push("b"); } }`,
    async ({ start, log, state }) => {
      const context = await start();
      expect(() => context.getBean("a")).to.throw("down");
      expect(log).to.deep.equal(["b"]);
      state.fail = false;
      expect(context.getBean("b").a).to.equal(context.getBean("a"));
    },
  );

  scenario(
    "closing waits for a bean that is being made, and destroys it",
    `@Component @Lazy class Client { @PostConstruct async init() { await pause(); } @PreDestroy end() { log.push("destroy"); } }`,
    async ({ start, log }) => {
      const context = await start();
      await Promise.all([context.getBeanAsync("client"), context.close()]);
      expect(log).to.deep.equal(["destroy"]);
    },
  );

  const beans = Array.from(
    { length: 40 },
    (_, i) => `@Component @Profile("many") class Bean${i} { @PostConstruct init() {} }`,
  );
  scenario("no promise is spent on synchronous beans", beans.join("\n"), async ({ start }) => {
    const promisesFor = async (profiles) => {
      let count = 0;
      const hook = createHook({ init: (_, type) => (count += type === "PROMISE") }).enable();
      const starting = start({ profiles });
      hook.disable();
      expect((await starting).getBeanDefinitionNames()).to.have.length(1 + 40 * profiles.length);
      return count;
    };
    expect(await promisesFor(["many"])).to.equal(await promisesFor([]));
  });
});
