import { expect } from "chai";
import { scenarios } from "./scenarios.js";

const tracing = (pointcut) => `
  @Aspect() class Tracing {
    @Before("${pointcut}") trace(call: JoinPoint) { log.push(call.signature.declaringType + "." + call.signature.name); }
  }`;
const ALL = tracing("execution(* *(..))");

scenarios("faults of other weavers", (scenario) => {
  scenario(
    "calls on this and super are advised, also from @PostConstruct",
    `${ALL}
    class Base { help() { return "helped"; } }
    @Service() class Shop extends Base {
      @PostConstruct() init() { this.inner(); }
      outer() { return this.inner(); }
      inner() { return super.help(); }
    }`,
    ({ bean, log }) => {
      expect(log.splice(0)).to.deep.equal(["Shop.init", "Shop.inner", "Base.help"]);
      expect(bean("shop").outer()).to.equal("helped");
      expect(log).to.deep.equal(["Shop.outer", "Shop.inner", "Base.help"]);
    },
  );

  scenario(
    "private and protected methods are advised, and #private state works",
    `${ALL}
    @Service() class Vault {
      #count = 0;
      open() { return this.a(); }
      private a() { return this.b(); }
      protected b() { return this.#plain(); }
      #plain() { return ++this.#count; }
    }`,
    ({ bean, log }) => {
      expect(bean("vault").open()).to.equal(1);
      expect(log).to.deep.equal(["Vault.open", "Vault.a", "Vault.b"]);
    },
  );

  scenario(
    "an annotated #private method is advised, apart from one of the same name in a subclass",
    `const Traced = annotation();
    ${tracing("@annotation(HERE.Traced)")}
    class Base { #n = 1; @Traced #step(by: number) { return this.#n += by; } base() { return this.#step(1); } }
    @Service() class Vault extends Base {
      #n = 10;
      @Traced() async #step(by = 5) { return this.#n += by; }
      @Traced #field = (by: number) => this.#n += by;
      async own() { return [await this.#step(), this.#field(1)]; }
    }`,
    async ({ bean, log }) => {
      expect([bean("vault").base(), await bean("vault").own()]).to.deep.equal([2, [15, 16]]);
      expect(log).to.deep.equal(["Base.#step", "Vault.#step", "Vault.#field"]);
    },
    { only: "standard" },
  );

  scenario(
    "arrow fields and bound methods are advised when passed as callbacks",
    `${ALL}
    @Service() class Button {
      label = "ok";
      click = (times: number, mark = "!") => this.label.repeat(times) + mark;
      wait = async () => { await null; return this.label; };
      classic = function (this: Button, mark: string) { return this.label + mark; };
      early = this.click;
      constructor() { this.hover = this.hover.bind(this); }
      hover() { return this.label; }
    }`,
    async ({ bean, log }) => {
      const { click, wait, hover, early } = bean("button");
      expect([click(2), await wait(), hover(), early(1, "?"), bean("button").classic(".")]).to.deep.equal([
        "okok!",
        "ok",
        "ok",
        "ok?",
        "ok.",
      ]);
      expect(log).to.deep.equal(["click", "wait", "hover", "click", "classic"].map((name) => `Button.${name}`));
      expect(click).to.have.property("length", 1);
      expect(Reflect.ownKeys({ ...bean("button") })).to.have.members([
        "label",
        "click",
        "wait",
        "classic",
        "early",
        "hover",
      ]);
    },
  );

  scenario(
    "accessors are neither invoked nor advised",
    `${ALL}
    @Service() class Gauge {
      get level(): number { log.push("get"); return 1; }
      set level(value: number) { log.push("set"); }
      read() { return 2; }
    }`,
    ({ bean, log }) => {
      expect(log).to.deep.equal([]);
      bean("gauge").level += bean("gauge").read();
      expect(log).to.deep.equal(["get", "Gauge.read", "set"]);
    },
  );

  scenario(
    "after-advice waits for a promise, and leaves a synchronous method synchronous",
    `@Aspect() class Watch {
      @AfterReturning("within(HERE.Jobs)", { returning: "value" }) done(value: unknown) { log.push(["done", value]); }
      @AfterThrowing({ pointcut: "within(HERE.Jobs)", throwing: "error" }) failed(error: Error) { log.push(["failed", error.message]); }
      @After("within(HERE.Jobs)") end() { log.push("end"); }
    }
    @Service() class Jobs {
      async slow() { await null; log.push("body"); return 1; }
      rejects(): Promise<void> { return Promise.reject(new Error("late")); }
      throws(): Promise<void> { throw new Error("early"); }
      now() { return 2; }
      either(later: boolean): number | Promise<number> { return later ? Promise.resolve(3) : 4; }
      query() { return { then() { log.push("ran"); } }; }
    }`,
    async ({ bean, log }) => {
      const jobs = bean("jobs");
      const pending = jobs.slow();
      expect(log).to.deep.equal([]);
      expect([await pending, ...log.splice(0)]).to.deep.equal([1, "body", ["done", 1], "end"]);
      expect([await jobs.rejects().catch(({ message }) => message), ...log.splice(0)]).to.deep.equal([
        "late",
        ["failed", "late"],
        "end",
      ]);
      expect(await jobs.throws().catch(({ message }) => message)).to.equal("early");
      expect(log.splice(0)).to.deep.equal([["failed", "early"], "end"]);
      expect([jobs.now(), ...log.splice(0)]).to.deep.equal([2, ["done", 2], "end"]);
      expect([jobs.either(false), ...log.splice(0)]).to.deep.equal([4, ["done", 4], "end"]);
      expect([await jobs.either(true), ...log.splice(0)]).to.deep.equal([3, ["done", 3], "end"]);
      const query = jobs.query();
      expect(log).to.deep.equal([["done", query], "end"]);
    },
  );

  const ranked = (name, order = "") =>
    `@Aspect() ${order} export class ${name} { @Before("execution(* work())") go() { log.push("${name}"); } }`;
  const WORK = "@Service() class Worker { work() {} }";
  for (const [title, files] of Object.entries({
    "in one file": {
      "app.ts": [WORK, ranked("Last"), ranked("Gamma", "@Order(1)"), ranked("Beta", "@Order(1)"), ranked("Free")].join(
        "\n",
      ),
    },
    "in files that sort the other way": {
      "app.ts": `import "./a.js"; ${WORK}`,
      "a.ts": ranked("Last") + ranked("Gamma", "@Order(1)"),
      "z.ts": ranked("Free") + ranked("Beta", "@Order(1)"),
    },
  })) {
    scenario(`aspects of equal order run by bean name, ${title}`, files, ({ bean, log }) => {
      bean("worker").work();
      expect(log).to.deep.equal(["Beta", "Gamma", "Free", "Last"]);
    });
  }

  scenario(
    "advice runs once for an override that calls super, and for overloads",
    `${tracing("execution(* save(..)) || execution(* find(..))")}
    @Aspect() class Low { @Before("within(HERE.Root)") low() { log.push("low"); } }
    class Root { save(id: number) { return [id]; } }
    class Middle extends Root { override save(id: number) { return [...super.save(id), 2]; } }
    @Service() class Leaf extends Middle {
      override save(id: number) { return [...super.save(id), 3]; }
      other() { return super.save(0); }
      find(id: number): string;
      find(name: string, exact: boolean): string;
      find(key: number | string, exact?: boolean): string { return typeof key + exact; }
    }`,
    ({ bean, log }) => {
      const leaf = bean("leaf");
      expect([leaf.save(1), ...log.splice(0)]).to.deep.equal([[1, 2, 3], "Leaf.save", "low"]);
      expect([leaf.other(), ...log.splice(0)]).to.deep.equal([[0, 2], "Middle.save", "low"]);
      expect([leaf.find("a", true), ...log]).to.deep.equal(["stringtrue", "Leaf.find"]);
    },
  );

  const checkForeign = ({ bean, log, marked, Shop }) => {
    expect(bean("shop").buy(1, 2)).to.equal(3);
    expect(log).to.deep.equal(["above", "below", "Shop.buy"]);
    expect(bean("shop").constructor).to.equal(Shop);
    expect(marked).to.include.members([Shop, Shop.prototype.look]);
    expect([Shop.name, Shop.prototype.look.name, Shop.prototype.look.length]).to.deep.equal(["Shop", "look", 2]);
  };
  const decorated = `
    const Traced = annotation();
    ${tracing("@annotation(HERE.Traced) || @annotation(HERE.Mark)")}
    @Mark @Service() @Mark export class Shop {
      @Wrap("above") @Traced @Wrap("below") buy(a: number, b: number) { return a + b; }
      @Mark look(a: Date, b: string, c = 1): number { return c; }
    }`;
  scenario(
    "other libraries' decorators still run, outside our advice",
    `export const marked: unknown[] = [];
    function Mark(value: object, _: DecoratorContext) { marked.push(value); }
    const Wrap = (label: string) => (method: Function, _: ClassMethodDecoratorContext) =>
      function (this: object, ...args: unknown[]) { log.push(label); return method.apply(this, args); };
    ${decorated}`,
    checkForeign,
    { only: "standard" },
  );
  scenario(
    "other libraries' decorators still run, and their metadata is kept",
    `export const marked: unknown[] = [];
    export const metadata = new Map<string, unknown>();
    Object.assign(Reflect, { metadata: (key: string, value: unknown) => (_: object, member: unknown) => void metadata.set(String(member) + " " + key, value) });
    function Mark(target: object, _?: string, descriptor?: PropertyDescriptor) { marked.push(descriptor?.value ?? target); }
    const Wrap = (label: string) => (_: object, __: string, descriptor: PropertyDescriptor) => {
      const method = descriptor.value;
      descriptor.value = function (this: object, ...args: unknown[]) { log.push(label); return method.apply(this, args); };
    };
    ${decorated}
    delete (Reflect as { metadata?: unknown }).metadata;`,
    (app) => {
      checkForeign(app);
      expect(app.metadata.get("look design:paramtypes")).to.deep.equal([Date, String, Object]);
      expect(app.metadata.get("look design:returntype")).to.equal(Number);
    },
    { only: "experimental" },
  );

  scenario(
    "a constructor may call an advised method, and an aspect may inject a bean that it advises",
    `@Aspect() class Audit {
      constructor(private readonly journal: Writer) { journal.write("starting"); }
      @Before("execution(* *(..))") trace(call: JoinPoint) { log.push("advice " + call.signature.name); }
    }
    interface Writer { write(text: string): void }
    class Base { constructor() { this.reset(); } reset() { log.push("base reset"); } }
    @Service() class Journal extends Base implements Writer {
      override reset() { log.push("reset"); }
      write(text: string) { log.push(text); }
    }`,
    ({ bean, log }) => {
      expect(log.splice(0)).to.deep.equal(["reset", "starting"]);
      bean("journal").write("later");
      expect(log).to.deep.equal(["advice write", "later"]);
    },
  );

  scenario(
    "classes that are not exported, or are nameless default exports",
    {
      "hidden.ts": `@Service() class Hidden { run() {} }`,
      "order-desk.ts": `@Service() export default class { run() {} }`,
      "quiet.ts": ALL,
      "loud.ts": `@Aspect() export default class { @Around("execution(* run())") go(call: ProceedingJoinPoint) { log.push("loud"); return call.proceed(); } }`,
    },
    ({ bean, log }) => {
      bean("hidden").run();
      bean("orderDesk").run();
      expect(log).to.deep.equal(["loud", "Hidden.run", "loud", "OrderDesk.run"]);
    },
  );
});
