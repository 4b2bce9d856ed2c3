import { expect } from "chai";
import { createContext, Service } from "../../dist/runtime/index.js";
import { createTestContext } from "../../dist/runtime/testing/index.js";
import { buildLibrary, NAME, withInstalled } from "../libraries/billing.js";
import { build, expectFindings } from "../support/project.js";

const library = {
  "index.ts": `
    import { annotation, Controller } from "weftly";
    export const Get = annotation<{ path: string; parse?: (text: string) => unknown }>();
    export const Mapped = annotation<{ prefix: string }>();
    @Mapped({ prefix: "/base" })
    export abstract class Resource {
      @Get({ path: "/health", parse: Number }) health(): string { return "up"; }
      @Get({ path: "/old" }) moved(): string { return "base"; }
      @Get({ path: "/kept" }) kept(): string { return "base"; }
    }
    @Controller() export class Status { @Get({ path: "/status" }) status(): string { return "fine"; } }`,
};

const source = `
  import { annotation, Application, Around, Aspect, Autowired, Bean, Component, Controller, Import, Lazy, Scope } from "weftly";
  import type { ApplicationContext, FactoryBean, InjectionPoint, ObjectProvider, ProceedingJoinPoint } from "weftly";
  import { fake } from "weftly/testing";
  import { Get, Mapped, Resource, Status } from "${NAME}";
  export { Get, Mapped };

  export const made: string[] = [];
  export const Tagged = annotation();
  const Home = annotation(Get({ path: "/" }));
  const evaluated = (path: string) => (made.push("attributes"), path);

  @Controller() @Lazy() @Tagged
  export class Users extends Resource {
    constructor() { super(); made.push("users"); }
    @Get({ path: "/users" }) @Get({ path: evaluated("/people") }) list(limit: number): string { return "list " + limit; }
    @Get({ path: "/new" }) override moved(): string { return "moved"; }
    override kept(): string { return "override"; }
    @Home private home(): string { return "home"; }
  }

  @Component() @Scope("prototype") @Mapped({ prefix: "/counter" })
  export class Counter { calls = 0; @Get({ path: "/count" }) count(): number { return ++this.calls; } }

  export class Slow { @Get({ path: "/slow" }) async slow(): Promise<string> { return "slow"; } }
  export class Made { @Get({ path: "/made" }) show(): string { return "made"; } }
  @Component("made") export class Maker implements FactoryBean<Made> { getObject(): Made { return new Made(); } }

  @Aspect() export class Loud {
    @Around("execution(* Users.list(..))") shout(call: ProceedingJoinPoint<string>): string { return call.proceed().toUpperCase(); }
  }

  export class Logger { constructor(readonly point?: InjectionPoint) {} }
  @Component() @Scope("prototype") export class Strict { constructor(readonly point: InjectionPoint) {} }
  @Component() export class Audit { constructor(readonly log: Logger, readonly strict: Strict) {} }
  @Component() export class Billing {
    @Autowired() second!: Logger;
    constructor(readonly first: Logger, readonly later: ObjectProvider<Logger>) {}
  }

  @Application() @Import(Status)
  export class App {
    @Bean() @Lazy() @Mapped({ prefix: "/factory" }) async slow(): Promise<Slow> { return new Slow(); }
    @Bean() @Scope("prototype") logger(point?: InjectionPoint): Logger { return new Logger(point); }
  }

  export const fakeStatus = fake(Status, { status: () => "faked" });
  export const paths = (context: ApplicationContext): string[] => context.getAnnotatedMethods(Get).map(({ attributes }) => attributes.path);
  export const prefix = (context: ApplicationContext, name: string): string | undefined => context.findAnnotationOnBean(name, Mapped)?.prefix;
  export const isTagged = (context: ApplicationContext, name: string): boolean => !!context.findAnnotationOnBean(name, Tagged);`;

describe("what a program can learn of its beans", () => {
  let project, app, context;
  before(async () => {
    project = build({ "app.ts": source }, { folder: withInstalled(buildLibrary({ files: library }).folder) });
    app = await project.load();
  });
  beforeEach(async () => {
    app.made.length = 0;
    context = await createContext(app.App);
  });
  const route = (path, from = context) =>
    from.getAnnotatedMethods(app.Get).find(({ attributes }) => attributes.path === path);

  describe("getAnnotatedMethods", () => {
    it("lists inherited, repeated and composed annotations, a library's too, and makes no bean", () => {
      expect(project.findings).to.deep.equal([]);
      expect(app.made).to.deep.equal([]);
      expect(app.paths(context).join(" ")).to.equal("/status /health /users /people /new /kept / /count /made /slow");
      expect(app.made).to.deep.equal(["attributes"]);
    });

    it("describes the method, and gives attributes that are not plain data", () => {
      const { beanName, signature } = route("/people");
      expect([beanName, String(signature), String(route("/health").signature)]).to.deep.equal([
        "users",
        "Users.list(limit)",
        "Resource.health()",
      ]);
      expect(route("/health").attributes.parse).to.equal(Number);
    });

    it("invokes the method that the bean has, with its advice", () => {
      const results = ["/users", "/new", "/kept", "/", "/made"].map((path) => route(path).invoke(5));
      expect(results).to.deep.equal(["LIST 5", "moved", "override", "home", "made"]);
    });

    it("finds the bean at each call, and waits for one that is made asynchronously", async () => {
      const { invoke } = route("/count");
      expect([invoke(), invoke(), await route("/slow").invoke()]).to.deep.equal([1, 1, "slow"]);
    });

    it("leads to a test's fake", async () => {
      expect(route("/status", await createTestContext(app.App, { fakes: app.fakeStatus })).invoke()).to.equal("faked");
    });

    it("refuses what annotation() did not make", () => {
      expect(() => context.getAnnotatedMethods(Service)).to.throw("annotation()");
    });
  });

  it("findAnnotationOnBean looks at the factory method, the class and its superclasses", () => {
    const prefixes = ["slow", "counter", "users", "audit"].map((name) => app.prefix(context, name));
    expect(prefixes).to.deep.equal(["/factory", "/counter", "/base", undefined]);
    expect([app.isTagged(context, "users"), app.isTagged(context, "counter"), app.made]).to.deep.equal([
      true,
      false,
      [],
    ]);
    expect(() => app.prefix(context, "user")).to.throw("'user'");
  });

  describe("InjectionPoint", () => {
    it("tells a prototype which bean is asking, and for which parameter or field", () => {
      const { first, second, later } = context.getBean(app.Billing);
      const { log, strict } = context.getBean(app.Audit);
      expect([first, second, later.getObject(), log, strict].map(({ point }) => point)).to.deep.equal([
        { beanName: "billing", beanClass: app.Billing, name: "first" },
        { beanName: "billing", beanClass: app.Billing, name: "second" },
        { beanName: "billing", beanClass: app.Billing, name: "later" },
        { beanName: "audit", beanClass: app.Audit, name: "log" },
        { beanName: "audit", beanClass: app.Audit, name: "strict" },
      ]);
    });

    it("is absent where no bean is asking, which is an error unless the parameter is optional", () => {
      expect(context.getBean(app.Logger).point).to.equal(undefined);
      expect(() => context.getBean(app.Strict)).to.throw("no bean is asking");
    });
  });

  it("reports a shared bean that takes an InjectionPoint, and annotations that a factory's type hides", () => {
    expectFindings({
      "app.ts": `import { annotation, Application, Bean, Component, type ApplicationContext, type InjectionPoint } from "weftly";
        const Get = annotation();
        interface Pages { home(): string }
        class Site implements Pages { @Get home() { return "home"; } }
        const makeSite = (): Pages => new Site();
        @Component() export class Logger { constructor(point: InjectionPoint) {} } // error: injection-point-outside-prototype
        @Application() export class App {
          @Bean() pages(): Pages { return makeSite(); } // warning: hidden-annotated-methods
        }
        export const routes = (context: ApplicationContext) => context.getAnnotatedMethods(Get);`,
    });
  });
});
