// The kit and the web scopes together with settings, parents, bean files and transactions, as CommonJS.
import { expect } from "chai";
import { createTestContext, fake } from "../../dist/runtime/testing/index.js";
import { failureOf } from "../container/applications.js";
import { build } from "../support/project.js";

const files = {
  "app/app.ts": `
    import { Application, Bean, Component, ConfigurationProperties, ImportResource, Provided, RequestScope } from "weftly";
    import { Service, Transactional, Value } from "weftly";
    import { TransactionManager } from "weftly/tx";
    import { fake } from "weftly/testing";
    import type { WebRequest } from "weftly/web";
    export const log: string[] = [];
    export interface Clock { now(): number }
    export class Visit { count = 0; }
    @Component() export class Gateway { constructor(@Value("\${gateway.key}") readonly key: string) {} }
    @ConfigurationProperties("mail") export class MailSettings { host!: string; }
    @Component @RequestScope export class Caller { constructor(readonly request: WebRequest) {} }
    @Service() export class Billing {
      constructor(readonly clock: Clock, readonly caller: Caller, readonly visit: Visit) {}
      @Transactional() async charge(): Promise<void> { log.push("charge"); }
      @Transactional({ propagation: "REQUIRES_NEW" }) async record(): Promise<void> { log.push("record"); }
    }
    @Application() @ImportResource("classpath:app/beans.xml") export class App {
      @Provided() clock!: Clock;
      @Bean() async transactions(): Promise<TransactionManager> {
        const say = (word: string) => () => void log.push(word);
        return new TransactionManager({ begin: say("begin"), commit: say("commit"), rollback: say("rollback") });
      }
    }
    export const clock = fake<Clock>({ now: () => 4 });`,
  "app/beans.xml": `<beans xmlns="http://www.springframework.org/schema/beans">
      <bean id="visit" class="app.Visit" scope="request"/>
    </beans>`,
  "child/app.ts": `
    import { Application, Component, type ApplicationEventPublisher } from "weftly";
    import { App, Gateway } from "../app/app.js";
    @Component() export class Refunds { constructor(readonly gateway: Gateway, readonly events: ApplicationEventPublisher) {} }
    @Application({ parent: App }) export class Child {}`,
};

describe("weftly/testing with the other parts", () => {
  let app, child;
  const contexts = [];
  before(async () => {
    const project = build(files, { module: "cjs", decorators: "experimental" });
    [app, child] = [await project.load("app/app.ts"), await project.load("child/app.ts")];
  });
  afterEach(async () => {
    for (const context of contexts.splice(0).reverse()) await context.close();
    app.log.length = 0;
  });
  const start = async (root, options) => contexts[contexts.push(await createTestContext(root, options)) - 1];
  const properties = { "gateway.key": "real", "mail.host": "real" };

  it("fakes a @Provided bean, and asks for no settings of faked beans", async () => {
    expect((await failureOf(start(app.App, { fakes: app.clock }))).message).to.contain("2 settings");
    const context = await start(app.App, { fakes: [app.clock, fake(app.Gateway, {}), fake(app.MailSettings, {})] });
    expect(context.getBean(app.Billing).clock.now()).to.equal(4);
  });

  it("starts one bean's transaction manager, and asks for no settings of other beans", async () => {
    const context = await start(app.App, { only: app.Billing, fakes: app.clock });
    await context.getBean(app.Billing).charge();
    expect(app.log).to.deep.equal(["begin", "charge", "commit"]);
  });

  it("rolls back on a driver without savepoints", async () => {
    const context = await start(app.App, { properties, fakes: app.clock });
    const billing = context.getBean(app.Billing);
    await context.withRollback(() => billing.charge().then(() => billing.record()));
    expect(app.log).to.deep.equal(["begin", "charge", "record", "rollback"]);
  });

  it("has the request scope for a bean file's beans too", async () => {
    const context = await start(app.App, { properties, fakes: app.clock });
    const { caller, visit } = context.getBean(app.Billing);
    const read = () => [caller.request.url, ++visit.count, ++visit.count].join(" ");
    for (const url of ["/a", "/b"]) expect(await context.withRequest({ url }, read)).to.equal(`${url} 1 2`);
  });

  it("hides a parent's bean from the child alone, and records a child's events in both", async () => {
    const parent = await start(app.App, { properties, fakes: app.clock });
    const context = await start(child.Child, { parent, fakes: fake(app.Gateway, { key: "fake" }) });
    const { gateway, events } = context.getBean(child.Refunds);
    expect([gateway.key, parent.getBean(app.Gateway).key]).to.deep.equal(["fake", "real"]);
    await events.publishEvent("refunded");
    expect([...context.events, ...parent.events]).to.deep.equal(["refunded", "refunded"]);
  });
});
