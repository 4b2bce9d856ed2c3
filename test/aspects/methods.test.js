import { expect } from "chai";
import { build } from "../support/project.js";
import { IMPORTS, scenarios } from "./scenarios.js";

const STACK = `
  @Aspect() class Stack {
    @Around("within(HERE.Subject)") around(call: ProceedingJoinPoint) { log.push(call.args.length); return call.proceed(); }
    @Before("within(HERE.Subject)") before() {}
    @After("within(HERE.Subject)") after() { log.push("after"); }
  }`;
const NAMES = `@Aspect() class Names { @Before("execution(* *(..))") see(call: JoinPoint) { log.push(String(call.signature)); } }`;

scenarios("advised methods", (scenario) => {
  scenario(
    "defaults, rest parameters, patterns and arguments.length behave as if unadvised",
    `${STACK}
    let made = 0;
    @Service() class Subject {
      base = 5;
      count(a?: number, b?: number) { return arguments.length; }
      fill(a: number, b = a + this.base + made++) { return b; }
      spread({ x }: { x: number }, [y]: number[], ...rest: number[]) { return [x, y, rest]; }
      many(a: 1, b: 2, c: 3, d: 4, e: 5, f: 6) { return [a, b, c, d, e, f]; }
      shadow(target: number, args: number, result: number, Subject: number) { return [target, args, result, Subject]; }
      "odd name"(value: number) { return value; }
    }`,
    ({ bean, log }) => {
      const subject = bean("subject");
      expect([subject.count(), subject.count(undefined), subject.count(1, 2, 3)]).to.deep.equal([0, 1, 3]);
      expect(log.filter(Number.isInteger)).to.deep.equal([0, 1, 3]);
      expect([subject.fill(1), subject.fill(1, undefined), subject.fill(1, 0)]).to.deep.equal([6, 7, 0]);
      expect(subject.spread({ x: 1 }, [2], 3, 4)).to.deep.equal([1, 2, [3, 4]]);
      expect(subject.many(1, 2, 3, 4, 5, 6)).to.deep.equal([1, 2, 3, 4, 5, 6]);
      expect([subject.shadow(1, 2, 3, 4), subject["odd name"](5)]).to.deep.equal([[1, 2, 3, 4], 5]);
      expect(["count", "fill", "spread"].map((name) => subject[name].length)).to.deep.equal([2, 1, 2]);
    },
  );

  scenario(
    "an arrow field tells a missing argument from undefined",
    `@Aspect() class Count { @Before("execution(* find(..)) && args(*)") one(call: JoinPoint) { log.push(call.args); } }
    @Service() class Subject { find = (text: string, limit?: number, from = 0) => [text, limit, from]; }`,
    ({ bean, log }) => {
      const { find } = bean("subject");
      expect([find("a"), find("b", undefined), find.name, find.length]).to.deep.equal([
        ["a", undefined, 0],
        ["b", undefined, 0],
        "find",
        2,
      ]);
      expect(log).to.deep.equal([["a"]]);
    },
  );

  scenario(
    "a field's function is advised inside the wrappers that it is handed to, and under a name of its own",
    `${NAMES}
    const Marked = annotation();
    @Aspect() class Marks { @Before("@annotation(HERE.Marked)") see() {} }
    function cached<A, R>(fn: (key: A) => R, size: number) {
      const seen = new Map<A, R>();
      return Object.assign((key: A) => seen.get(key) ?? seen.set(key, fn(key)).get(key)!, { size, inner: fn });
    }
    const same = <F>(fn: F) => fn;
    const subscribe = (listener: (event: string) => void) => () => listener("closed");
    @Service() class Prices {
      rate = 2;
      @Marked of = cached(cached((amount: number) => amount * this.rate, 1), 9);
      early = this.of;
      load = cached(async (id: number) => id, 1);
      named = same(function double(this: Prices) { return this.rate; });
      down = function again(n: number): number { return n ? again(n - 1) : 0; };
      stop = subscribe((event) => {});
      sizes = [1].map((size) => size);
    }`,
    ({ bean, log }) => {
      const prices = bean("prices");
      prices.stop();
      expect([prices.early(2), prices.of(2), prices.of.size, prices.named(), prices.down(2)]).to.deep.equal([
        4, 4, 9, 2, 0,
      ]);
      expect(log).to.deep.equal(["Prices.of(amount)", "Prices.named()", "Prices.down(n)"]);
      expect([prices.named.name, prices.load.inner.constructor.name]).to.deep.equal(["double", "AsyncFunction"]);
    },
  );

  scenario(
    "an overridden body has its advice once, however super is reached",
    `@Aspect() class Saves { @Before("execution(* save(..))") see(call: JoinPoint) { log.push(call.signature.declaringType); } }
    class Root { id = 1; save(n = 0) { return this.id + n; } }
    class Middle extends Root { override save(n = 0) { return super.save(n); } }
    @Service() class Plain extends Middle { other() { return super.save(); } }
    @Service() class Leaf extends Middle {
      later: () => number;
      constructor() { super(); this.later = () => super.save(); }
      override save() { return Middle.prototype.save.call(this); }
      get getter() { return super.save(); }
      applied() { return super.save.apply(this, [0]); }
      bound() { return [0].map(super.save.bind(this))[0]; }
      quoted() { return super["save"](super.save() - 1); }
      classic() { return Middle.prototype.save.call(this); }
    }`,
    ({ bean, log }) => {
      const leaf = bean("leaf");
      expect([leaf.save(), bean("plain").other(), ...log.splice(0)]).to.deep.equal([1, 1, "Leaf", "Middle"]);
      const results = [leaf.later(), leaf.getter, leaf.applied(), leaf.bound(), leaf.quoted(), leaf.classic()];
      expect([results, log]).to.deep.equal([Array(6).fill(1), Array(7).fill("Middle")]);
    },
  );

  scenario(
    "generators stay lazy, and take values, errors and an early end",
    `${STACK}
    @Service() class Subject {
      *talk(): Generator<number, string, number> {
        log.push("started");
        try { yield 2 * (yield 1); } catch (error) { yield -1; } finally { log.push("closed"); }
        return "done";
      }
      async *stream(limit = 3) { try { for (let n = 0; n < limit; n++) yield await n; } finally { log.push("closed"); } }
    }`,
    async ({ bean, log }) => {
      const talk = bean("subject").talk();
      expect(log.splice(0)).to.deep.equal([0, "after"]);
      expect([talk.next(), talk.next(4), talk.throw(new Error()), talk.next()].map(({ value }) => value)).to.deep.equal(
        [1, 8, -1, "done"],
      );
      expect(log.splice(0)).to.deep.equal(["started", "closed"]);
      for await (const n of bean("subject").stream()) if (n === 1) break;
      expect(log).to.deep.equal([0, "after", "closed"]);
    },
  );

  scenario(
    "a promise of its own class, or a lazy query, reaches the caller as it is",
    `${STACK}
    class Task<T> extends Promise<T> { cancel() { return "cancelled"; } }
    class Query { readonly [Symbol.toStringTag] = "Query"; where() { return "narrowed"; } then(go: (rows: number[]) => void) { log.push("ran"); go([]); } }
    @Service() class Subject {
      task(): Task<number> { return new Task((resolve) => resolve(1)); }
      query() { return new Query(); }
    }`,
    async ({ bean, log }) => {
      const task = bean("subject").task();
      expect([task.cancel(), ...log]).to.deep.equal(["cancelled", 0]);
      expect([await task, ...log.splice(0)]).to.deep.equal([1, 0, "after"]);
      expect(bean("subject").query().where()).to.equal("narrowed");
      await null;
      expect(log).to.deep.equal([0, "after"]);
    },
  );

  scenario(
    "an async method gives a promise whatever its advice does, and waits for async advice",
    `@Aspect() class Guard {
      @Around("execution(* cached())") cache() { return 1; }
      @Around("execution(* refused())") refuse(): never { throw new Error("refused"); }
      @Before("execution(* denied())") async deny() { await null; throw new Error("denied"); }
      @AfterReturning("execution(* noted())") async note() { await null; await null; log.push("noted"); }
    }
    @Service() class Api { async cached() { return 0; } async refused() {} async denied() { log.push("body"); } async noted() {} }`,
    async ({ bean, log }) => {
      const api = bean("api");
      const pending = [api.cached(), api.refused(), api.denied()];
      for (const each of pending) expect(each).to.be.instanceOf(Promise);
      const outcomes = await Promise.allSettled(pending);
      expect(outcomes.map(({ value, reason }) => value ?? reason.message)).to.deep.equal([1, "refused", "denied"]);
      await bean("api").noted();
      expect(log).to.deep.equal(["noted"]);
    },
  );

  scenario(
    "a method that does not use this still works apart from its bean, with a warning",
    `${NAMES}
    @Service() class Format { all(items: number[]) { return items.map(this.one); } one(item: number) { return "#" + item; } }`,
    ({ bean, log }) => {
      expect([bean("format").all([1]), bean("format").one.call({}, 2)]).to.deep.equal([["#1"], "#2"]);
      expect(log).to.deep.equal(["Format.all(items)"]);
    },
    { warnings: ["detached-method"] },
  );

  scenario(
    "weaving leaves no trace on the bean, on other objects or on other methods",
    `@Aspect() class Watch { @Before("execution(* advised())") see() { log.push("advice"); } }
    @Service() export class Plain { size = 1; advised() { return 1; } untouched() { return 2; } }`,
    ({ bean, log, Plain }) => {
      expect([JSON.stringify(bean("plain")), Reflect.ownKeys({ ...bean("plain") })]).to.deep.equal([
        '{"size":1}',
        ["size"],
      ]);
      expect(bean("plain")).to.deep.equal(new Plain());
      expect([new Plain().advised(), ...log]).to.deep.equal([1]);
      expect(String(Plain.prototype.untouched)).to.match(/^untouched\(\) \{\s*return 2;\s*\}$/);
    },
  );

  scenario(
    "methods of mixins are advised, and super reaches through them",
    `${NAMES}
    class Base { describe(): string { return "base"; } }
    const Stamped = <T extends new (...args: any[]) => Base>(Parent: T) => class extends Parent {
      override describe() { return super.describe() + " stamped"; }
      stamp() { return 1; }
    };
    function Signed<T extends new (...args: any[]) => Base>(Parent: T) {
      class Signing extends Parent { override describe() { return super.describe() + " signed"; } }
      return Signing;
    }
    @Aspect() class Zone { @Before("within(HERE.Signing) || within(HERE.Base)") see(call: JoinPoint) { log.push(call.signature.declaringType); } }
    @Service() class Doc extends Stamped(Signed(Base)) {}`,
    ({ bean, log }) => {
      expect([bean("doc").describe(), bean("doc").stamp()]).to.deep.equal(["base signed stamped", 1]);
      expect(log).to.deep.equal(["Stamped.describe()", "Signing", "Stamped.stamp()"]);
    },
  );

  scenario(
    "a factory's result has the advice of the class that it turns out to be",
    `interface Store<T> { put(item: T): void }
    class Memory<T> implements Store<T> { put(item: T) {} }
    class Fast<T> extends Memory<T> {}
    class Exempt implements Store<string> { put(item: string) {} }
    const make = (kind: string): Store<string> => kind === "fast" ? new Fast() : kind === "memory" ? new Memory() : kind === "exempt" ? new Exempt() : { put() {} };
    @Aspect() class Watch {
      @Before("execution(* HERE.Store.put(string)) && !target(HERE.Exempt)") a() { log.push("store"); }
      @Before("target(HERE.Fast)") b() { log.push("fast"); }
    }
    @Application() class App {
      @Bean() fast(): Store<string> { return make("fast"); }
      @Bean() memory(): Store<string> { return make("memory"); }
      @Bean() exempt(): Store<string> { return make("exempt"); }
      @Bean() literal(): Store<string> { return make("literal"); }
    }`,
    ({ bean, log }) => {
      const seen = ["fast", "memory", "exempt", "literal"].map((name) => (bean(name).put(""), log.splice(0)));
      expect(seen).to.deep.equal([["store", "fast"], ["store"], [], ["store"]]);
    },
  );

  scenario(
    "a factory's result may be awaited, or declared as an intersection",
    `interface Reader { read(): void } interface Writer { write(text: string): void }
    @Aspect() class Watch { @Before("target(HERE.Reader) || target(HERE.Writer)") see(call: JoinPoint) { log.push(call.signature.name); } }
    const make = () => ({ read() {}, write() {} });
    @Application() class App { @Bean() async file(): Promise<Reader & Writer> { return make(); } }`,
    ({ bean, log }) => {
      bean("file").read();
      bean("file").write("");
      expect(log).to.deep.equal(["read", "write"]);
    },
  );

  scenario(
    "a factory's result may be declared as a union, as part of a class, or with no name",
    `const Marked = annotation();
    interface Reader { read(): void } interface Writer { write(): void }
    class Disk implements Reader, Writer { @Marked read() {} write() {} }
    class Tape { @Marked read() {} }
    type Medium = Disk | Tape;
    const [disk, tape] = [() => new Disk(), () => new Tape()];
    @Aspect() class Watch { @Before("@annotation(HERE.Marked) || bean(made) && execution(* read())") see(call: JoinPoint) { log.push(call.signature.declaringType); } }
    @Component() class Made implements FactoryBean<{ read(): void }> { getObject() { return { read() {} }; } }
    @Application() class App {
      @Bean() either(): Medium { return tape(); }
      @Bean() maybe(): Disk | undefined { return disk(); }
      @Bean() part(): Pick<Tape, "read"> { return tape(); }
      @Bean() both(): Reader & Writer { return disk(); }
    }`,
    ({ bean, log }) => {
      for (const name of ["either", "maybe", "part", "both", "made"]) bean(name).read();
      expect(log).to.deep.equal(["Tape", "Disk", "Tape", "Disk", "getObject"]);
    },
  );

  scenario(
    "a factory's result that only has the shape of its declared class is advised as that class",
    `class Mailer { send(to: string) { return "real"; } }
    export const quiet = { send(to: string) { return this === quiet ? "quiet " + to : "lost"; } };
    @Aspect() class Loud {
      constructor(mailer: Mailer) {}
      @Around("within(HERE.Mailer)") go(call: ProceedingJoinPoint<string>) { return call.proceed().toUpperCase(); }
    }
    @Application() class App { @Bean() mailer(): Mailer { return quiet; } }`,
    async ({ bean, quiet, context }) => {
      expect(bean("mailer").send("ann")).to.equal("QUIET ANN");
      await context.close();
      expect([quiet.send("ann"), Reflect.ownKeys(quiet)]).to.deep.equal(["quiet ann", ["send"]]);
    },
  );

  scenario(
    "a package's class is advised, also where an interface lists its methods",
    {
      "emitter.d.ts": `declare global { interface EmitterMethods { emit(event: string): string } }
        export interface Emitter extends EmitterMethods {}
        export declare class Emitter { close(): void }`,
      "app.ts": `import type * as types from "./emitter.js"; ${NAMES}
        const Emitter: typeof types.Emitter = class { emit(event: string) { return event; } close() {} };
        @Application() class App { @Bean() bus(): types.Emitter { return new Emitter(); } }`,
    },
    ({ bean, log }) => {
      log.length = 0;
      expect([bean("bus").emit("x"), bean("bus").close(), ...log]).to.deep.equal([
        "x",
        undefined,
        "Emitter.emit(event)",
        "Emitter.close()",
      ]);
    },
  );

  scenario(
    "advice sees arguments that an interface or an overload declares and the body ignores",
    `interface Listener { on(event: string): void }
    @Aspect() class Watch { @Before("within(HERE.Deaf)") see(call: JoinPoint) { log.push(...call.args); } }
    @Service() class Deaf implements Listener { on() {} off(event: string): void; off() {} }`,
    ({ bean, log }) => {
      bean("deaf").on("a");
      bean("deaf").off("b");
      expect(log).to.deep.equal(["a", "b"]);
    },
  );

  scenario(
    "an object that the build did not emit is advised from outside, and restored on close",
    `interface Clock { now(zone?: string): string; stop?(): void }
    export const clock: Clock = { now(zone) { return this === clock ? "noon " + zone : "lost"; } };
    @Aspect() class Watch { @Around("target(HERE.Clock)") loud(call: ProceedingJoinPoint<string>) { return call.proceed().toUpperCase(); } }
    @Application() class App { @Bean() clock(): Clock { return clock; } }`,
    async ({ bean, clock, context, start }) => {
      expect(bean("clock")).to.equal(clock);
      expect([clock.now("utc"), "stop" in clock]).to.deep.equal(["NOON UTC", false]);
      expect(await start().catch(({ message }) => message)).to.include("another context");
      await context.close();
      expect(clock.now("utc")).to.equal("noon utc");
    },
  );

  scenario(
    "each context has its own aspects, and prototypes are advised",
    `@Aspect() @Profile("loud") class Counter { calls = 0; @Before("execution(* run())") count() { this.calls++; } }
    @Aspect("mode") @Profile("loud") class Loud { @Before("execution(* run())") loud(call: JoinPoint) { log.push("loud"); } }
    @Aspect("mode") @Profile("!loud") class Quiet { @Before("execution(* run())") quiet(call: JoinPoint) { log.push("quiet"); } }
    @Service() @Scope("prototype") class Job { run() {} }`,
    async ({ bean, start, log }) => {
      const other = await start({ profiles: ["loud"] });
      for (const job of [other.getBean("job"), bean("job"), other.getBean("job")]) job.run();
      expect([other.getBean("counter").calls, ...log]).to.deep.equal([2, "loud", "quiet", "loud"]);
      await other.close();
    },
  );

  scenario(
    "@Order on an advice method, and equal orders that are known only at run time",
    `const at = "execution(* run())";
    @Aspect() class Alpha implements Ordered {
      readonly rank: number = 99;
      constructor() { this.rank = 5; }
      getOrder() { return this.rank; }
      @Before(at) go() { log.push("alpha"); }
    }
    @Aspect() @Order(5) class Beta {
      @Before(at) go() { log.push("beta"); }
      @Before(at) @Order(1) urgent() { log.push("urgent"); }
    }
    @Service() class Job { run() {} }`,
    ({ bean, log }) => {
      bean("job").run();
      expect(log).to.deep.equal(["urgent", "alpha", "beta"]);
    },
  );

  scenario(
    "each application of a mixin runs its own body, inside one run of the advice",
    `${NAMES}
    type Maker = new (...args: any[]) => { text(): string };
    const Tagged = <B extends Maker>(Base: B, tag: string) => class extends Base { text() { return tag + super.text(); } };
    function Later<B extends Maker>(Base: B, tag: string) {
      class Slow extends Base {
        text() { return tag + super.text(); }
        async later(): Promise<string> { await 0; return tag + ((Base.prototype.later && await Base.prototype.later.call(this)) ?? ""); }
      }
      return Slow;
    }
    class Plain { text() { return "."; } }
    @Service() class Twice extends Tagged(Tagged(Plain, "a"), "b") {}
    @Service() class Woven extends Later(Tagged(Later(Plain, "a"), "b"), "c") {}
    export const unmanaged = new (Tagged(Tagged(Plain, "x"), "y"))();`,
    async ({ bean, log, unmanaged }) => {
      expect([bean("twice").text(), bean("woven").text(), unmanaged.text()]).to.deep.equal(["ba.", "cba.", "yx."]);
      expect(await bean("woven").later()).to.equal("ca");
      expect(log.map((text) => text.split(".").at(-1))).to.deep.equal(["text()", "text()", "later()"]);
    },
  );

  scenario(
    "a detached method runs in a class that has no name, or whose name a parameter hides",
    {
      "default.ts": `@Service("nameless") export default class { double(n: number) { return 2 * n; } }`,
      "app.ts": `${NAMES}
      const Marked = annotation();
      @Aspect() class Marks { @Before("@annotation(Marked)") see() {} }
      const Scaling = (factor: number) => class { @Marked scale(n: number) { return factor * n; } };
      @Service() class Triple extends Scaling(3) {}
      @Service() class Tenfold extends Scaling(10) {}
      const Assigned = class { one() { return 1; } };
      @Service() class Hidden extends Assigned { echo(Hidden: number) { return Hidden; } }
      export const names = [Scaling(1).name, Assigned.name];
      export const looped: { get(): number }[] = [];
      for (const n of [1, 2]) looped.push(new (class { @Marked get() { return n; } })());`,
    },
    ({ bean, log, names, looped }) => {
      const detached = [bean("nameless").double, bean("triple").scale, bean("tenfold").scale, bean("hidden").one];
      expect([...detached, bean("hidden").echo].map((method) => method(2))).to.deep.equal([4, 6, 20, 1, 2]);
      expect(looped.map((each) => each.get())).to.deep.equal([1, 2]);
      expect([names, log]).to.deep.equal([["", "Assigned"], []]);
      expect([bean("nameless").double(1), bean("triple").scale(1), log.length]).to.deep.equal([2, 3, 2]);
    },
    { only: "standard", warnings: ["idle-annotation"] },
  );

  scenario(
    "so it does under another library's decorator, and where the compiler lowers the class",
    {
      "default.ts": `const kept = (type: any, _?: unknown) => type;
        @kept @Service("nameless") export default class { double(n: number) { return 2 * n; } }`,
      "plain.ts": `@Service("plain") export default class { three() { return 3; } }`,
      "app.ts": `${NAMES} const Assigned = class { one() { return 1; } };
        @Service() class Heir extends Assigned { echo(Heir: number) { return Heir; } }`,
    },
    ({ bean, log }) => {
      const detached = [bean("nameless").double, bean("plain").three, bean("heir").one, bean("heir").echo];
      expect(detached.map((method) => method(2))).to.deep.equal([4, 3, 1, 2]);
      expect([bean("nameless").double(1), log.length]).to.deep.equal([2, 1]);
    },
  );

  scenario(
    "a value of a constrained type parameter is bound as the constraint",
    `interface Entity { id: number }
    interface Show { id: number; seats: number }
    abstract class Store<T extends Entity> { async save(item: T): Promise<T> { return item; } }
    @Service() class Shows extends Store<Show> {}
    @Aspect() class Watch {
      @Before("execution(* save(..)) && args(entity)") given(entity: Entity) { log.push(entity.id); }
      @AfterReturning("execution(* save(..))", { returning: "entity" }) saved(entity: Entity) { log.push(-entity.id); }
    }`,
    async ({ bean, log }) => {
      await bean("shows").save({ id: 7, seats: 1 });
      expect(log).to.deep.equal([7, -7]);
    },
  );

  const USAGE = `interface Usage { calls: number } class Counted implements Usage { calls = 0; }`;

  scenario(
    "the product of a FactoryBean gets the introductions, and the factory does not",
    `${USAGE}
    import { Resource } from "weftly";
    class Client { send() {} }
    class Quiet {}
    @Component("client") class ClientFactory implements FactoryBean<Client> { getObject() { return new Client(); } }
    @Component("quiet") class QuietFactory implements FactoryBean<Quiet> { async getObject() { return new Quiet(); } }
    @Aspect() class Tracking {
      @DeclareParents("Client* || Quiet", Counted) static usage: Usage;
      @Before("execution(* *(..)) && this(usage)") count(usage: Usage) { usage.calls++; }
    }
    @Service() class Report { @Resource("client") named!: Usage; constructor(readonly all: Usage[]) {} }`,
    ({ bean }) => {
      bean("client").send();
      expect(bean("report").all.map(({ calls }) => calls)).to.deep.equal([1, 0]);
      expect(bean("report").named).to.equal(bean("client"));
      expect(bean("&client")).not.to.have.property("calls");
    },
  );

  scenario(
    "introductions that clash only under some profiles fail at start-up under those",
    `${USAGE} class Preset implements Usage { calls = 5; }
    @Aspect() @Profile("a") class A { @DeclareParents("Job", Counted) static usage: Usage; }
    @Aspect() @Profile("b") class B { @DeclareParents("Job", Preset) static usage: Usage; }
    @Service() class Job {}`,
    async ({ bean, start }) => {
      expect(bean("job").calls).to.equal(5);
      const message = await start({ profiles: ["a", "b"] }).catch((error) => error.message);
      expect(message).to.include("'calls' from both Counted and Preset");
    },
    { context: { profiles: ["b"] } },
  );

  scenario(
    "a class's @Transactional reaches a wrapped function in a field, or the build says that it does not",
    `import { Transactional } from "weftly";
    import { currentTransaction, TransactionManager } from "weftly/tx";
    const wrap = <A extends unknown[], R>(fn: (...args: A) => R) => (...args: A) => fn(...args);
    const active = async () => currentTransaction().active;
    @Configuration() class Database {
      @Bean() manager(): TransactionManager { return new TransactionManager({ begin() {}, commit() {}, rollback() {} }); }
    }
    @Service() @Transactional() class Orders {
      written = wrap(async () => active());
      bound = wrap(this.method.bind(this));
      elsewhere = wrap(active);
      private own = wrap(active);
      async method() { return active(); }
    }`,
    async ({ bean }) => {
      const { written, bound, elsewhere } = bean("orders");
      expect([await written(), await bound(), await elsewhere()]).to.deep.equal([true, true, false]);
    },
    { warnings: ["idle-transaction-annotation"] },
  );
});

describe("standard decorators below ES2022", () => {
  it("leave other libraries' decorators on members, and this in static code, working", async () => {
    const source = `${IMPORTS}
      export const log: unknown[] = [];
      const doubled = (method: () => number, _: unknown) => function (this: unknown) { return 2 * method.call(this); };
      @Aspect() class Names { @Before("execution(* one())") see(call: JoinPoint) { log.push(call.signature.name); } }
      @Service() export class Advised { @doubled one() { return 1; } }
      @Service() export class Plain { @doubled two() { return 2; } }
      @Service() export class Limits { static low = 1; static high = this.low + 1; }
      @Application() class App {}
      export const context = await createContext(App);`;
    const project = build({ "app.ts": source }, { compilerOptions: { target: "ES2020" } });
    const { context, log, Advised, Plain, Limits } = await project.load("app.ts");
    const results = [context.getBean(Advised).one(), context.getBean(Plain).two(), Limits.high];
    expect([...results, ...log]).to.deep.equal([2, 4, 2, "one"]);
    await context.close();
  });
});
