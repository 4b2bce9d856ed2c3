import { expect } from "chai";
import { failureOf, scenarios } from "./applications.js";

describe("attaching advice to beans", () => {
  const scenario = scenarios();

  scenario(
    "gives a cycle the advised object",
    `@Component class A { @Autowired b!: B; work() {} }
    @Component class B { @Autowired a!: A; @PostConstruct init() { this.a.work(); } }
    @Aspect class Tracing { @Before("execution(* work(..))") trace() { log.push("traced"); } }`,
    async ({ start, log }) => {
      await start();
      expect(log).to.deep.equal(["traced"]);
    },
  );

  for (const order of ["aspect", "bean"]) {
    const classes = [
      `@Aspect class Tracing { constructor(front: Front) {} @Before("execution(* work(..))") trace() { log.push("traced"); } }`,
      `@Component class Front { constructor(store: Store) {} }
      @Component class Store { constructor() { log.push("made"); } @PostConstruct work() { log.push("work"); } }`,
    ];
    scenario(
      `advises a bean that its aspect needs, once the aspect is ready (${order} first)`,
      (order === "aspect" ? classes : classes.toReversed()).join("\n"),
      async ({ start, log }) => {
        (await start()).getBean("store").work();
        expect(log).to.deep.equal(["made", "work", "traced", "work"]);
      },
    );
  }

  scenario(
    "lends an object from elsewhere to one context at a time",
    `export interface Client { send(a: string, b: string): string }
    export const state = { client: Object.create({ send(a: string, b: string) { return a + b; } }) as Client };
    @Configuration class Beans { @Bean client(): Client { return state.client; } }
    @Aspect class Tracing { @Before("execution(* Client.send(..))") trace() { log.push("traced"); } }`,
    async ({ start, log, state }) => {
      const context = await start();
      const { client } = state;
      expect(context.getBean("client")).to.equal(client);
      expect([client.send("a", "b"), client.send.length, client.send.name, Object.keys(client)]).to.deep.equal([
        "ab",
        2,
        "send",
        [],
      ]);
      expect((await failureOf(start())).message).to.include("another context that is still open");
      await context.close();
      client.send("a", "b");
      expect([Reflect.ownKeys(client), log]).to.deep.equal([[], ["traced"]]);
      Object.freeze(client);
      expect((await failureOf(start())).message).to.match(/'client'.*frozen/);
    },
  );

  scenario(
    "runs the advice of an aspect that is not a singleton",
    `@Aspect @Scope("prototype") class Shared { @Before("execution(* work(..))") trace() { log.push("shared"); } }
    @Aspect @Scope("job") class Scoped { #calls = 0; @Before("execution(* work(..))") count() { log.push(++this.#calls); } }
    @Component class Worker { work() {} }`,
    async ({ start, log }) => {
      let held;
      const job = { get: (_, create) => (held ??= create()), remove() {}, registerDestructionCallback() {} };
      const worker = (await start({ scopes: { job } })).getBean("worker");
      worker.work();
      worker.work();
      held = undefined;
      worker.work();
      expect(log.filter(Number.isInteger)).to.deep.equal([1, 2, 1]);
      expect(log).to.have.length(6);
    },
  );

  scenario(
    "finds a scoped aspect in each call, and never outside one",
    `const at = "execution(* work(..))";
    @Aspect("meter") @Profile("!off") @Scope("job") class Meter {
      #calls = 0;
      @Around(at) count(call: ProceedingJoinPoint) { return ++this.#calls + call.signature.name + call.proceed(); }
    }
    @Aspect("meter") @Profile("off") class Off { @Before(at) skip() { log.push("off"); } }
    @Aspect abstract class Noting { seen = 0; @Before(at) note(call: JoinPoint) { log.push(this.seen += call.args.length); } }
    class Notes extends Noting {}
    @Configuration class Beans { @Bean @Scope("job") notes(): Notes { return new Notes(); } }
    @Component class Worker { work(item: string) { return item; } }`,
    async ({ start, log }) => {
      let held;
      const get = (name, create) => {
        if (!held) throw new Error("no job is running");
        return (held[name] ??= create());
      };
      const job = { get, remove() {}, registerDestructionCallback() {} };
      const worker = (await start({ scopes: { job } })).getBean("worker");
      const run = (...items) => ((held = {}), items.map((item) => worker.work(item)));
      expect([...run("A", "B"), ...run("C"), ...log]).to.deep.equal(["1workA", "2workB", "1workC", 1, 2, 1]);
      held = undefined;
      expect(() => worker.work("D")).to.throw(/'meter'.*no job is running/);
    },
  );

  scenario(
    "never advises a post-processor",
    `@Component class Processor implements BeanPostProcessor { work() {} postProcessAfterInitialization() {} }
    @Component class Worker { work() {} }
    @Aspect class Tracing { @Before("execution(* work(..))") trace(call: JoinPoint) { log.push(call.signature.declaringType); } }`,
    async ({ start, log }) => {
      const context = await start();
      for (const name of ["processor", "worker"]) context.getBean(name).work();
      expect(log).to.deep.equal(["Worker"]);
    },
  );
});
