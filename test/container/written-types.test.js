// TypeScript as people write it. Each application's root takes the injections that a test looks at.
import { expect } from "chai";
import { ApplicationContext } from "../../dist/runtime/index.js";
import { scenarios } from "./applications.js";

/** A value with each object of a class replaced by that class's name. */
function outline(value) {
  if (Array.isArray(value)) return value.map(outline);
  if (Object(value) !== value) return value;
  if (value.constructor && value.constructor !== Object) return value.constructor.name;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, outline(inner)]));
}

describe("types as they are written", () => {
  const scenario = scenarios();
  const injects = (title, beans, parameters, expected) =>
    scenario(
      title,
      `${beans}\n@Application() export class App { constructor(${parameters.map((each) => `readonly ${each}`)}) {} }`,
      async ({ start }) => expect(outline(Object.values((await start()).getBean("app")))).to.deep.equal(expected),
    );
  const PLUGINS = `interface Plugin {} class Absent {}
    @Component() class A implements Plugin {} @Component() class B implements Plugin {}`;

  injects(
    "an exported namespace may hold components",
    `export namespace Billing.Taxes { export interface Tax {} @Service() export class Vat implements Tax {} }
    import Tax = Billing.Taxes.Tax;`,
    ["tax: Tax"],
    ["Vat"],
  );

  injects(
    "an alias is kept when it is named by import()",
    `export type Port = number; @Configuration() class Ports { @Bean() http(): Port { return 80; } }`,
    ['port: import("./app.js").Port'],
    [80],
  );

  injects(
    "an alias of a collection or of an optional type stands for that",
    `${PLUGINS} type Plugins = Plugin[]; type Many<T> = readonly T[]; type ByName = Record<string, Plugin>;
    type Maybe<T> = T | undefined; type Nullable<T> = T | null;`,
    ["p: Plugins", "m: Many<Plugin>", "r: ByName", "x: Maybe<A>", "y: Maybe<Absent>", "z: Nullable<Absent>"],
    [["A", "B"], ["A", "B"], { a: "A", b: "B" }, "A", undefined, null],
  );

  injects(
    "a bean that is declared as such an alias wins over its elements",
    `${PLUGINS} type Chosen = Plugin[]; @Configuration() class Lists { @Bean() few(b: B): Chosen { return [b]; } }`,
    ["chosen: Chosen"],
    [["B"]],
  );

  injects(
    "an index signature and a read-only record are collections",
    PLUGINS,
    ["a: { [name: string]: Plugin }", "b: Readonly<Record<string, Plugin>>"],
    [
      { a: "A", b: "B" },
      { a: "A", b: "B" },
    ],
  );

  injects(
    "Readonly, Pick and Omit ask for the type that they narrow",
    `@Component() class Db { read() {} write() {} } interface Limits { most: number }
    @Configuration() class Beans { @Bean() frozen() { return Object.freeze<Limits>({ most: 3 }); } }`,
    ["a: Readonly<Db>", 'b: Pick<Db, "read">', 'c: Omit<Db, "write">', "d: Limits", 'e: Pick<BeanFactory, "getBean">'],
    ["Db", "Db", "Db", { most: 3 }, "Context"],
  );

  injects(
    "so does an alias of those, unless a bean is declared as it",
    `@Component() class Db { read() {} write() {} } type Reader = Pick<Db, "read">; type Writer = Omit<Db, "read">;
    @Component() class Journal implements Writer { write() {} }`,
    ["a: Reader", "b: Writer"],
    ["Db", "Journal"],
  );

  injects(
    "type arguments without a name are compared part by part",
    `interface Handler<T> { handle(value: T): void }
    namespace Eu { export interface Sale { eu: 1 } } namespace Us { export interface Sale { us: 1 } }
    abstract class Batch<T> implements Handler<{ items: T[]; id: string }> { handle() {} }
    @Component() class A implements Handler<[Eu.Sale]> { handle() {} }
    @Component() class B implements Handler<[Us.Sale]> { handle() {} }
    @Component() class C implements Handler<(count: number) => void> { handle() {} }
    @Component() class D extends Batch<Eu.Sale> {} @Component() class E extends Batch<Us.Sale> {}`,
    ["x: Handler<[Us.Sale]>", "y: Handler<(n: number) => void>", "z: Handler<{ id: string; items: Us.Sale[] }>"],
    ["B", "C", "E"],
  );

  injects(
    "a collection of a generic type without arguments takes all within the defaults",
    `interface Command {} interface Create extends Command { create: 1 } interface Handler<T = Command> { handle(value: T): void }
    @Component() class A implements Handler<Create> { handle() {} }
    @Component() class B implements Handler { handle() {} }
    @Component() class C implements Handler<string> { handle() {} }`,
    ["all: Handler[]", "one: Handler"],
    [["A", "B"], "B"],
  );

  injects(
    "a qualifier may pass through aliases",
    `${PLUGINS} type Named<Name extends string> = Qualified<Plugin, Name>; type Second = Named<"b"> | undefined;`,
    ['x: Named<"a">', "y: Second"],
    ["A", "B"],
  );

  injects(
    "a factory that may give nothing serves what can do without",
    `interface Cache {} class Redis implements Cache {}
    @Configuration() class Beans {
      @Bean() remote(): Cache | undefined { return new Redis(); }
      @Bean() @Fallback() local(): Cache | undefined { return undefined; }
    }`,
    ["all: Cache[]", "one?: Cache"],
    [["Redis"], "Redis"],
  );

  injects(
    "a factory that may give a promise is awaited, but a thenable is not",
    `class A {} class B {} class Query { then() { throw new Error("awaited"); } } type Eventually<T> = T | Promise<T>;
    @Configuration() class Beans {
      @Bean() first(): A | Promise<A> { return Promise.resolve(new A()); }
      @Bean() second(): Eventually<B> { return Promise.resolve(new B()); }
      @Bean() count(): any { return Promise.resolve(1); }
      @Bean() query(): unknown { return new Query(); }
    }`,
    ["a: A", "b: B", "count: any", "query: unknown"],
    ["A", "B", 1, "Query"],
  );

  injects(
    "types without a name that read alike are told apart by where they come from",
    `const one = { url: "a" }; const two = { url: "b" };
    const makeA = () => ({ name: "a" }); const makeB = () => ({ name: "b" }); const hold = <T>(item: T) => ({ item });
    @Configuration() class Beans {
      @Bean() a() { return one; } @Bean() b() { return two; } @Bean() c() { return makeA(); } @Bean() d() { return makeB(); }
      @Bean() e() { return hold<number>(1); } @Bean() f() { return hold<string>("f"); }
    }`,
    [
      "u: typeof two",
      "v: typeof one",
      "w: ReturnType<typeof makeB>",
      "x: ReturnType<typeof makeA>",
      "y: ReturnType<typeof hold<string>>",
    ],
    [{ url: "b" }, { url: "a" }, { name: "b" }, { name: "a" }, { item: "f" }],
  );

  injects(
    "members of an enum and unique symbols tell type arguments apart",
    `enum Kind { Card, Cash } declare const main: unique symbol; declare const spare: unique symbol; interface For<T> { key?: T }
    @Component() class A implements For<Kind.Card> {} @Component() class B implements For<Kind.Cash> {}
    @Component() class C implements For<typeof main> {} @Component() class D implements For<typeof spare> {}`,
    ["x: For<Kind.Cash>", "all: For<Kind>[]", "y: For<typeof spare>"],
    ["B", ["A", "B"], "D"],
  );

  injects(
    "a factory without a return type has the one that its return statement spells out",
    `type Id = string; type Port = number; interface Limits { most: number } class Cache<K> { swap(key: K) { return key; } }
    @Configuration() class Beans {
      @Bean() a() { return new Cache<Id>(); } @Bean() b() { return 80 as Port; } @Bean() c() { return { most: 3 } satisfies Limits; }
    }`,
    ["x: Cache<Id>", "y: Port", "z: Limits"],
    ["Cache", 80, { most: 3 }],
  );

  scenario(
    "a factory that gives nothing has no callbacks, and a provider gives what another does",
    `class Pool { open() { log.push("open"); } }
    @Configuration() class Beans {
      @Bean({ initMethod: "open" }) none(): Pool | undefined { return undefined; }
      @Bean({ initMethod: "open" }) @Primary() some(): Pool | undefined { return new Pool(); }
    }
    @Component() class User { constructor(readonly pools: ObjectProvider<Pool>) {} }`,
    async ({ start, log }) => {
      const { pools } = (await start()).getBean("user");
      expect(outline([pools.getIfAvailable(), pools.toArray(), log])).to.deep.equal(["Pool", ["Pool"], ["open"]]);
    },
  );

  scenario(
    "a listener takes what its parameter's type takes, however that is written",
    `class Paid { paid = 1 } class Sent { sent = 1 } enum Level { Low, High } type Topic = "news" | "sport";
    abstract class Alert { abstract text: string } class Fire implements Alert { text = "" }
    @Component() class Both implements ApplicationListener<Paid>, ApplicationListener<Sent> { onApplicationEvent() { log.push("both"); } }
    @Component() class Each {
      @EventListener() bound<T extends Paid>(event: T) { log.push("bound"); }
      @EventListener() frozen(event: Readonly<Sent>) { log.push("frozen"); }
      @EventListener() high(event: Level.High) { log.push("high"); }
      @EventListener() topic(event: Topic) { log.push(event); }
      @EventListener() alert(event: Alert) { log.push("alert"); }
    }
    export async function publish(context: ApplicationContext) {
      await context.publishEvent(new Paid()); await context.publishEvent(new Sent());
      await context.publishEvent(Level.Low); await context.publishEvent(Level.High);
      await context.publishEvent("news"); await context.publishEvent("other"); await context.publishEvent(new Fire());
    }`,
    async ({ start, publish, log }) => {
      await publish(await start());
      expect(log).to.deep.equal(["both", "bound", "both", "frozen", "high", "news", "alert"]);
    },
  );

  scenario(
    "a lookup by a generic class heeds its type arguments",
    `class Box<T> { constructor(public item: T) {} }
    @Configuration() class Beans { @Bean() @Primary() a() { return new Box(1); } @Bean() b() { return new Box("text"); } }
    export const items = (context: ApplicationContext) =>
      [context.getBean(Box), context.getBean<Box<string>>(Box), context.getBean(Box<string>)].map(({ item }) => item);`,
    async ({ start, items }) => {
      const context = await start();
      expect(items(context)).to.deep.equal([1, "text", "text"]);
      expect(() => context.getBean(Symbol("token"))).to.throw(TypeError, "by name, class or type argument");
    },
  );

  scenario(
    "an override may narrow a factory, a name may come from a frozen object, and @Resource may name a provider's bean",
    `const NAMES = Object.freeze({ main: "main" }); class Pool {} class Warm extends Pool { @PostConstruct() warm() { log.push("warm"); } }
    abstract class Base { @Bean(NAMES.main) pool(): Pool { return new Pool(); } @Bean() @Primary() spare() { return new Pool(); } }
    @Configuration() class Beans extends Base { override pool() { return new Warm(); } }
    @Component() class User { @Resource("main") pools!: ObjectFactory<Pool>; }`,
    async ({ start, log }) => {
      const { pools } = (await start()).getBean("user");
      expect(outline([pools.getObject(), log])).to.deep.equal(["Warm", ["warm"]]);
    },
  );

  scenario(
    "a mixin is injected and called back although its return type hides its class",
    `type Class<T = {}> = new (...args: any[]) => T; interface Logs { logger: Logger }
    @Component() class Logger {} @Component() class Db {} class Base { constructor(readonly db: Db) {} }
    function Logged<B extends Class>(base: B): B & Class<Logs> {
      class WithLogger extends base { @Autowired() logger!: Logger; @PostConstruct() logs() { log.push("inner"); } }
      return WithLogger;
    }
    const Timed = <B extends Class>(base: B): B => class extends base { @PostConstruct() times() { log.push("outer"); } };
    @Component() class Orders extends Timed(Logged(Base)) {}`,
    async ({ start, log }) => {
      expect(outline({ ...(await start()).getBean("orders") })).to.deep.equal({ db: "Db", logger: "Logger" });
      expect(log).to.deep.equal(["inner", "outer"]);
    },
  );

  scenario(
    "a base class from a generic function has that function's type arguments",
    `interface Store<T> { swap(item: T): T } class User { user = 1 } class Sale { sale = 1 }
    @Component() class Users implements Store<User> { swap(item: User) { return item; } }
    @Component() class Sales implements Store<Sale> { swap(item: Sale) { return item; } }
    function Crud<T>(type: new () => T) { abstract class Base { @Autowired() store!: Store<T>; } return Base; }
    @Component() class A extends Crud(User) {} @Component() class B extends Crud(Sale) {}`,
    async ({ start }) => {
      const context = await start();
      expect(outline([context.getBean("a").store, context.getBean("b").store])).to.deep.equal(["Users", "Sales"]);
    },
  );

  scenario(
    "a subclass may narrow an injected field",
    `interface Store {} @Component() @Primary() class Disk implements Store {} @Component() class Cloud implements Store {}
    abstract class Base { @Autowired() store!: Store; } @Component() class Backup extends Base { declare store: Cloud; }`,
    async ({ start }) => expect(outline((await start()).getBean("backup").store)).to.equal("Cloud"),
  );

  scenario(
    "a result that is an intersection has the callbacks of its parts",
    `interface Tagged {} class Pool { @PostConstruct() open() { log.push("open"); } }
    const connect = (): Tagged & Pool => new Pool();
    @Configuration() class Beans {
      @Bean() pool() { return connect(); }
      @Bean() job(): InitializingBean & DisposableBean { return { afterPropertiesSet: () => log.push("up"), destroy: () => log.push("down") }; }
    }`,
    async ({ start, log }) => {
      await (await start()).close();
      expect(log).to.deep.equal(["open", "up", "down"]);
    },
  );

  scenario(
    "an abstract class that is only implemented is a token at run time too",
    `export abstract class Mailer { abstract send(): void } @Component() class Smtp implements Mailer { send() {} }`,
    async ({ start, Mailer, App }) => {
      const context = await start();
      expect(outline([context.getBean(Mailer), context.getBean("smtp", Mailer)])).to.deep.equal(["Smtp", "Smtp"]);
      const fake = { send() {} };
      const other = await start({ beans: { smtp: fake }, allowBeanDefinitionOverriding: true }, App);
      expect(other.getBean(Mailer)).to.equal(fake);
    },
  );

  scenario(
    "a factory that returns its parameter gives the bean no second life",
    `abstract class Mailer implements SmartLifecycle {
      @PostConstruct() open() { log.push("open"); } start() { log.push("start"); } stop() { log.push("stop"); }
      @EventListener() hear(event: string) { log.push(event); } @PreDestroy() close() { log.push("close"); }
    }
    @Component() class Smtp extends Mailer {}
    @Configuration() class Beans { @Bean() mailer(smtp: Smtp): Mailer { return smtp; } }`,
    async ({ start, log }) => {
      const context = await start();
      expect(context.getBean("mailer")).to.equal(context.getBean("smtp"));
      await context.publishEvent("event");
      await context.close();
      expect(log).to.deep.equal(["open", "start", "event", "stop", "close"]);
    },
  );

  scenario(
    "a configuration is given its own beans after the fields that their methods read",
    `@Component() class Db {} class Report { constructor(readonly db: Db) {} }
    @Configuration() class Beans { @Autowired() own!: Report; @Autowired() db!: Db; @Bean() report() { return new Report(this.db); } }`,
    async ({ start }) => expect(outline((await start()).getBean("report").db)).to.equal("Db"),
  );

  scenario(
    "an empty destroyMethod leaves a disposable result alone, and an empty name is the default one",
    `const disposable = (name: string) => ({ [Symbol.dispose]() { log.push(name); } });
    @Configuration("") class Beans {
      @Bean({ destroyMethod: "" }) kept() { return disposable("kept"); }
      @Bean("") ended() { return disposable("ended"); }
    }`,
    async ({ start, log }) => {
      const context = await start();
      expect(context.getBeanDefinitionNames()).to.deep.equal(["beans", "kept", "ended", "app"]);
      await context.close();
      expect(log).to.deep.equal(["ended"]);
    },
  );

  scenario(
    "an event that a listener returns has the type that the listener declares",
    `interface Paid { id: number }
    @Component() class Steps {
      @EventListener() async pay(event: string): Promise<Paid[] | undefined> { return [{ id: 1 }, { id: 2 }]; }
      @EventListener() ship(event: Paid) { log.push(event.id); }
    }`,
    async ({ start, log }) => {
      await (await start()).publishEvent("placed");
      expect(log).to.deep.equal([1, 2]);
    },
  );

  scenario(
    "a lazy list is an array",
    `${PLUGINS} @Component() class User { constructor(readonly all: Lazy<Plugin[]>) {} }`,
    async ({ start }) => {
      const { all } = (await start()).getBean("user");
      expect([JSON.stringify(all), Object.keys(all), [].concat(all).length]).to.deep.equal(["[{},{}]", ["0", "1"], 2]);
    },
  );

  scenario(
    "a service is a kind of component",
    `@Component() class A {} @Service() class B {} @Aspect() class C {}
    export const components = (context: ApplicationContext) => [...context.getBeansWithAnnotation(Component).keys()];`,
    async ({ start, components }) => expect(components(await start())).to.deep.equal(["a", "b"]),
  );

  scenario(
    "another library's decorator may replace the root, but a plain subclass is no root",
    `const Extended = <T extends new () => object>(type: T, _: unknown) => class extends (type as new () => object) { extra = 1; } as T;
    @Extended @Application() export class App {} export class Other extends App {}`,
    async ({ start, Other }) => {
      expect((await start()).getBean("app").extra).to.equal(1);
      expect(() => new ApplicationContext(Other)).to.throw("Other is not an @Application");
    },
  );

  scenario(
    "the message of something thrown that is no Error is shown",
    `@Component() @Lazy() class Odd { constructor() { throw { message: "refused" }; } }`,
    async ({ start }) => {
      const context = await start();
      expect(() => context.getBean("odd")).to.throw(/'odd' .*: refused$/);
    },
  );
});
