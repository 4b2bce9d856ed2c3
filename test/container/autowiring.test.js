import { expect } from "chai";
import { AsyncBeanError } from "../../dist/runtime/index.js";
import { build } from "../support/project.js";
import { failureOf, scenarios } from "./applications.js";

describe("objects that are made elsewhere", () => {
  const scenario = scenarios();
  const PARTS = `
    @Component class Mailer {}
    @Aspect class Trace { @Before("execution(* *Job.run(..))") note() { log.push("advice"); } }
    @Component class Watcher implements InstantiationAwareBeanPostProcessor {
      postProcessProperties(_: unknown, bean: unknown) { if (bean instanceof Job) log.push("properties"); }
      postProcessAfterInitialization(bean: unknown, name: string) { if (bean instanceof Job) log.push("after " + name); }
    }
    export class Job implements BeanNameAware {
      @Autowired mailer!: Mailer;
      constructor(readonly given?: Mailer) {}
      setBeanName(name: string) { log.push("named " + name); }
      @PostConstruct init() { log.push("init"); }
      @PreDestroy end() { log.push("end"); }
      run() { log.push("run"); }
    }`;

  scenario(
    "createBean gives all that a prototype gets, and registers nothing",
    `${PARTS}
    export async function main() {
      const context = await createContext(App);
      const job = context.createBean(Job);
      job.run();
      log.push(job.given === context.getBean(Mailer), job.mailer === job.given, context.getBeanNamesForType(Job).length);
      await context.destroyBean(job);
      await context.close();
    }`,
    async ({ main, log }) => {
      await main();
      const life = ["properties", "named Job", "init", "after Job", "advice", "run"];
      expect(log).to.deep.equal([...life, true, true, 0, "end"]);
    },
  );

  scenario(
    "autowireBean injects and initializeBean calls back, and the advice lasts until the context closes",
    `${PARTS}
    export async function main() {
      const context = await createContext(App);
      const job = new Job();
      context.autowireBean(job);
      log.push(job.mailer === context.getBean(Mailer));
      context.initializeBean(job, "nightly").run();
      await context.close();
      job.run();
    }`,
    async ({ main, log }) => {
      await main();
      expect(log).to.deep.equal(["properties", true, "named nightly", "init", "after nightly", "advice", "run", "run"]);
    },
  );

  scenario(
    "an object is treated by its own class, where the call knows only a base class or nothing",
    `@Component class Mailer {}
    @Component class Clock {}
    export class Base { @Autowired mailer!: Mailer; wire(context: ApplicationContext) { context.autowireBean(this); } }
    export class Derived extends Base { @Autowired clock!: Clock; }
    export class Other { @Autowired clock!: Clock; constructor(readonly mailer: Mailer) {} }
    export async function main(make: new (...args: never[]) => object, plain: object) {
      const context = await createContext(App);
      const derived = new Derived();
      derived.wire(context);
      context.autowireBean(plain);
      return { derived, made: context.createBean(make) };
    }`,
    async ({ main, Other }) => {
      const plain = new (class Unseen extends Other {})();
      const { derived, made } = await main(Other, plain);
      const classes = (bean) => [bean.mailer?.constructor.name, bean.clock?.constructor.name];
      expect([derived, made, plain].map(classes)).to.deep.equal([
        ["Mailer", "Clock"],
        ["Mailer", "Clock"],
        [undefined, "Clock"],
      ]);
    },
  );

  scenario(
    "an annotation takes effect on an object that the caller made, with no warning",
    `const Audited = annotation();
    @Aspect class Audit { @Before("@annotation(Audited)") note() { log.push("audited"); } }
    class Report { @Audited print() {} }
    export async function main() {
      const context = await createContext(App);
      const wire = <T extends object>(object: T): T => context.initializeBean(object, "wired");
      wire(new Report()).print();
    }`,
    async ({ main, log }) => {
      await main();
      expect(log).to.deep.equal(["audited"]);
    },
  );

  scenario(
    "what has to be awaited needs the async form, and a missing bean is named",
    `export class Slow { ready = false; @PostConstruct async init() { await pause(); this.ready = true; } }
    class Absent {}
    export class Needy { constructor(absent: Absent) {} }
    export async function main() {
      const context = await createContext(App);
      return { now: () => context.createBean(Slow), later: () => context.createBeanAsync(Slow), needy: () => context.createBeanAsync(Needy) };
    }`,
    async ({ main }) => {
      const { now, later, needy } = await main();
      expect(now).to.throw(AsyncBeanError, "createBeanAsync()");
      expect((await later()).ready).to.equal(true);
      expect((await failureOf(needy())).message).to.match(/'Needy'.*No bean of type Absent/);
    },
  );

  scenario(
    "a resolvable dependency is injected by its type, and a factory is asked each time",
    `interface Tenant { id: number }
    abstract class Ticket { abstract number: number }
    @Component @Scope("prototype") class Desk { constructor(readonly tenant: Tenant, readonly ticket: Ticket) {} }
    export async function main() {
      const context = new ApplicationContext(App);
      let number = 0;
      context.registerResolvableDependency<Tenant>({ id: 7 });
      context.registerResolvableDependency(Ticket, { getObject: () => ({ number: ++number }) });
      await context.refresh();
      return [1, 2, 3].map(() => context.getBean(Desk)).map(({ tenant, ticket }) => [tenant.id, ticket.number]);
    }`,
    async ({ main }) => {
      expect(await main()).to.deep.equal([
        [7, 1],
        [7, 2],
        [7, 3],
      ]);
    },
  );

  it("an application that hands over no object carries none of this", () => {
    const source = `import { Application, Autowired } from "weftly"; @Application() export class App {}`;
    expect(build({ "app.ts": source }).emitted("app.ts")).not.to.match(/features|autowiring/);
  });
});
