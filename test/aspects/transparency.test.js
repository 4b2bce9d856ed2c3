// Weaving adds advice to a program, and changes nothing else in it.
import { expect } from "chai";
import { scenarios } from "./scenarios.js";

const NAMES = `@Aspect() class Names { @Before("execution(* *(..))") see(call: JoinPoint) { log.push(call.signature.name); } }`;
const kindOf = (fn) => fn[Symbol.toStringTag] ?? "Function";

/** The rejections that nobody handled while `work` ran. */
async function unhandledIn(work) {
  const [others, seen] = [process.listeners("unhandledRejection"), []];
  process.removeAllListeners("unhandledRejection").on("unhandledRejection", ({ message }) => seen.push(message));
  try {
    work();
    await new Promise(setImmediate);
    return seen;
  } finally {
    process.removeAllListeners("unhandledRejection");
    for (const listener of others) process.on("unhandledRejection", listener);
  }
}

scenarios("a woven method", (scenario) => {
  scenario(
    "keeps its kind, wherever it is declared and whoever looks",
    `${NAMES}
    export const seen: string[] = [];
    const inspect = (first: any, _?: any, descriptor?: any) => { seen.push((descriptor?.value ?? first)[Symbol.toStringTag]); };
    const kept = (type: any, _?: unknown) => type;
    class Base { async inherited() {} }
    @Service() class Kinds extends Base {
      plain() { return Promise.resolve(); }
      async method() {}
      *steps() {}
      async *stream() {}
      arrow = async (a: number, b: number) => {};
      expression = function* () {};
      @inspect async watched() {}
      @inspect *watchedSteps() {}
      get base() { return super.inherited.bind(this); }
      override async inherited() {}
    }
    @kept @Service() class Decorated { async method() {} async *stream() {} }
    interface Port { send(): Promise<void> }
    @Application() class App { @Bean() port(): Port { return { async send() {} }; } }`,
    ({ bean, seen }) => {
      const { plain, method, steps, stream, arrow, expression, base } = bean("kinds");
      expect([plain, method, method.bind({}), steps, stream, arrow, expression, base].map(kindOf)).to.deep.equal([
        ...["Function", "AsyncFunction", "AsyncFunction", "GeneratorFunction", "AsyncGeneratorFunction"],
        ...["AsyncFunction", "GeneratorFunction", "AsyncFunction"],
      ]);
      expect([arrow.name, arrow.length, expression.name]).to.deep.equal(["arrow", 2, "expression"]);
      expect(seen).to.deep.equal(["AsyncFunction", "GeneratorFunction"]);
      const others = [bean("decorated").method, bean("decorated").stream, bean("port").send];
      expect(others.map(kindOf)).to.deep.equal(["AsyncFunction", "AsyncGeneratorFunction", "AsyncFunction"]);
    },
  );

  scenario(
    "settles in the same turn as it would unwoven",
    `${NAMES} @Service() class Quick { async now() { return "woven"; } }`,
    async ({ bean }) => {
      expect(await Promise.race([bean("quick").now(), (async () => "later")()])).to.equal("woven");
    },
  );

  scenario(
    "sees its arguments from a pattern's default or a computed name",
    `${NAMES}
    @Service() class Subject {
      pick({ a = arguments[1] }: { a?: number }) { return a; }
      key(a: string) { const all = { [arguments[1]]() {} }; return Object.keys(all); }
      clash({ a }: { a: number }, arg$0: number) { return [a, arg$0]; }
    }`,
    ({ bean }) => {
      const subject = bean("subject");
      expect([subject.pick({}, 5), subject.key("a", "b"), subject.clash({ a: 1 }, 2)]).to.deep.equal([
        5,
        ["b"],
        [1, 2],
      ]);
    },
  );

  scenario(
    "has its object in every form of a call on super, and its advice once",
    `@Aspect() class Names { @Before("execution(* name(..))") see() { log.push("advice"); } }
    class Base { who = "me"; name<T>(_?: T) { return this.who; } }
    @Service() class Subject extends Base {
      override name() { return "over"; }
      all() {
        return [
          (super.name as () => string)(), (super.name)(), super.name!(), super.name?.(), (super.name<string>)("a"),
          (super["name"] satisfies unknown)(), super.name\`tag\`, (super.name as () => string).call(this),
          (Base.prototype.name as () => string).call(this),
        ];
      }
    }`,
    ({ bean, log }) => {
      expect([bean("subject").all(), log]).to.deep.equal([Array(9).fill("me"), Array(9).fill("advice")]);
    },
  );

  scenario(
    "is advised once when it is copied to another prototype, or when other code stands in its place",
    `${NAMES}
    class A { a() { return 1; } both() { return "a"; } over() { return "base"; } }
    class B { b() { return 2; } both() { return "b"; } }
    function Mixin<X, Y>(x: new () => X, y: new () => Y, wrap = false): new () => X & Y {
      class Mixed {}
      for (const { prototype } of [x, y])
        for (const name of Object.getOwnPropertyNames(prototype).slice(1))
          (Mixed.prototype as any)[name] = wrap ? function (this: unknown) { return prototype[name].call(this); } : prototype[name];
      return Mixed as never;
    }
    @Service() class Copied extends Mixin(A, B) { override over() { return super.over() + "!"; } }
    @Service() class Wrapped extends Mixin(A, B, true) {}
    class Disk { save() { return "disk"; } }
    class Cloud { save() { return "cloud"; } }
    const Base = log.length ? Disk : Cloud;
    @Service() class Store extends Base {}`,
    ({ bean, log }) => {
      const [copied, wrapped] = [bean("copied"), bean("wrapped")];
      const results = [copied.a(), copied.b(), copied.both(), copied.over(), wrapped.a(), wrapped.both()];
      expect([...results, bean("store").save()]).to.deep.equal([1, 2, "b", "base!", 1, "b", "cloud"]);
      expect(log).to.deep.equal(["a", "b", "both", "over", "a", "both", "save"]);
    },
  );

  scenario(
    "is not the callback that a field's initialiser subscribes",
    `${NAMES}
    export const listeners = new Set<(event?: string) => void>();
    const subscribe = (listener: () => void) => (listeners.add(listener), () => void listeners.delete(listener));
    function listen<T>(listener: (event: T) => void): (force?: boolean) => void { listeners.add(listener as never); return () => {}; }
    function later(work: () => void): () => void { return () => work(); }
    @Service() class Subject {
      unsubscribe = subscribe(() => log.push("event"));
      stop = listen((event: string) => log.push(event));
      flush = later(() => log.push("flushed"));
    }`,
    ({ bean, log, listeners }) => {
      for (const listener of listeners) listener("heard");
      bean("subject").flush();
      expect(log).to.deep.equal(["event", "heard", "flush", "flushed"]);
    },
  );

  scenario(
    "may be a member of a callable type, which keeps its own members",
    `interface LogFn { (text: string): string; <T extends object>(data: T, text?: string): string }
    type Handler<T> = (id: number) => T;
    interface Client { (url: string): string; retries: number }
    interface Api { info: LogFn; load?: Handler<Promise<string>>; http: Client; Maker: typeof Date; level: string }
    @Aspect() class Watch { @AfterReturning("bean(api)", { returning: "result" }) see(call: JoinPoint, result: unknown) { log.push(call.signature.name + " " + result); } }
    const http = Object.assign((url: string): string => url + http.retries, { retries: 1 });
    @Application() class App { @Bean() api(): Api { return { info: () => "logged", load: async () => "loaded", http, Maker: Date, level: "" }; } }`,
    async ({ bean, log }) => {
      const api = bean("api");
      api.http.retries = 2;
      expect([api.info("a"), await api.load(1), api.http("/"), api.Maker]).to.deep.equal([
        "logged",
        "loaded",
        "/2",
        Date,
      ]);
      expect(log).to.deep.equal(["info logged", "load loaded", "http /2"]);
    },
  );

  scenario(
    "has advice that may use any names, and write to its join point in any way",
    `const at = "execution(* run(..))";
    @Aspect() class Odd {
      @Around(at) names(call: ProceedingJoinPoint) { const arg$0 = 1, next$ = 2; log.push(arg$0 + next$); return call.proceed(); }
      // @ts-expect-error
      @Before(at) array(call: JoinPoint) { [call.args] = [["array"]]; log.push(call.args[0]); }
      // @ts-expect-error
      @Before(at) deleted(call: JoinPoint) { delete call.target; log.push(call.target); }
      // @ts-expect-error
      @Before(at) loop(call: JoinPoint) { for (call.args of [["loop"]]) log.push(call.args[0]); }
      // @ts-expect-error
      @Before(at) object(call: JoinPoint) { ({ a: call.args = ["object"] } = { a: undefined }); log.push(call.args[0]); }
      @Before(at) optional(call: JoinPoint) { log.push(call.args?.[0]?.toString()); }
    }
    @Service() class Subject { run(a: number) { return a; } }`,
    ({ bean, log }) => {
      expect([bean("subject").run(7), ...log]).to.deep.equal([7, 3, "array", undefined, "loop", "object", "7"]);
    },
  );

  scenario(
    "leaves a rejection that it has handled harmless, and one that nobody handles loud",
    `@Service() class Logger { note() {} }
    @Aspect() class Notes {
      constructor(readonly logger: Logger) {}
      @After("within(HERE.Watched)") observe() { log.push("after"); }
      @After("within(HERE.Checked)") call() { this.logger.note(); }
      @After("within(HERE.Checked)") also() {}
      @AfterThrowing("execution(* translated())") translate() { throw new Error("translated"); }
    }
    class Queue { add(): Promise<void> { const job = Promise.reject(new Error("queued")); job.catch(() => {}); return job; } }
    const handled = () => new Queue().add();
    @Service() class Watched {
      echo<T>(value: T): T { return value; }
      flush(): Promise<void> { return handled(); }
      fresh(): Promise<void> { const job = Promise.reject(new Error("fresh")); return job; }
      async declared() { throw new Error("declared"); }
    }
    @Service() class Checked { flush(): Promise<void> { return new Queue().add(); } translated() { return handled(); } }`,
    async ({ bean }) => {
      const [watched, checked, promise] = [bean("watched"), bean("checked"), Promise.resolve(1)];
      expect(watched.echo(promise)).to.equal(promise);
      expect(await unhandledIn(() => [watched.flush(), checked.flush()])).to.deep.equal([]);
      const loud = await unhandledIn(() => [watched.fresh(), watched.declared(), checked.translated()]);
      expect(loud).to.have.members(["fresh", "declared", "translated"]);
      expect(await checked.flush().catch(({ message }) => message)).to.equal("queued");
    },
  );
});
