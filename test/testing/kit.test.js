import { expect } from "chai";
import { ContextRefreshedEvent, createContext, NotTransformedError } from "../../dist/runtime/index.js";
import { createTestContext, fake } from "../../dist/runtime/testing/index.js";
import { failureOf } from "../container/applications.js";
import { build, expectFindings, fixture } from "../support/project.js";

describe("weftly/testing", () => {
  let shop, typed, fakes;
  const contexts = [];
  before(async () => {
    const project = build(fixture("testing"));
    [shop, typed] = [await project.load("shop/app.ts"), await project.load("typed.ts")];
    ({ fakes } = typed);
  });
  afterEach(() => Promise.all(contexts.splice(0).map((context) => context.close())));

  async function start(options) {
    const context = await createTestContext(shop.Shop, options);
    contexts.push(context);
    return { context, lines: context.getBean(shop.Log).lines, service: () => context.getBean(shop.OrderService) };
  }
  const refusal = async (options) => (await failureOf(start(options))).message;

  describe("fakes", () => {
    it("replace a bean by interface or generic type, and advice still applies around them", async () => {
      const { context, service, lines } = await start({ fakes: [fakes.mailer, fakes.orders] });
      expect(service().place()).to.equal("[fake pretend]");
      expect(lines).to.deep.equal(["warehouse made", "traced"]);
      expect(typed.customersOf(context).first()).to.deep.equal({ number: 1 });
    });

    it("replace a bean by name, alias or class, and answer to all of the original's", async () => {
      const { context, service } = await start({ fakes: [fakes.mailerByAlias, fakes.wall, fakes.limit] });
      expect([service().place(), service().clock.now(), service().limit]).to.deep.equal(["[alias real]", 8, 3]);
      expect(context.getBean("stopwatch").now()).to.equal(2);
      for (const key of ["smtp", "mail", shop.SmtpMailer]) expect(context.getBean(key)).to.equal(service().mailer);
    });

    it("replace prototypes, scoped beans, factories' products and aspects", async () => {
      const [ticket, quote, connection] = [{ number: 9 }, { rates: { vat: 0 } }, { host: "fake" }];
      const { context, service } = await start({
        fakes: [
          ...[fake(shop.Ticket, ticket), fake(shop.Quote, quote)],
          ...[fake(shop.Connection, connection), fake(shop.Brackets, {})],
        ],
      });
      expect(context.getBean(shop.Ticket, "an argument")).to.equal(ticket);
      expect(context.getBean(shop.Checkout).quote).to.equal(quote);
      expect(context.getBean("connection")).to.equal(connection);
      expect(service().place()).to.equal("smtp real");
    });

    it("fill an optional dependency, or stand in for an inactive bean", async () => {
      const { service } = await start({ fakes: [fakes.metrics, fake(shop.Pager, { page: () => "quiet" })] });
      expect([service().metrics.count(), service().pager.page()]).to.deep.equal([5, "quiet"]);
    });

    it("take the original's events if they have the method", async () => {
      const heard = [];
      await (await start({ fakes: fake(shop.Warehouse, {}) })).service().announce();
      const listening = fake(shop.Warehouse, { onPlaced: ({ item }) => void heard.push(item) });
      await (await start({ fakes: listening })).service().announce();
      expect(heard).to.deep.equal(["real"]);
    });

    it("say why they fit no bean", async () => {
      expect(await refusal({ fakes: fakes.anyClock })).to.match(/Several beans of type Clock: 'wall'.*'stopwatch'/);
      expect(await refusal({ fakes: fakes.mistaken })).to.equal("Cannot fake bean 'wall': it is not of type Mailer.");
      expect(await refusal({ fakes: fakes.misspelt })).to.match(/no bean named 'smtpp'.*Did you mean 'smtp'/);
      expect(await refusal({ fakes: fakes.unwanted })).to.contain("no bean of type Store<string>");
      expect(await refusal({ fakes: [fakes.mailer, fakes.mailerByAlias] })).to.contain("'smtp' is faked twice");
      expect(await refusal({ fakes: [{ send() {} }] })).to.contain("must be made with fake()");
      expect(() => fake({ send() {} })).to.throw(NotTransformedError);
    });

    it("must have a type", () => {
      expectFindings({
        "fakes.ts": `import { fake, type FakeOf } from "weftly/testing";
          // @ts-expect-error -- the compiler refuses it too, but not every runner checks types
          fake("mailer", {}); // error: untyped-fake
          export const any = <T>(value: FakeOf<T>) => fake<T>(value); // error: untyped-fake
          export const named = <T>(name: string, value: FakeOf<T>) => fake<T>(name, value);`,
      });
    });
  });

  describe("only", () => {
    it("starts one bean and what it needs, its aspects included, and no other bean or listener", async () => {
      const { context, service, lines } = await start({ only: shop.OrderService });
      expect(lines).to.deep.equal(["smtp made"]);
      expect(service().place()).to.equal("[smtp real]");
      await service().announce();
      expect(lines).to.deep.equal(["smtp made", "traced"]);
      context.getBean(shop.Warehouse);
      expect(lines.at(-1)).to.equal("warehouse made");
    });

    it("starts nothing that only a faked bean needs", async () => {
      expect((await start({ only: ["orderService"], fakes: fakes.mailer })).lines).to.deep.equal([]);
    });

    it("awaits the singletons behind a stand-in or a provider", async () => {
      const { context } = await start({ only: shop.Checkout });
      expect(await context.withRequest(() => context.getBean(shop.Checkout).quote.rates.vat)).to.equal(20);
      const accountant = (await start({ only: shop.Accountant })).context.getBean(shop.Accountant);
      expect(accountant.rates.getObject().vat).to.equal(20);
    });

    it("refuses what is not a bean", async () => {
      expect(await refusal({ only: "orderServise" })).to.contain("No bean named 'orderServise'");
    });
  });

  describe("withoutAspects", () => {
    it("switches off one aspect, or all", async () => {
      const results = [];
      for (const withoutAspects of [shop.Brackets, ["tracing"], true, false]) {
        const { service, lines } = await start({ withoutAspects });
        results.push(`${service().place()} ${lines.includes("traced")}`);
      }
      expect(results).to.deep.equal(["smtp real true", "[smtp real] false", "smtp real false", "[smtp real] true"]);
    });

    it("refuses a bean that is not an aspect", async () => {
      expect(await refusal({ withoutAspects: shop.Warehouse })).to.contain("'warehouse' is not an aspect");
    });
  });

  it("records events, by class and by interface", async () => {
    const { context, service, lines } = await start();
    await service().announce();
    expect(context.events).to.deep.equal([new shop.Placed("real"), { item: "real" }]);
    expect(context.eventsOf(shop.Placed)).to.deep.equal([new shop.Placed("real")]);
    expect(typed.ordersIn(context)).to.deep.equal([{ item: "real" }]);
    expect(context.eventsOf(ContextRefreshedEvent)).to.have.length(1);
    expect(lines).to.include("packing real");
    context.clearEvents();
    expect(context.events).to.deep.equal([]);
  });

  it("runs work in a request and a session", async () => {
    const { context } = await start();
    const { quote, basket } = context.getBean(shop.Checkout);
    const read = () => `${quote.request.method} ${quote.request.header("x-user")} ${++basket.size}`;
    expect(await context.withRequest({ method: "POST", headers: { "X-User": "a" } }, read)).to.equal("POST a 1");
    expect(await context.withRequest(read)).to.equal("GET undefined 2");
    expect(await context.withRequest({ sessionId: "other" }, read)).to.equal("GET undefined 1");
  });

  it("gives a provider of the request something only inside one", async () => {
    const { context } = await start();
    const { request } = context.getBean(shop.Accountant);
    expect(await context.withRequest({ url: "/a" }, () => request.getObject().url)).to.equal("/a");
    expect(request.getIfAvailable()).to.equal(undefined);
    expect(() => request.getObject()).to.throw("no current request");
  });

  it("shares nothing between contexts that run side by side", async () => {
    const [faked, plain] = await Promise.all([start({ fakes: fakes.mailer, withoutAspects: true }), start()]);
    const real = await createContext(shop.Shop);
    contexts.push(real);
    const services = [faked.service(), plain.service(), real.getBean(shop.OrderService)];
    expect(services.map((service) => service.place())).to.deep.equal(["fake real", "[smtp real]", "[smtp real]"]);
    await faked.service().announce();
    expect([faked.context.events.length, plain.context.events.length]).to.deep.equal([2, 0]);
    const grow = ({ context }) => context.withRequest(() => ++context.getBean(shop.Basket).size);
    expect([await grow(faked), await grow(plain)]).to.deep.equal([1, 1]);
    await faked.context.close();
    expect(await grow(plain)).to.equal(2);
  });

  it("says that a rollback needs a transaction manager", async () => {
    const { context } = await start();
    expect((await failureOf(context.withRollback(() => {}))).message).to.contain("needs a transaction manager");
  });
});
