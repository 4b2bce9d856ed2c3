import { expect } from "chai";
import { AsyncBeanError, BeanCreationError, NoUniqueBeanDefinitionError } from "../../dist/runtime/index.js";
import { failureOf, scenarios } from "./applications.js";

describe("defining beans", () => {
  const scenario = scenarios();

  scenario(
    "chooses by qualifier, primary, fallback and name",
    `interface Pool {} interface Cache {} interface Clock {}
    @Component(["main", "writer"]) @Primary class MainPool implements Pool {}
    @Component @Qualifier("reporting") class Replica implements Pool {}
    @Component @Fallback class NoCache implements Cache {}
    @Component class Redis implements Cache {}
    @Component class Utc implements Clock {}
    @Component class Local implements Clock {}
    @Component class User {
      @Resource() replica!: Pool;
      @Resource("writer") byAlias!: Pool;
      @Resource() unnamed!: Cache;
      @Autowired @Qualifier("reporting") field!: Pool;
      constructor(readonly pool: Pool, readonly other: Qualified<Pool, "reporting">, readonly cache: Cache, readonly utc: Clock) {}
    }`,
    async ({ start }) => {
      const user = (await start()).getBean("user");
      const classes = Object.fromEntries(Object.entries(user).map(([key, bean]) => [key, bean.constructor.name]));
      expect(classes).to.deep.equal({
        ...{ pool: "MainPool", other: "Replica", cache: "Redis", utc: "Utc" },
        ...{ replica: "Replica", byAlias: "MainPool", unnamed: "Redis", field: "Replica" },
      });
    },
  );

  scenario(
    "injects and calls members of every form",
    `@Component class Part {}
    @Component class User {
      @Autowired #hidden!: Part;
      @Autowired accessor automatic!: Part;
      @Autowired set written(part: Part) { log.push(part); }
      @Resource setPart(anything: Part) { log.push(anything); }
      @PostConstruct #init() { log.push(this.#hidden, this.automatic); }
      @PreDestroy end = () => log.push("end");
    }`,
    async ({ start, log }) => {
      const context = await start();
      const part = context.getBean("part");
      await context.close();
      expect(log).to.have.ordered.members([part, part, part, part, "end"]);
    },
  );

  scenario(
    "leaves optional dependencies alone when nothing fits",
    `interface Absent {}
    @Component class Present {}
    @Component class User {
      @Autowired({ required: false }) field: Absent = "kept";
      @Autowired set(absent?: Absent) { log.push("never"); }
      @Autowired both(present: Present, absent?: Absent) { log.push("both"); }
      @Autowired({ required: false }) either(present: Present, absent: Absent) { log.push("never"); }
      constructor(readonly all: Absent[], readonly absent?: Absent, readonly given: Absent = "default") {}
    }`,
    async ({ start, log }) => {
      const user = (await start()).getBean("user");
      expect({ ...user }).to.deep.equal({ all: [], absent: undefined, given: "default", field: "kept" });
      expect(log).to.deep.equal(["both"]);
    },
  );

  scenario(
    "injects collections in order, without the bean that asks",
    `interface Step {}
    @Component class Unranked implements Step {}
    @Component @Order(2) class Second implements Step {}
    @Component class First implements Step, Ordered { getOrder() { return 1; } }
    @Component class Urgent implements Step, PriorityOrdered { getOrder() { return 9; } }
    @Component class All implements Step {
      constructor(readonly list: Step[], readonly map: Map<string, Step>, readonly set: Set<Step>, readonly record: Record<string, Step>) {}
    }`,
    async ({ start }) => {
      const context = await start();
      const { list, map, set, record } = context.getBean("all");
      const names = ["urgent", "first", "second", "unranked"];
      expect([[...map.keys()], Object.keys(record)]).to.deep.equal([names, names]);
      for (const beans of [list, [...set], [...map.values()]]) {
        expect(beans).to.have.ordered.members(names.map((name) => context.getBean(name)));
      }
    },
  );

  scenario(
    "gives providers that ask each time",
    `interface Absent {} interface Many {}
    @Component @Scope("prototype") class Ticket {}
    @Component class One implements Many {}
    @Component class Two implements Many {}
    @Component class User {
      constructor(readonly tickets: ObjectFactory<Ticket>, readonly absent: ObjectProvider<Absent>, readonly many: ObjectProvider<Many>) {}
    }`,
    async ({ start }) => {
      const { tickets, absent, many } = (await start()).getBean("user");
      expect(tickets.getObject()).not.to.equal(tickets.getObject());
      expect([absent.getIfAvailable(), absent.getIfAvailable(() => 1), many.getIfUnique()]).to.deep.equal([
        undefined,
        1,
        undefined,
      ]);
      expect(() => absent.getObject()).to.throw("No bean of type Absent");
      expect(() => many.getIfAvailable()).to.throw(NoUniqueBeanDefinitionError, /'one' \(src.*'two' \(src/);
      expect([...many]).to.have.length(2);
    },
  );

  scenario(
    "makes a @Lazy dependency on first use, even in a constructor cycle",
    `@Component @Lazy export class Heavy {
      #size = 3;
      constructor(readonly user: User) { log.push("made"); }
      get size() { return this.#size; }
      grow() { return ++this.#size; }
    }
    @Component class User { constructor(readonly heavy: Lazy<Heavy>) {} }
    type Greet = (name: string) => string;
    @Configuration class Functions { @Bean @Lazy greet(): Greet { return (name) => "Hello " + name; } }
    @Component class Greeter { @Autowired @Lazy greet!: Greet; }`,
    async ({ start, log, Heavy }) => {
      const context = await start();
      const { heavy } = context.getBean("user");
      expect(await heavy).to.be.instanceOf(Heavy);
      expect(log).to.deep.equal([]);
      expect([heavy.grow(), heavy.size, context.getBean(Heavy).size, log]).to.deep.equal([4, 4, 4, ["made"]]);
      expect(context.getBean("greeter").greet("you")).to.equal("Hello you");
    },
  );

  scenario(
    "takes any value from @Bean methods, and shares it between them",
    `class Pool { open() { log.push("open"); } async end() { await pause(); log.push("end"); } }
    class Client { constructor(readonly pool: Pool) {} }
    @Configuration class Beans {
      @Bean async reader(): Promise<Client> { await pause(); return new Client(await this.pool()); }
      @Bean({ name: ["pool", "db"], initMethod: "open", destroyMethod: "end" }) async pool() { await pause(); return new Pool(); }
      @Bean pair() { return [this.token(), this.token(), this.fresh(), this.fresh()]; }
      @Bean token() { return {}; }
      @Bean @Scope("prototype") fresh() { return {}; }
      @Bean static port() { return 0; }
      @Bean nothing() { return undefined; }
      @Bean address(port: number) { return "host:" + port; }
    }`,
    async ({ start, log }) => {
      const context = await start();
      const [one, same, fresh, other] = context.getBean("pair");
      expect(context.getBean("reader").pool).to.equal(context.getBean("db"));
      expect(one).to.equal(same).and.to.equal(context.getBean("beans").token());
      expect(fresh).not.to.equal(other);
      expect([context.getBean("address"), context.getBean("nothing")]).to.deep.equal(["host:0", undefined]);
      await context.close();
      expect(log).to.deep.equal(["open", "end"]);
    },
  );

  scenario(
    "makes a lazy sibling only for a call that runs",
    `class Address {}
    @Configuration class Beans {
      @Bean chosen(environment: Environment) { return environment.containsProperty("far") ? this.remote() : { later: () => this.remote() }; }
      @Bean @Lazy remote() { log.push("remote"); return {}; }
      @Bean user() { const slow = this.slow(); return { slow, letter: this.letter(new Address()) }; }
      @Bean({ initMethod: "open" }) @Lazy slow() { return { open: () => pause() }; }
      @Bean @Scope("prototype") letter(to: Address) { return { to }; }
    }`,
    async ({ start, log }) => {
      const context = await start();
      const { slow, letter } = context.getBean("user");
      expect([log, letter.to.constructor.name]).to.deep.equal([[], "Address"]);
      expect(slow).to.equal(context.getBean("slow"));
      expect(context.getBean("chosen").later()).to.equal(context.getBean("remote"));
    },
  );

  scenario(
    "gives a class under @ConditionalOnMissingBean one answer for all that it brings in",
    `interface Store<T> { item?: T }
    class Helper {}
    @Configuration @ConditionalOnMissingBean({ name: "words" }) @Import(Helper) class Defaults {
      @Bean words(): Store<string> { return {}; }
      @Bean extra() { return 1; }
    }
    @Configuration class Numbers {
      @Bean @ConditionalOnMissingBean first(): Store<number> { return {}; }
      @Bean @ConditionalOnMissingBean second(): Store<number> { return {}; }
    }
    @Component("words") @Profile("own") class Own implements Store<string> {}
    @Component class User { constructor(words: Store<string>, numbers: Store<number>, readonly all: Lazy<Store<unknown>[]>) {} }
    @Application({ profiles: ["own", "other"] }) export class App {}`,
    async ({ start }) => {
      const always = ["numbers", "first", "user", "app"];
      const context = await start();
      expect(context.getBeanDefinitionNames()).to.have.members([...always, "helper", "defaults", "words", "extra"]);
      expect([...context.getBean("user").all]).to.have.length(2);
      expect((await start({ profiles: ["own"] })).getBeanDefinitionNames()).to.have.members([...always, "words"]);
    },
  );

  scenario(
    "passes arguments to prototypes, from getBean, providers and @Lookup",
    `@Component class Mailer {}
    @Component @Scope("prototype") export class Letter { constructor(readonly to: string, readonly mailer: Mailer) {} }
    @Component class Office {
      constructor(readonly letters: ObjectProvider<Letter>) {}
      @Lookup write(to: string): Letter { throw new Error("replaced"); }
      @Lookup("mailer") named(): Mailer { throw new Error("replaced"); }
    }`,
    async ({ start, Letter }) => {
      const context = await start();
      const office = context.getBean("office");
      const letters = [
        context.getBean(Letter, "a"),
        context.getBean("letter", "b"),
        office.letters.getObject("c"),
        office.write("d"),
      ];
      expect(letters.map(({ to }) => to)).to.deep.equal(["a", "b", "c", "d"]);
      for (const { mailer } of letters) expect(mailer).to.equal(office.named());
      expect(() => context.getBean(Letter)).to.throw(BeanCreationError, "'to'");
      expect(() => context.getBean("mailer", 1)).to.throw("takes no arguments");
    },
  );

  scenario(
    "makes prototypes alike before and after they are specialised",
    `@Component class Shared {}
    export const state = { broken: false };
    @Component @Scope("prototype") class Leaf { constructor() { if (state.broken) throw new Error("broken"); } }
    @Component @Scope("prototype") class Tree { @Autowired field!: Leaf; constructor(readonly leaf: Leaf, readonly shared: Shared) {} }`,
    async ({ start, state }) => {
      const context = await start();
      const trees = [1, 2, 3].map(() => context.getBean("tree"));
      expect(new Set(trees.flatMap((tree) => [tree, tree.leaf, tree.field])).size).to.equal(9);
      for (const { shared } of trees) expect(shared).to.equal(context.getBean("shared"));
      state.broken = true;
      expect(() => context.getBean("tree")).to.throw(BeanCreationError, "broken");
      await context.close();
      expect(() => context.getBean("tree")).to.throw("closed");
    },
  );

  scenario(
    "gives a FactoryBean's product by name and type, and the factory by &name",
    `export class Connection {} class Schema {} class Eager {}
    @Component(["connection", "db"]) export class Connections implements FactoryBean<Connection>, BeanNameAware {
      setBeanName(name: string) { log.push(name); }
      getObject() { return new Connection(); }
    }
    @Component class Schemas implements FactoryBean<Schema> { async getObject() { await pause(); return new Schema(); } }
    @Component class Eagers implements FactoryBean<Eager> { getObject() { log.push("eager"); return new Eager(); } isEagerInit() { return true; } }
    @Component class Fresh implements FactoryBean<object> { getObject() { return {}; } isSingleton() { return false; } }
    @Component class User { constructor(readonly product: Connection, readonly factory: Connections, readonly named: Qualified<Connections, "&db">) {} }`,
    async ({ start, log, Connection, Connections }) => {
      const context = await start();
      const { product, factory, named } = context.getBean("user");
      expect(log).to.deep.equal(["connection", "eager"]);
      expect(product)
        .to.be.instanceOf(Connection)
        .and.to.equal(context.getBean(Connection))
        .and.to.equal(context.getBean("db"));
      expect(factory)
        .to.equal(context.getBean("&connection"))
        .and.to.equal(context.getBean(Connections))
        .and.to.equal(named);
      expect(context.getBean("schemas").constructor.name).to.equal("Schema");
      expect([context.isPrototype("fresh"), context.getType("connection")]).to.deep.equal([true, Connection]);
      expect(context.getBeanDefinitionNames()).to.deep.equal([
        "connection",
        "schemas",
        "eagers",
        "fresh",
        "user",
        "app",
      ]);
    },
  );

  scenario(
    "imports classes, a selector's choice and a registrar's beans",
    `interface Store {}
    class Plain {}
    class Memory implements Store {}
    @Configuration @Import(Plain) class OnDisk { @Bean disk(): Store { return "disk"; } }
    class Stores implements ImportSelector {
      selectImports({ environment }: ConditionContext) { return environment.getProperty("store") === "disk" ? [OnDisk] : [Memory]; }
    }
    class Audit { constructor(readonly store: Store) {} @PostConstruct init() { log.push("audit"); } }
    class Audits implements ImportBeanDefinitionRegistrar {
      registerBeanDefinitions(registry: BeanDefinitionRegistry) { registry.registerBeanDefinition("audit", Audit); }
    }
    @Component class User { constructor(readonly store: Store, readonly audit: Audit) {} }
    @Application @Import(Stores, Audits) @ComponentScan({ excludeFilters: [{ assignableTo: OnDisk }] }) export class App {}`,
    async ({ start, log }) => {
      const memory = await start();
      const disk = await start({ properties: { store: "disk" } });
      expect(memory.getBeanDefinitionNames()).to.have.members(["memory", "user", "app", "audit"]);
      expect(disk.getBeanDefinitionNames()).to.have.members(["plain", "onDisk", "disk", "user", "app", "audit"]);
      expect([disk.getBean("user").audit.store, log]).to.deep.equal(["disk", ["audit", "audit"]]);
    },
  );

  scenario(
    "scans with include and exclude filters",
    `const Plugin = annotation();
    abstract class Job {}
    @Plugin class Marked {} class Nightly extends Job {} class MailTask {} class Other {}
    @Component class Kept {} @Component class StubMailer {}
    @Application
    @ComponentScan({ includeFilters: [{ annotation: Plugin }, { assignableTo: Job }, { pattern: "*Task" }], excludeFilters: [{ regex: /Stub/ }] })
    export class App {}`,
    async ({ start }) => {
      expect((await start()).getBeanDefinitionNames()).to.deep.equal(["marked", "nightly", "mailTask", "kept", "app"]);
    },
  );

  scenario(
    "registers beans by profile, condition, property and absence",
    `interface Mailer {} interface Clock {}
    class OnMondays implements Condition { matches({ environment }: ConditionContext) { return environment.getProperty("day") === "Mon"; } }
    @Component @Profile("prod & !eu", "test") class Regional {}
    @Component @Conditional(OnMondays) class Weekly {}
    @Component @ConditionalOnProperty({ prefix: "cache", name: "kind", havingValue: "redis" }) class Redis {}
    @Component @ConditionalOnProperty({ name: "metrics", matchIfMissing: true }) class Metrics {}
    @Configuration class Defaults { @Bean @ConditionalOnMissingBean logMailer(): Mailer { return {}; } }
    @Configuration @ConditionalOnMissingBean({ name: "regional" }) class Global { @Bean zone(): Clock { return {}; } }
    @Component @Profile("prod") class Smtp implements Mailer {}
    @Component class User { constructor(readonly mailer: Mailer) {} }`,
    async ({ start }) => {
      const always = ["defaults", "user", "app"];
      const names = async (options) =>
        (await start(options)).getBeanDefinitionNames().filter((name) => !always.includes(name));
      expect(await names()).to.have.members(["metrics", "logMailer", "global", "zone"]);
      expect(await names({ profiles: ["prod", "eu"] })).to.have.members(["metrics", "smtp", "global", "zone"]);
      const properties = { day: "Mon", "cache.kind": "Redis", metrics: "false" };
      expect(await names({ profiles: ["prod"], properties })).to.have.members(["regional", "weekly", "redis", "smtp"]);
    },
  );

  scenario(
    "applies an aspect only where its conditions hold",
    `@Aspect @Profile("dev") class Tracing { @Before("execution(* work(..))") trace() { log.push("traced"); } }
    @Component class Worker { work() {} }`,
    async ({ start, log }) => {
      (await start()).getBean("worker").work();
      expect(log).to.deep.equal([]);
      (await start({ profiles: ["dev"] })).getBean("worker").work();
      expect(log).to.deep.equal(["traced"]);
    },
  );

  scenario(
    "reads settings, with defaults",
    `@Component class Server {
      @Value("\${host:localhost}") host!: string;
      constructor(readonly port: Configured<number, "\${port:8080}">) {}
    }`,
    async ({ start }) => {
      const server = (await start({ properties: { port: "80" }, env: {} })).getBean("server");
      expect({ ...server }).to.deep.equal({ host: "localhost", port: 80 });
    },
  );

  scenario(
    "explains at start-up which inactive bean would have fitted",
    `interface Mailer {}
    @Component @ConditionalOnProperty("mail.host") class Smtp implements Mailer {}
    @Component class Front { constructor(checkout: Checkout) {} }
    @Component class Checkout { constructor(mailer: Mailer) {} }`,
    async ({ start }) => {
      const { message } = await failureOf(start());
      expect(message).to.match(
        /^Cannot create bean 'checkout' \(src\/case\d+\/app.ts:4:\d+\): No bean of type Mailer for 'mailer'/,
      );
      expect(message).to.include("would fit, but @ConditionalOnProperty(mail.host) is not met");
      expect(message).to.include("Needed by: front → checkout");
    },
  );

  const jobScope = () => ({
    beans: new Map(),
    callbacks: [],
    get(name, create) {
      if (!this.beans) throw new Error("No job is running.");
      if (!this.beans.has(name)) this.beans.set(name, create());
      return this.beans.get(name);
    },
    remove(name) {
      return this.beans.delete(name);
    },
    registerDestructionCallback(_, callback) {
      this.callbacks.push(callback);
    },
    async next() {
      this.beans = new Map();
      for (const callback of this.callbacks.splice(0).reverse()) await callback();
    },
  });

  scenario(
    "keeps beans in a custom scope, which a singleton reaches through a stand-in",
    `let count = 0;
    @Component @Scope("job", { proxy: false }) class Unit { #id = ++count; id() { return this.#id; } @PreDestroy end() { log.push("unit " + this.#id); } }
    @Component @Scope("job") class Report { constructor(readonly unit: Unit) {} @PreDestroy end() { log.push("report"); } }
    @Component class Worker { constructor(readonly unit: Lazy<Unit>, readonly report: Report) {} }`,
    async ({ start, log }) => {
      const job = jobScope();
      const worker = (await start({ scopes: { job } })).getBean("worker");
      expect([worker.report.unit.id(), worker.unit.id()]).to.deep.equal([1, 1]);
      await job.next();
      expect([log, worker.unit.id(), worker.report.unit.id()]).to.deep.equal([["report", "unit 1"], 2, 2]);
      job.beans = undefined;
      expect(() => worker.unit.id()).to.throw(BeanCreationError, /'unit'.*No job is running/);
      expect((await failureOf(start())).message).to.match(/scope 'job', which is not registered/);
    },
  );

  scenario(
    "shares one async creation within a scope, and destroys dependents first",
    `export const state = { fail: true };
    @Component @Scope("job") class Link { @PostConstruct async open() { await pause(); } @PreDestroy end() { log.push("link"); } }
    @Component @Scope("job") class Lease { @PreDestroy end() { log.push("lease"); } }
    @Component @Scope("job") class Session {
      constructor(link: Link, lease: Lease) {}
      @PostConstruct async open() { await pause(); if (state.fail) throw new Error("refused"); }
      @PreDestroy end() { log.push("session"); }
    }`,
    async ({ start, log, state }) => {
      const job = jobScope();
      const context = await start({ scopes: { job } });
      expect((await failureOf(context.getBeanAsync("session"))).message).to.include("refused");
      await job.next();
      log.length = 0;
      state.fail = false;
      const both = Promise.all([context.getBeanAsync("session"), context.getBeanAsync("session")]);
      expect(() => context.getBean("session")).to.throw(AsyncBeanError);
      const [one, other] = await both;
      expect(one).to.equal(other).and.to.equal(context.getBean("session"));
      await job.next();
      expect(log).to.deep.equal(["session", "lease", "link"]);
    },
  );
});
