import { expect } from "chai";
import { forEachNest, rejectionOf, TRACING } from "./support.js";

forEachNest("Advice on Nest's classes", ({ load }) => {
  it("applies in every scope, and however Nest comes by the instance", async () => {
    const app = await load(`${TRACING}
      @Application() export class Root {}
      @Injectable() export class Single { doSingle() {} }
      @Injectable({ scope: nest.Scope.TRANSIENT }) export class Fresh { doFresh() {} }
      @Injectable({ scope: nest.Scope.REQUEST }) export class PerRequest { doPerRequest() {} }
      export class Bare { doBare() {} }
      @Injectable() export class Made { constructor(readonly size: number) {} doMade() {} }
      export abstract class Port { abstract doPort(): void }
      @Injectable() export class Adapter extends Port { doPort() {} }
      @Injectable() export class Created { constructor(readonly single: Single) {} doCreated() {} }
      @Controller() export class Front { doFront() {} }
      @Module({
        imports: [WeftlyModule.forRoot(Root)],
        controllers: [Front],
        providers: [
          Single, Fresh, PerRequest, Bare,
          { provide: Made, useFactory: async () => new Made(3) },
          { provide: Port, useClass: Adapter },
          { provide: "alias", useExisting: Single },
        ],
      })
      export class AppModule {}`);
    const running = await app.start();
    running.get("alias").doSingle();
    (await running.resolve(app.Fresh)).doFresh();
    (await running.resolve(app.PerRequest)).doPerRequest();
    running.get(app.Bare).doBare();
    running.get(app.Made).doMade();
    running.get(app.Port).doPort();
    (await running.select(app.AppModule).get(app.ModuleRef, { strict: true }).create(app.Created)).doCreated();
    running.get(app.Front).doFront();
    const names = ["Single", "Fresh", "PerRequest", "Bare", "Made", "Port", "Created", "Front"];
    expect(app.log).to.deep.equal(names.map((name) => `advice do${name}`));
    expect(app.findings).to.deep.equal([]);
  });

  it("is in place before another provider's constructor, factory or onModuleInit uses the instance", async () => {
    const app = await load(`${TRACING}
      @Application() export class Root {}
      @Injectable() export class Helper {}
      @Injectable() export class Slow {
        @Inject(Helper) helper!: Helper;
        constructor() { log.push("made"); }
        @weftly.PostConstruct() async ready() {
          await new Promise((resolve) => setTimeout(resolve, 20));
          log.push("ready with " + this.helper.constructor.name);
        }
        doIt() {}
      }
      @Injectable() export class User {
        constructor(readonly slow: Slow) { slow.doIt(); }
        onModuleInit() { this.slow.doIt(); }
      }
      @Module({
        imports: [WeftlyModule.forRoot(Root)],
        providers: [User, Slow, Helper, { provide: "x", useFactory: (slow: Slow) => slow.doIt(), inject: [Slow] }],
      })
      export class AppModule {}`);
    await app.start();
    expect(app.log).to.deep.equal(["made", "ready with Helper", "advice doIt", "advice doIt", "advice doIt"]);
    expect(app.findings).to.deep.equal([]);
  });

  it("keeps providers that refer to each other with forwardRef", async () => {
    const app = await load(`${TRACING}
      @Application() export class Root {}
      @Injectable() export class Ping {
        constructor(@Inject(nest.forwardRef(() => Pong)) readonly other: any) {}
        doPing() { this.other.doPong(); }
      }
      @Injectable() export class Pong {
        constructor(@Inject(nest.forwardRef(() => Ping)) readonly other: any) {}
        doPong() {}
      }
      @Module({ imports: [WeftlyModule.forRoot(Root)], providers: [Ping, Pong] }) export class AppModule {}`);
    (await app.start()).get(app.Pong).other.doPing();
    expect(app.log).to.deep.equal(["advice doPing", "advice doPong"]);
  });

  it("delivers events to providers, and refuses a listener that has no single instance", async () => {
    const app = await load(`
      @Application() export class Root {}
      export class Paid {}
      @Injectable() export class Till {
        constructor(readonly events: weftly.ApplicationEventPublisher) {}
        onModuleInit() { return this.events.publishEvent(new Paid()); }
      }
      @Injectable() export class Books { @EventListener() on(_: Paid) { log.push("booked"); } }
      @Injectable({ scope: nest.Scope.REQUEST }) export class Visit { @EventListener() on(_: Paid) {} }
      @Module({ imports: [WeftlyModule.forRoot(Root)], providers: [Till, Books] }) export class AppModule {}
      @Module({ imports: [WeftlyModule.forRoot(Root)], providers: [Visit] }) export class Wrong {}`);
    await app.start();
    expect(app.log).to.deep.equal(["booked"]);
    expect((await rejectionOf(app.start(app.Wrong))).message).to.match(/no single instance of Visit of Wrong/);
  });

  it("caches and schedules a provider's methods", async () => {
    const app = await load(`
      import { Cacheable } from "weftly/cache";
      import { Scheduled } from "weftly/jobs";
      @Application() export class Root {}
      @Injectable() export class Rates {
        onTick = () => {};
        @Cacheable("rates") async of(currency: string) { return log.push(currency); }
        @Scheduled({ fixedDelay: "10ms" }) async refresh() { this.onTick(); }
      }
      @Module({ imports: [WeftlyModule.forRoot(Root)], providers: [Rates] }) export class AppModule {}`);
    const rates = (await app.start()).get(app.Rates);
    expect([await rates.of("EUR"), await rates.of("EUR"), app.log]).to.deep.equal([1, 1, ["EUR"]]);
    await new Promise((resolve) => (rates.onTick = resolve));
  });

  it("leaves alone an application in the same process that has no WeftlyModule", async () => {
    const app = await load(`${TRACING}
      @Application() export class Root {}
      @Component() export class Mailer {}
      @Injectable() export class Orders { constructor(readonly mailer: Mailer) {} doIt() {} }
      @Module({ imports: [WeftlyModule.forRoot(Root)], providers: [Orders] }) export class AppModule {}
      @Module({ providers: [Orders, { provide: Mailer, useValue: "fake" }] }) export class Plain {}`);
    await app.start();
    const orders = (await app.start(app.Plain)).get(app.Orders);
    orders.doIt();
    expect([orders.mailer, app.log]).to.deep.equal(["fake", []]);
  });
});
