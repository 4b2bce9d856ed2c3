import { expect } from "chai";
import { forEachNest, rejectionOf, TRACING } from "./support.js";

forEachNest("Injection between Nest and Weftly", ({ load }) => {
  it("gives a provider beans by class, by interface and in every other form", async () => {
    const app = await load(`
      @Application() export class Root {}
      export interface Channel { send(): void }
      @Component() @weftly.Primary() export class Mail implements Channel { send() {} }
      @Component() export class Sms implements Channel { send() {} }
      @Component() @weftly.Scope("prototype") export class Draft {}
      export class Absent {}
      @Injectable() export class Stock {}
      @Injectable() export class Orders {
        @Autowired() byField!: Sms;
        constructor(
          readonly stock: Stock,
          readonly sms: Sms,
          readonly channel: Channel,
          readonly all: Channel[],
          @weftly.Qualifier("sms") readonly named: Channel,
          @weftly.Value("\${shop.limit}") readonly limit: number,
          @Inject("COLOUR") readonly colour: string,
          readonly draft: Draft,
          @nest.Optional() readonly absent?: Absent,
        ) {}
      }
      @Module({
        imports: [WeftlyModule.forRoot(Root, { properties: { "shop.limit": "7" } })],
        providers: [
          Orders, Stock,
          { provide: "COLOUR", useValue: "red" },
          { provide: "both", useFactory: (...beans: unknown[]) => beans, inject: [Mail, "sms", Draft] },
        ],
      })
      export class AppModule {}`);
    const running = await app.start();
    const context = running.get(app.weftly.ApplicationContext);
    const [mail, sms, orders] = [context.getBean(app.Mail), running.get(app.Sms), running.get(app.Orders)];
    expect(orders).to.include({
      sms,
      byField: sms,
      named: sms,
      channel: mail,
      limit: 7,
      colour: "red",
      absent: undefined,
    });
    expect(orders.all).to.have.members([mail, sms]);
    expect(orders.stock).to.equal(running.get(app.Stock));
    expect(running.get("both").slice(0, 2)).to.have.members([mail, sms]);
    expect(running.get("both")[2]).to.be.instanceOf(app.Draft).and.not.equal(orders.draft);
    expect(context.getBean(app.Orders)).to.equal(orders);
  });

  it("gives a bean providers by class and by token, along a chain that crosses over and back", async () => {
    const app = await load(`${TRACING}
      export abstract class Clock { abstract now(): number }
      export class Base {}
      @Injectable() export class Derived extends Base {}
      @Component() export class Rates { @weftly.PostConstruct() async load() { await new Promise(setImmediate); } }
      @Injectable() export class Prices { constructor(readonly rates: Rates) {} doPrice() {} }
      @Injectable() export class Basket { constructor(readonly prices: Prices) {} }
      @Component() export class Checkout {
        constructor(
          readonly basket: Basket,
          readonly clock: Clock,
          readonly base: Base,
          @Inject("URL") readonly url: string,
        ) { basket.prices.doPrice(); }
      }
      @Application() export class Root {}
      @Module({
        providers: [
          Basket, Prices, Base, Derived,
          { provide: Clock, useFactory: async () => ({ now: () => 5 }) },
          { provide: "URL", useValue: "db:" },
        ],
      })
      export class Shop {}
      @Module({ imports: [Shop, WeftlyModule.forRoot(Root)] }) export class AppModule {}`);
    const running = await app.start();
    const checkout = running.get(app.Checkout);
    expect(checkout).to.include({ basket: running.get(app.Basket), base: running.get(app.Base), url: "db:" });
    expect(checkout.basket.prices.rates).to.equal(running.get(app.Rates));
    expect([checkout.clock.now(), app.log]).to.deep.equal([5, ["advice doPrice"]]);
  });

  it("resolves a cycle through a field, from whichever end it is entered", async () => {
    const app = await load(`
      @Application() export class Root {}
      export interface Peer { readonly id: string }
      @Component() export class First { constructor(readonly peer: Peer) {} }
      @Component() export class Inner { @Autowired() peer!: Peer; }
      @Injectable() export class Provider implements Peer {
        id = "p";
        @Autowired() @weftly.Qualifier("late") late!: object;
        constructor(readonly inner: Inner) {}
      }
      @Component() export class Late { constructor(readonly peer: Peer) {} }
      @Module({ imports: [WeftlyModule.forRoot(Root)], providers: [Provider] }) export class AppModule {}`);
    const running = await app.start();
    const provider = running.get(app.Provider);
    expect([provider.inner.peer, provider.late.peer, running.get(app.First).peer]).to.have.members(
      Array(3).fill(provider),
    );
  });

  it("names both ends of a cycle that the build cannot see", async () => {
    const app = await load(`
      @Application() export class Root {}
      export abstract class Gateway {}
      @Component() export class Billing { constructor(readonly gateway: Gateway) {} }
      @Module({
        imports: [WeftlyModule.forRoot(Root)],
        providers: [{ provide: Gateway, useFactory: (billing: Billing) => ({ billing }), inject: [Billing] }],
      })
      export class AppModule {}`);
    expect((await rejectionOf(app.start())).message).to.include("billing → gateway → billing");
  });

  it("says why a bean cannot have a provider", async () => {
    const app = await load(`
      @Application() export class Root {}
      @Injectable() export class Stock {}
      @Component() export class Report { constructor(readonly stock: Stock) {} }
      const imports = [WeftlyModule.forRoot(Root)];
      @Module({ imports }) export class Missing {}
      @Module({ providers: [Stock] }) export class Other {}
      @Module({ imports: [...imports, Other], providers: [Stock] }) export class Twice {}
      @Module({ imports, providers: [{ provide: Stock, useClass: Stock, scope: nest.Scope.REQUEST }] }) export class Scoped {}
      @Module({ imports, providers: [{ provide: Stock, useFactory: () => { throw new Error("no stock"); } }] }) export class Broken {}
      const hidden = () => [Stock, Report];
      @Module({ imports, providers: hidden() }) export class Listed {}
      @Module({ imports: [...imports, WeftlyModule.forRoot(Root)] }) export class Doubled {}`);
    const messageOf = async (module) => (await rejectionOf(app.start(module))).message;
    expect(await messageOf(app.Missing)).to.match(/'report'[^]*no module of the Nest application provides it/);
    expect(await messageOf(app.Twice)).to.match(/as Stock of Twice and as Stock of Other/);
    expect(await messageOf(app.Scoped)).to.match(/no single instance of Stock of Scoped[^]*report → stock/);
    expect(await messageOf(app.Broken)).to.include("no stock");
    expect(await messageOf(app.Listed)).to.match(/'report'.* is also listed in Listed/);
    expect(await messageOf(app.Doubled)).to.include("set up twice");
    expect((await rejectionOf(app.weftly.createContext(app.Root))).message).to.include("only Nest makes it");
  });

  it("lets a test override beans of both kinds, for users of both kinds", async () => {
    const app = await load(`
      @Application() export class Root {}
      export interface Channel { send(): string }
      @Component() export class Mail implements Channel { constructor() { log.push("real"); } send() { return "mail"; } }
      @Injectable() export class Stock { @EventListener() on(_: weftly.ContextRefreshedEvent) {} }
      @Component() export class Report { constructor(readonly channel: Channel, readonly stock: Stock) {} }
      @Injectable() export class Orders { constructor(readonly channel: Channel, readonly mail: Mail, readonly stock: Stock) {} }
      export class FakeMail { send() { return "fake"; } }
      @Module({ imports: [WeftlyModule.forRoot(Root)], providers: [Orders, Stock] }) export class AppModule {}`);
    const ways = [
      (test) => test.overrideProvider(app.Mail).useValue(new app.FakeMail()),
      (test) => test.overrideProvider(app.Mail).useClass(app.FakeMail),
      (test) => test.overrideProvider(app.Mail).useFactory({ factory: async () => new app.FakeMail() }),
      (test) => test.overrideProvider("mail").useValue(new app.FakeMail()),
    ];
    for (const override of ways) {
      const stock = {};
      const test = override(app.Test.createTestingModule({ imports: [app.AppModule] }));
      const module = app.keep(await test.overrideProvider(app.Stock).useValue(stock).compile());
      const mail = module.get(app.Mail);
      expect(mail.send()).to.equal("fake");
      expect(module.get(app.Orders)).to.include({ channel: mail, mail, stock });
      expect(module.get(app.Report)).to.include({ channel: mail, stock });
      await module.init();
    }
    expect(app.log).to.deep.equal([]);
  });

  it("finds an overridden bean by the annotations of the original", async () => {
    const app = await load(`
      @Application() export class Root {}
      export const Channel = weftly.annotation<{ name: string }>();
      @Component() @Channel({ name: "post" }) export class Mail { @Channel({ name: "send" }) send() { return "mail"; } }
      @Module({ imports: [WeftlyModule.forRoot(Root)] }) export class AppModule {}`);
    const mail = { send: () => "fake" };
    const test = app.Test.createTestingModule({ imports: [app.AppModule] });
    const module = app.keep(await test.overrideProvider(app.Mail).useValue(mail).compile());
    const context = module.get(app.weftly.ApplicationContext);
    expect([...context.getBeansWithAnnotation(app.Channel)]).to.deep.equal([["mail", mail]]);
    expect(context.findAnnotationOnBean("mail", app.Channel)).to.deep.equal({ name: "post" });
    expect(context.getAnnotatedMethods(app.Channel).map(({ invoke }) => invoke())).to.deep.equal(["fake"]);
  });
});
