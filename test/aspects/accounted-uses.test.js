// An annotation takes effect, or Weftly says so: in the build, at start-up, or in the call.
import { expect } from "chai";
import { reportOf, reportText } from "../../dist/transformer/inspect/report.js";
import { attempt, build, expectFindings } from "../support/project.js";
import { overview } from "../tools/inspected.js";
import { IMPORTS, scenarios } from "./scenarios.js";
import { warningsDuring } from "./warnings.js";

const MORE = `import { ComponentScan, Import, Inherited, Provided, Retryable, Transactional } from "weftly";
  import { currentTransaction, TransactionManager } from "weftly/tx";`;
const MANAGER = `@Configuration() class Database {
  @Bean() manager(): TransactionManager { return new TransactionManager({ begin() {}, commit() {}, rollback() {} }); } }`;
const SECURITY = `@Aspect() class Security {
  @Before("@annotation(HERE.Secured) || @within(HERE.Secured)") check(call: JoinPoint) { log.push(call.signature.name); } }`;
const withImports = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, `${IMPORTS} ${MORE.replace("\n", "")} ${text}`]),
  );

describe("the build's account of every use", () => {
  const FILES = withImports({
    "app/app.ts": `
      import { Routed } from "../marks.js";
      @Application() class App {}
      ${MANAGER}
      export const routes = async () => (await createContext(App)).getBeansWithAnnotation(Routed);`,
    "marks.ts": `export const Secured = annotation(), Unread = annotation(), Quiet = annotation(), Routed = annotation(), Narrow = annotation();`,
    "app/aspects.ts": `
      @Aspect() class Security {
        @Before("@annotation(Secured) || @within(Secured)") check() {}
        @Before("execution(* loud*(..)) && !@annotation(Quiet)") log() {}
        @Before("execution(@Narrow * narrow(..))") pattern() {}
        @Before("@annotation(Local) && within(Admin)") admin() {}
      }
      export const Local = annotation();`,
    "app/beans.ts": `
      import { Narrow, Quiet, Routed, Secured, Unread } from "../marks.js"; import { Local } from "./aspects.js";
      const UseCase = annotation(Service, Unread);
      @Service() @Routed class Admin {
        @Unread wipe() {} // warning: unread-annotation
        @Local local() {}
        @Narrow narrow() {}
        @Quiet loudNot() {}
        loud() {}
      }
      @UseCase class Refund { // warning: unread-annotation
        @Local local() {} // warning: unselected-annotation
      }
      abstract class Crud { remove() {} protected helper() {} }
      @Secured @Service() class Users extends Crud { list() {} } // warning: inherited-methods-missed
      abstract class Port { @Secured wipe() {} @Secured kept() {} }
      @Secured abstract class Zone { enter() {} }
      @Service() class Impl extends Port {
        override wipe() {} // warning: dropped-annotation
        @Secured override kept() {}
      }
      @Service() class Lobby extends Zone { override enter() {} } // warning: dropped-annotation
      export const stray = new Impl(); // warning: unmanaged-new
      interface Billing { charge(): Promise<void> }
      class Checkout implements Billing { @Transactional() async charge() {} }
      const make = (): Billing => new Checkout();
      export const used = () => new Checkout().charge(); // warning: transactional-new
      @Configuration() class Wiring {
        @Bean() checkout(): Billing { return make(); }
        @Bean() @Transactional() async seeded(): Promise<Billing> { return make(); } // warning: annotated-factory
        @Bean() @Secured guarded(): Billing { return make(); } // warning: annotated-factory
        @Bean() @Retryable() async connected(): Promise<Billing> { return make(); }
        @Bean({ annotate: [Transactional()] }) limit(): number { return 1; } // warning: idle-transaction-annotation
      }
      @Service() class Clock {}
      @Service() class Report {
        constructor({ clock }: { clock?: Clock } = {}, { size = 1 }: { size?: number } = {}) {} // warning: destructured-parameter
      }
      function autoBind(self: object) {}
      function makeAutoObservable(self: object, overrides?: object, options?: object) {}
      class Binding { constructor() { autoBind(this); } }
      @Service() class Bound extends Binding { loudBound() {} }
      @Service() class Store { constructor() { makeAutoObservable(this, {}, { autoBind: true }); } loudStore() {} }
      @Service() class Plain { constructor() { makeAutoObservable(this); } loudPlain() {} }
      export const taken = ({ loudBound }: Bound, { loudStore }: Store, { loudPlain }: Plain) => {}; // warning: detached-method`,
    "legacy.ts": `
      @Component() export class Items {
        @Transactional() async save() {} // warning: idle-transaction-annotation
      }
      @Component() export class Forgotten {} // warning: idle-annotation
      export abstract class Base { @Retryable() async load() {} } // warning: idle-transaction-annotation
      export class Nested extends Base {}
      import { Cacheable } from "weftly/cache";
      export class Prices { @Cacheable("prices") async of(id: string) { return id; } } // warning: idle-annotation`,
  });

  it("reports each use that did nothing, or less than it seems to, and no other", () => {
    const { findings } = expectFindings(FILES);
    const unscanned = findings.find(({ at }) => at.file === "src/legacy.ts");
    expect(unscanned.message).to.include("no application scans Items").and.include("@Import(Items)");
  });

  it('fails a build for those that a correct program can have only under strict: "all"', () => {
    const errorsUnder = (strict) =>
      attempt(FILES, { plugin: { strict } }).findings.map(({ id, severity }) => severity === "error" && id);
    expect(errorsUnder(true).filter(Boolean)).to.deep.equal([
      "transactional-new",
      "detached-method",
      "idle-annotation",
    ]);
    expect(errorsUnder("all")).not.to.include(false);
  });

  it("refuses decorators that only the running program would apply", () => {
    expectFindings(
      withImports({
        "app.ts": `
          @Application() class App {}
          const Traced = annotation();
          const all = (...parts: any[]): any => () => {};
          const describe = (key: string, value: unknown): any => () => {};
          @all(Service()) class A {} // error: hidden-decorator
          @all(Traced) class B {} // error: hidden-decorator
          @describe("mark", Traced) class C {}
          const Both = () => all(Service); // error: hidden-decorator
          const list = [Transactional()]; // error: hidden-decorator
          enum Sizes { Marks = [Transactional()].length } // error: hidden-decorator
          const stereotypes = [Service, Component];
          const names = [Traced];
          @Configuration() class Wiring {
            @Bean({ annotate: names }) shared() { return {}; } // error: unreadable-annotate
            @Bean({ annotate: [Lazy] }) misplaced() { return {}; } // error: misplaced-decorator
            @Inherited method() {} // error: misplaced-decorator
          }`,
      }),
    );
  });
});

scenarios("annotations", (scenario) => {
  scenario(
    "with Inherited reach overrides, subclasses and inherited public methods",
    `${MORE} ${MANAGER}
    const Secured = annotation<{ role?: string }>(Inherited);
    const Atomic = annotation(Inherited, Transactional());
    @Aspect() class Security {
      @Before("@annotation(secured) || @within(secured)") check(call: JoinPoint, secured: AttributesOf<typeof Secured>) { log.push(call.signature.name + " " + secured.role); }
    }
    abstract class Crud { remove() { this.helper(); } protected helper() {} }
    @Secured({ role: "users" }) @Service() class Users extends Crud {}
    @Service() class Open extends Crud {}
    abstract class Port { @Secured({ role: "port" }) wipe() {} }
    @Service() class Impl extends Port { override wipe() { super.wipe(); } }
    @Secured({ role: "zone" }) abstract class Zone {}
    @Service() class Lobby extends Zone { enter() {} }
    abstract class Saves { async save() { return currentTransaction().active; } }
    @Atomic @Service() class Orders extends Saves {}`,
    async ({ bean, log }) => {
      for (const [name, method] of [
        ["users", "remove"],
        ["open", "remove"],
        ["impl", "wipe"],
        ["lobby", "enter"],
      ])
        bean(name)[method]();
      expect(log).to.deep.equal(["remove users", "wipe port", "enter zone"]);
      expect(await bean("orders").save()).to.equal(true);
    },
  );

  scenario(
    "in @Bean({ annotate }) count as if on the class of that one bean",
    `${MORE} ${MANAGER}
    export const Secured = annotation<{ allow: () => string }>();
    @Aspect() class Security { @Before("@within(secured)") check(secured: AttributesOf<typeof Secured>) { log.push(secured.allow()); } }
    const role = "billing", options = () => ({ propagation: "MANDATORY" as const });
    const Joining = annotation(Transactional(options()));
    const make = () => ({ charge: async () => currentTransaction().active, rate: () => 1 });
    class Ledger { async post() {} }
    @Application() class App {
      @Bean({ annotate: [Transactional(), Secured({ allow: () => role })] }) billing() { return make(); }
      @Bean() plain() { return make(); }
      @Bean({ name: "books", annotate: [Joining] }) ledger() { return new Ledger(); }
    }`,
    async ({ bean, log, context, Secured }) => {
      const results = [await bean("billing").charge(), bean("billing").rate(), await bean("plain").charge()];
      expect([results, log]).to.deep.equal([
        [true, 1, false],
        ["billing", "billing"],
      ]);
      expect(
        await bean("books")
          .post()
          .catch(({ message }) => message),
      ).to.include("MANDATORY");
      expect([...context.getBeansWithAnnotation(Secured).keys()]).to.deep.equal(["billing"]);
    },
  );

  scenario(
    "take effect in a merged mixin, a base class chosen at run time, and a factory's undeclared class",
    `${MORE} ${MANAGER}
    const active = async () => currentTransaction().active;
    class Saves { @Transactional() async save() { return active(); } }
    @Service() class Orders {}
    interface Orders extends Saves {}
    Object.defineProperty(Orders.prototype, "save", Object.getOwnPropertyDescriptor(Saves.prototype, "save")!);
    class Memory { async save() { return active(); } }
    const bases: Record<string, typeof Memory> = { memory: Memory, saves: Saves };
    @Service() class Chosen extends bases["sa" + "ves"]! {}
    class Shaped { @Transactional() async save() { return active(); } }
    @Application() class App { @Bean() shaped(): { save(): Promise<boolean> } { return log.length ? new Memory() : new Shaped(); } }`,
    async ({ bean }) => {
      for (const name of ["orders", "chosen", "shaped"]) expect(await bean(name).save(), name).to.equal(true);
    },
  );

  scenario(
    "that the build could not foresee on a bean stop it from being made",
    `${MORE} ${MANAGER}
    class Saves { @Transactional() async save() {} }
    @Lazy @Service() class Orders {}
    (Orders.prototype as any).save = Saves.prototype.save;`,
    ({ bean }) => expect(() => bean("orders")).to.throw(/'orders'.*Saves\.save \(@Transactional\)/s),
    { warnings: ["idle-transaction-annotation"] },
  );

  scenario(
    "warn once of a call on an object that no context advises, while a context is open",
    `${MORE} ${MANAGER} const Secured = annotation(); ${SECURITY}
    class Base { @Transactional() async save() {} @Secured check() {} }
    @Service() class Heir extends Base { override async save() { await super.save(); } }
    @Transactional() @Service() export class Items { constructor() { this.format(); } async list() {} async count() {} format() {} }
    @Secured @Service() export class Admin { wipe() {} }
    const Dormant = annotation();
    @Profile("never") @Aspect() class Asleep { @Before("@annotation(HERE.Dormant)") see() {} }
    @Service() export class Idle { @Dormant nap() {} }`,
    async ({ bean, context, Admin, Idle, Items }) => {
      const warnings = await warningsDuring(async () => {
        await Promise.all([bean("heir").save(), bean("heir").check(), bean("items").list(), new Idle().nap()]);
        await Promise.all([new Items().list(), new Items().list(), new Admin().wipe()]);
        await context.close();
        await new Items().count();
      });
      expect(warnings).to.have.length(2);
      expect(warnings[0]).to.match(/^Items\.list .*@Transactional.*@Bean method/);
      expect(warnings[1]).to.match(/^Admin\.wipe .*@Secured/);
    },
  );

  scenario(
    "of @Provided leave the bean in their field",
    `${MORE} interface Clock { now(): number }
    @Application() class App {
      @Provided("clock") time!: Clock;
      @Provided() zone?: string = "utc";
      @Bean() both() { return [this.time.now(), this.zone]; }
    }`,
    ({ bean }) => expect(bean("both")).to.deep.equal([12, "utc"]),
    { context: { beans: { clock: { now: () => 12 } } } },
  );
});

describe('the option "unmanaged": "error"', () => {
  it("fails each call on an object that no context advises, before its body runs", async () => {
    const source = `export const log: string[] = []; ${MANAGER} const Secured = annotation(); ${SECURITY.replaceAll("HERE.", "")}
      @Service() export class Items { @Transactional() async save() { log.push("save"); } @Secured wipe() { log.push("wipe"); } }
      @Application() class App {} export const start = () => createContext(App);`;
    const { start, log, Items } = await build(withImports({ "app.ts": source }), {
      plugin: { unmanaged: "error" },
    }).load();
    const context = await start();
    try {
      const { wipe } = context.getBean(Items);
      expect(() => new Items().wipe()).to.throw("Items.wipe was called on an object that no context advises");
      expect(() => wipe()).to.throw("without its object");
      expect(await new Items().save().catch(({ code }) => code)).to.equal("WEFTLY_UNMANAGED");
      expect(log).to.deep.equal([]);
    } finally {
      await context.close();
    }
    new Items().wipe();
    expect(log).to.deep.equal(["wipe"]);
  });
});

describe("the weave report", () => {
  it("holds the whole of an attribute that is a function, however it is written", () => {
    const test = `roles.length > 0 && roles.includes("billing") && roles.includes("refunds") && roles.includes("admin")`;
    const source = `const Secured = annotation<{ allow(roles: string[]): boolean }>(); @Application() class App {}
      @Aspect() class Security { @Before("@annotation(secured)") check(secured: AttributesOf<typeof Secured>) {} }
      @Service() class Refunds {
        @Secured({ allow: (roles) => ${test} }) arrow() {}
        @Secured({ allow(roles) { return ${test}; } }) method() {}
      }`;
    const report = reportText(reportOf(overview(build(withImports({ "app.ts": source })))));
    expect(report.split(test)).to.have.length(3);
  });
});
