import fs from "node:fs";
import { setImmediate as tick } from "node:timers/promises";
import { expect } from "chai";
import { ApplicationContext, createContext } from "../../dist/runtime/index.js";
import { AsyncScope, currentRequest, registerWebScopes, ScopeNotActiveError } from "../../dist/runtime/web/index.js";
import { expectFindingsIn, failureOf, scenarios } from "../container/applications.js";
import { repository } from "../support/project.js";
import { shops } from "./shop.js";

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("It was expected to throw.");
}

describe("outside a request", () => {
  const { start } = shops();

  it("a scoped bean is an error that names it", async () => {
    const { pages, root } = await start();
    const error = thrownBy(() => pages.caller.greet());
    expect(error.message).to.match(/bean 'caller' \(src\/shop\/app.ts:\d+:\d+\).*no current request.*expressScopes/);
    expect(error.cause).to.be.instanceOf(ScopeNotActiveError);
    expect(() => root.getBean("cart")).to.throw(/bean 'cart'.*no current request/);
    expect(() => pages.request.url).to.throw(ScopeNotActiveError, "Bean 'pages' cannot use its WebRequest 'request'");
    expect(currentRequest()).to.equal(undefined);
  });

  it("a context can be given the scopes for beans that the build did not see", async () => {
    const context = new ApplicationContext();
    registerWebScopes(context);
    context.registerBeanDefinition("late", { type: class Late {}, scope: "request" });
    await context.refresh();
    expect(() => context.getBean("late")).to.throw(/bean 'late'.*no current request/);
    await context.close();
  });
});

describe("a scope for each job", () => {
  const scenario = scenarios();
  const source = `
    let count = 0;
    @Component() @Scope("job") export class Job {
      readonly id = ++count;
      broken = false;
      @PreDestroy() async end() { await pause(); log.push(this.id); if (this.broken) throw new Error("broken"); }
    }
    @Service() export class Worker { constructor(readonly job: Job) {} }`;

  scenario("keeps concurrent jobs apart, and destroys their beans", source, async ({ start, Worker, log }) => {
    const job = new AsyncScope();
    const worker = (await start({ scopes: { job } })).getBean(Worker);
    const work = async () => [worker.job.id, await tick(), worker.job.id].join("");
    expect(await Promise.all([job.run(work), job.run(work)])).to.deep.equal(["11", "22"]);
    expect(log).to.have.members([1, 2]);
    expect(() => worker.job.id).to.throw(/bean 'job'.*not active/);
    const late = await job.run(() => ({ use: tick().then(() => worker.job.id) }));
    expect((await failureOf(late.use)).message).to.match(/bean 'job'.*has ended/);
  });

  scenario("reports the job's error first, and then the callback's", source, async ({ start, Worker }) => {
    const job = new AsyncScope();
    const worker = (await start({ scopes: { job } })).getBean(Worker);
    expect((await failureOf(job.run(() => (worker.job.broken = true)))).message).to.contain("bean 'job': broken");
    const error = await failureOf(job.run(() => ((worker.job.broken = true), Promise.reject(new Error("first")))));
    expect([error.message, error.suppressed.length]).to.deep.equal(["first", 1]);
  });

  scenario("keeps apart the beans of contexts that share it", source, async ({ start, Worker }) => {
    const scopes = { job: new AsyncScope() };
    const workers = [(await start({ scopes })).getBean(Worker), (await start({ scopes })).getBean(Worker)];
    expect(await scopes.job.run(() => [...workers, ...workers].map(({ job }) => job.id))).to.deep.equal([1, 2, 1, 2]);
  });

  scenario(
    "can take the place of the request scope",
    `export const PerRequest = annotation(Component, RequestScope);
    export interface Clock { now(): number }
    let time = 0;
    @PerRequest export class Visit { readonly id = ++time; }
    @Configuration() class Clocks { @Bean() @RequestScope() clock(): Clock { const at = ++time; return { now: () => at }; } }
    @Service() export class Page { constructor(readonly clock: Clock, readonly visit: Visit) {} }`,
    async ({ start, Page }) => {
      const request = new AsyncScope();
      const { clock, visit } = (await start({ scopes: { request } })).getBean(Page);
      const read = () => [clock.now(), visit.id, clock.now()];
      expect([await request.run(read), await request.run(read)].join(" ")).to.equal("1,2,1 3,4,3");
    },
  );

  scenario(
    "serves a bean that has to be awaited, and destroys it before what it needs",
    `@Component() @Scope("job") class First { @PostConstruct() async open() { await pause(); } @PreDestroy() end() { log.push("first"); } }
    @Component() @Scope("job") class Second { @PreDestroy() end() { log.push("second"); } }
    @Component() @Scope("job") class User { name = "u"; constructor(a: First, b: Second) {} @PreDestroy() end() { log.push("user"); } }
    @Service() export class Worker {
      constructor(readonly user: User, readonly beans: BeanFactory) {}
      async work() { await this.beans.getBeanAsync(User); return this.user.name; }
    }`,
    async ({ start, Worker, log }) => {
      const job = new AsyncScope();
      const worker = (await start({ scopes: { job } })).getBean(Worker);
      expect(await job.run(() => worker.work())).to.equal("u");
      expect(log).to.deep.equal(["user", "second", "first"]);
    },
  );

  scenario("loads nothing of weftly/web", source, async ({ emitted, App }) => {
    expect(emitted()).not.to.contain("weftly/web");
    expect((await failureOf(createContext(App))).message).to.contain("'job', which is not registered");
  });
});

describe("web scopes at build time", () => {
  it("reports scopes that cannot take effect", () => {
    expectFindingsIn({
      twice: `@Component() @RequestScope()
        @SessionScope() class Both {} // error: conflicting-scopes
        const PerRequest = annotation(Component, RequestScope);
        @PerRequest @SessionScope() class Overridden {}`,
      captured: `@Component() @RequestScope({ proxy: false }) class Caller {}
        @Service() class Careful { constructor(caller: ObjectProvider<Caller>) {} }
        @Component() @RequestScope() class Alike { constructor(caller: Caller) {} }
        @Service() class Greedy { constructor(caller: Caller) {} } // error: captured-scope`,
      misplaced: `@Component() class Holder {
        @RequestScope() field = 1; // error: misplaced-decorator
      }`,
    });
  });

  it("imports no framework", () => {
    const folder = `${repository}/dist/runtime/web`;
    const files = fs.readdirSync(folder, { recursive: true }).filter((name) => /\.(js|d\.ts)$/.test(name));
    const imports = files.flatMap((name) => fs.readFileSync(`${folder}/${name}`, "utf8").match(/from "[^.].*"/g) ?? []);
    expect(imports).not.to.be.empty;
    expect(imports.filter((line) => !line.includes('"node:'))).to.deep.equal([]);
  });
});
