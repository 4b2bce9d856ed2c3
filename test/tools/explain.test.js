import { expect } from "chai";
import { explainBeans, explainMethods, whyNoBean } from "../../dist/transformer/inspect/explain.js";
import { select } from "../../dist/transformer/inspect/match.js";
import { beanLines, methodLines, outcomeLine } from "../../dist/transformer/inspect/text/explanations.js";
import { createContext } from "../../dist/runtime/index.js";
import { buildLibrary, NAME, withInstalled } from "../libraries/billing.js";
import { attempt, build, fixture } from "../support/project.js";
import { inspected, overview, shop } from "./inspected.js";

const getsOf = ({ gets }) => Object.fromEntries(gets.map(({ name, outcomes }) => [name, outcomes.map(outcomeLine)]));

describe("explaining an application", () => {
  let project;
  const beanCalled = (name, question) => explainBeans(inspected(project, question), name)[0];
  const methodText = (name, question) =>
    explainMethods(inspected(project, question), name).flatMap(methodLines).join("\n");
  before(() => (project = build(shop)));

  it("says what a bean gets, why, and under which conditions", () => {
    expect(getsOf(beanCalled("OrderService"))).to.deep.equal({
      gateway: [
        "→ fakeGateway (the only bean of the type), when profile prod is not active",
        "→ cardGateway (the only bean of the type), when profile prod is active",
      ],
      mailer: ["→ smtp (it is @Primary; chosen over pigeon, fax)"],
      bird: ['→ pigeon (it has the name or qualifier "pigeon"; chosen over smtp, fax)'],
      mailers: [
        "→ smtp, pigeon (every bean of the type)",
        "→ fax (every bean of the type), when fax is set and fax is not false",
      ],
      atomic: ["→ atomic (it is named like 'atomic'; chosen over wall)"],
      queue: ["→ kafka (it alone is not a @Fallback; chosen over memory)"],
      cache: [
        "→ noCache (the only bean of the type), when cache is not set, or cache is not redis and cache is not disk",
        "→ disk (the only bean of the type), when cache is disk",
        "→ redis (the only bean of the type), when cache is redis",
      ],
      archive: ["→ archive (the only bean of the type)"],
      limit: ['→ the setting "${limit:3}"'],
      rush: ["→ nothing: it is optional, and no bean fits"],
      "@Transactional": ["→ transactions (the only bean of the type)"],
    });
  });

  for (const profile of ["prod", "dev"]) {
    it(`agrees with the running container under the profile ${profile}`, async () => {
      const { Shop, log } = await project.load("shop/app.ts");
      const context = await createContext(Shop, { profiles: [profile] });
      const orders = context.getBean("orderService");
      const { gets } = beanCalled("orderService", { profiles: [profile] });
      for (const name of ["gateway", "mailer", "bird", "atomic", "queue"]) {
        const { outcomes } = gets.find((each) => each.name === name);
        expect(outcomes.map(({ beans }) => context.getBean(beans[0].name))).to.have.members([orders[name]]);
      }
      log.length = 0;
      await orders.place();
      const steps = methodText("OrderService.place", { profiles: [profile] }).matchAll(
        /^ +\d\. (?:(transaction)|.+? {2,}([\w.]+))/gm,
      );
      expect([...steps].map(([, transaction, what]) => transaction ?? what)).to.deep.equal(log);
      await context.close();
    });
  }

  it("says where a bean is defined, when it exists and who uses it", () => {
    const text = beanLines(beanCalled("pay.CardGateway")).join("\n");
    expect(text).to.include("@Component class, at src/shop/pay/gateways.ts:10:14");
    expect(text).to.include('only under @Profile("prod")').and.include("through orderService");
    expect(text).to.match(/orderService +gateway, when profile prod is active +src\/shop\/orders\/order-service.ts:13/);
    expect(beanCalled("orderService").usedBy.map(({ through }) => through)).to.deep.equal(["orders", "getBean()"]);
    expect(explainBeans(inspected(project), "Gateway").map(({ name }) => name)).to.deep.equal([
      "cardGateway",
      "fakeGateway",
    ]);
  });

  it("knows the beans of bean files, and of parents", () => {
    const printer = beanCalled("press");
    expect(printer).to.include({ name: "printer", origin: "from a bean file", at: "src/shop/beans.xml:5:4" });
    expect(getsOf(printer)).to.deep.equal({ paper: ['→ the value "A4"'], mailers: ["→ smtp (asked for by name)"] });
    expect(printer.usedBy.map(({ bean }) => bean.id)).to.deep.equal(["Admin/desk"]);
    expect(getsOf(beanCalled("desk")).printer).to.deep.equal([
      "→ printer (the only bean of the type; from the parent Shop)",
    ]);
    expect(methodText("printer.print")).to.match(/before +Meter.count[^]*SUPPORTS.*only under @Profile\("prod"\)/);
    expect(methodText("printer.print", { profiles: ["dev"] })).to.not.include("transaction");
  });

  it("leaves a test's root out until it is asked for", () => {
    const namesOf = (question) => overview(project, question).map(({ name }) => name);
    expect(namesOf()).to.deep.equal(["Shop", "Admin"]);
    expect(namesOf({ applications: ["Trial"] })).to.deep.equal(["Shop", "Trial"]);
    expect(beanCalled("memory").unused).to.equal(true);
    expect(beanCalled("memory", { applications: ["Trial"] }).unused).to.equal(false);
  });

  it("gives a method's settings and tests, and says why other advice does not apply", () => {
    expect(methodText("OrderService.place")).to.match(
      /transaction +REQUIRED, noRollbackFor RangeError, timeout 5 +src/,
    );
    expect(methodText("orderService.ship()")).to.include("Audit.hurry (if how is a Rush)");
    expect(methodText("OrderService.count")).to.match(/Not advised\.[^]*Guard.check .*not public/);
    expect(methodText("OrderService.create")).to.include("static methods are never advised");
    expect(methodText("CashGateway.charge")).to.include("CashGateway is not a bean of Shop");
    expect(methodText("Archive.keep")).to.include("REQUIRES_NEW");
  });

  it("says why something is no bean", () => {
    const why = (name, question) => whyNoBean(inspected(project, question), name);
    expect(why("CashGateway")).to.include("it has no @Component");
    expect(why("pattern")).to.include("is abstract");
    expect(why("probe")).to.include("Add --app Trial");
    expect(why("cardGateway", { profiles: ["dev"] })).to.include('It needs @Profile("prod")');
  });

  describe("match", () => {
    const methodsOf = (verdicts) => verdicts.map(({ method }) => method);

    it("selects what the build advised with the same pointcut", () => {
      const beans = overview(project).flatMap((application) => application.beans);
      const steps = beans.flatMap(({ methods }) =>
        methods.flatMap(({ method, steps }) => steps.flatMap(({ pointcut }) => (pointcut ? { pointcut, method } : []))),
      );
      expect(steps).to.have.length(6);
      for (const { pointcut, method } of steps) {
        const { matches } = select(inspected(project), pointcut);
        expect(methodsOf(matches), pointcut).to.deep.equal([`shop.orders.${method}`]);
      }
    });

    it("sets apart the methods that fit but are never advised", () => {
      const { matches, misses } = select(inspected(project, { profiles: ["prod"] }), "execution(* charge())");
      expect(methodsOf(matches)).to.deep.equal(["shop.pay.CardGateway.charge"]);
      expect(misses.map(({ method, reasons }) => [method, reasons[0]])).to.deep.equal([
        ["shop.pay.CashGateway.charge", "CashGateway is not a bean of Shop"],
        ["shop.pay.FakeGateway.charge", "its bean does not exist under these profiles"],
      ]);
    });

    it("says why a named method does not match, and what comes closest if none does", () => {
      const named = select(inspected(project), "execution(public * *Service.*(..))", "OrderService.count");
      expect(named.matches).to.deep.equal([]);
      expect(named.misses[0].reasons.join()).to.include("not public");
      expect(methodsOf(select(inspected(project), "execution(* plaec(..))").misses)[0]).to.match(/Service\.place$/);
      expect(select(inspected(project), "execution(* place(..)").fault.severity).to.equal("error");
    });
  });

  it("knows a library's beans and aspects, and matches in a library that has no application", () => {
    const library = buildLibrary();
    expect(select(inspected(library), "execution(* *(..))").matches).to.not.deep.equal([]);
    const app = build(fixture("billing-shop"), { folder: withInstalled(library.folder) });
    const [journal] = explainBeans(inspected(app), "Journal");
    expect(journal.group).to.equal(NAME);
    expect(journal.at).to.include(`node_modules/${NAME}/`);
    expect(explainMethods(inspected(app), "Checkout.buy")[0].steps[0].at).to.include(`node_modules/${NAME}/`);
  });

  it("copes with broken wiring, namesakes, overrides, unsure factories and too many conditions", () => {
    const many = Array.from({ length: 12 }, (_, n) => `@Component() @Profile("p${n}") class Plug${n} extends Plug {}`);
    const odd = attempt({
      "a/app.ts": `import { Application, Aspect, Bean, Before, Component, Profile } from "weftly";
        abstract class Plug {} ${many.join("\n")}
        abstract class Absent {} abstract class Twin {}
        @Component("twin") @Profile("x") class Left extends Twin {}
        @Component("twin") @Profile("!x") class Right extends Twin {}
        @Component() class Socket { constructor(one: Plug, all: Plug[], absent: Absent, twin: Twin) {} }
        class Base { run(): void {} }
        class Fast extends Base { override run(): void { super.run(); } }
        @Aspect() class Log {
          @Before("execution(* run())") all(): void {}
          @Before("within(Base) && execution(* run())") base(): void {}
        }
        @Application() export class App { @Bean() engine(): Base { return Date.now() ? new Fast() : new Base(); } }`,
      "b/app.ts": `import { Application } from "weftly"; @Application() export class App {}`,
    });
    expect(overview(odd).map(({ name }) => name)).to.deep.equal(["src/a/app.ts#App", "src/b/app.ts#App"]);
    const [socket] = explainBeans(inspected(odd), "socket");
    const gets = getsOf(socket);
    expect(gets.one[0]).to.match(/^→ plug0, .*plug11 \(candidates: their conditions decide at start\)$/);
    expect(gets.all).to.have.length(12);
    expect(gets.absent).to.deep.equal(["→ missing: no bean fits"]);
    expect(new Set(socket.gets[3].outcomes.map(({ beans }) => beans[0].id)).size).to.equal(2);
    expect(getsOf(explainBeans(inspected(odd, { profiles: ["p1", "p2"] }), "socket")[0]).one).to.deep.equal([
      "→ ambiguous: nothing chooses among plug1, plug2",
    ]);
    const chains = explainBeans(inspected(odd), "engine")[0].methods;
    expect(chains.map(({ method, variant, steps }) => [method, variant, steps.map(({ what }) => what)])).to.deep.equal([
      ["Fast.run", "if it is a Fast", ["Log.all"]],
      ["Base.run", "if it is a Fast, called on super by its override", ["Log.base"]],
      ["Base.run", undefined, ["Log.all", "Log.base"]],
    ]);
  });

  it("calls no bean unused that the container, a lookup or a proxy factory puts to work", () => {
    const busy = build({
      "beans.xml": `<beans xmlns="http://www.springframework.org/schema/beans">
        <bean id="timer" class="Timer"/>
        <bean id="proxied" class="weftly/proxy#ProxyFactoryBean">
          <property name="target"><bean class="Target"/></property>
          <property name="interceptorNames"><list><value>timer</value></list></property>
        </bean></beans>`,
      "app.ts": `import * as w from "weftly";
        import type { WebRequest } from "weftly/web";
        import type { MethodInterceptor, MethodInvocation } from "weftly/proxy";
        export class Target {}
        export class Timer implements MethodInterceptor { invoke(call: MethodInvocation): unknown { return call.proceed(); } }
        @w.Component() class Starter { @w.PostConstruct() go(): void {} }
        @w.Component() class Listener { @w.EventListener() on(event: Target): void {} }
        @w.Component() class Server implements w.SmartLifecycle { start(): void {} stop(): void {} }
        @w.Component() class First {}
        @w.Component() @w.DependsOn("first") class Named {}
        @w.Component() class Idle { @w.Autowired() self!: Idle; }
        @w.Component() @w.Lazy() class Asleep { @w.Autowired() request!: WebRequest; @w.PostConstruct() go(): void {} }
        @w.Application() @w.ImportResource("beans.xml") export class App {}
        export const use = (context: w.ApplicationContext) => [context.getBean("named"), context.getBean("proxied")];`,
    });
    const unused = overview(busy)[0].beans.filter((bean) => bean.unused);
    expect(unused.map(({ name }) => name)).to.have.members(["idle", "asleep"]);
    expect(getsOf(unused.find(({ name }) => name === "asleep")).request).to.deep.equal(["→ given by the container"]);
  });
});
