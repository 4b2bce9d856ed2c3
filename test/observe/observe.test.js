import * as api from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import { MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base";
import { expect } from "chai";
import { Observed } from "../../dist/runtime/observe/index.js";
import { createTestContext } from "../../dist/runtime/testing/index.js";
import { TransactionManager } from "../../dist/runtime/tx/index.js";
import { build, fixture } from "../support/project.js";

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

describe("@Observed", () => {
  const transactions = new TransactionManager({ begin() {}, commit() {}, rollback() {} });
  let app, context, orders, exporter, reader;
  before(async () => (app = await build(fixture("observe")).load()));

  function registerSdk() {
    [exporter, reader] = [new InMemorySpanExporter(), new Reader()];
    api.context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    api.trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
    api.metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
  }

  async function start(options) {
    context = await createTestContext(app.App, { beans: { transactions }, ...options });
    orders = context.getBean(app.Orders);
  }

  // The SDK comes after the context and a first call, which is the harder order.
  beforeEach(async () => {
    await start();
    await orders.place("tea", "secret");
    registerSdk();
  });
  afterEach(async () => {
    await context.close();
    for (const part of [api.context, api.trace, api.metrics]) part.disable();
  });

  const spans = () => exporter.getFinishedSpans();
  const named = (name) => spans().find((span) => span.name === name);
  const pathOf = (span) => {
    const parent = spans().find((other) => other.spanContext().spanId === span.parentSpanContext?.spanId);
    return parent ? `${pathOf(parent)} > ${span.name}` : span.name;
  };
  const metric = async (name) =>
    (await reader.collect()).resourceMetrics.scopeMetrics[0].metrics.find(({ descriptor }) => descriptor.name === name);

  it("nests spans of annotated methods, of those that a pointcut selects, and of the transaction", async () => {
    expect(await orders.place("tea", "secret")).to.equal("receipt");
    expect(spans().map(pathOf)).to.deep.equal([
      "Orders.place > transaction Orders.place > StockRepository.take",
      "Orders.place > transaction Orders.place",
      "Orders.place",
    ]);
    expect(named("transaction Orders.place").attributes).to.include({ "weftly.transaction.outcome": "committed" });
  });

  it("says where the code is, and records no argument", async () => {
    await orders.place("tea", "secret");
    const { attributes, status } = named("Orders.place");
    expect(attributes).to.have.keys("code.function.name", "code.file.path", "code.line.number");
    expect(attributes).to.include({ "code.function.name": "Orders.place", "code.file.path": "src/app.ts" });
    expect(status.code).to.equal(api.SpanStatusCode.UNSET);
  });

  it("records the attributes that are asked for, and still calls the method if their function fails", async () => {
    orders.show({ id: 7 });
    const warning = new Promise((resolve) => process.once("warning", resolve));
    orders.show(null);
    expect(spans().map(({ attributes }) => attributes["order.id"])).to.deep.equal([7, undefined]);
    expect((await warning).message).to.include("The 'attributes' of Orders.show failed");
  });

  it("marks a failure on the span, the transaction and the histogram", async () => {
    await orders.place("tea", "");
    expect(await orders.place("gold", "").catch((error) => error)).to.be.instanceOf(app.OutOfStock);
    const [transaction, method] = spans().slice(-2);
    expect(method.status).to.deep.equal({ code: api.SpanStatusCode.ERROR, message: "none left" });
    expect(method.events[0].attributes).to.include({ "exception.type": "OutOfStock" });
    expect(transaction.attributes).to.include({
      "weftly.transaction.outcome": "rolled-back",
      "error.type": "OutOfStock",
    });
    const { descriptor, dataPoints } = await metric("weftly.method.duration");
    const own = dataPoints.filter(({ attributes }) => attributes["code.function.name"] === "Orders.place");
    expect(own.map(({ attributes, value }) => [attributes["error.type"], value.count])).to.deep.equal([
      [undefined, 1],
      ["OutOfStock", 1],
    ]);
    expect(descriptor.unit).to.equal("s");
    expect((await metric("weftly.transaction.duration")).dataPoints).to.have.length(2);
  });

  it("lies outside aspects and the cache, and keeps a synchronous method synchronous", () => {
    expect([orders.price("tea"), orders.price("tea"), [...orders.lines()]]).to.deep.equal([5, 5, []]);
    expect(() => orders.guarded()).to.throw("forbidden");
    expect(spans().map(({ name }) => name)).to.deep.equal(["Orders.price", "Orders.price", "Orders.guarded"]);
  });

  it("names an inherited method after the bean's class, and gives one span where two ask for it", async () => {
    const stock = context.getBean(app.StockRepository);
    await stock.count();
    stock.level();
    expect(spans().map(({ name, attributes }) => [name, attributes["code.function.name"]])).to.deep.equal([
      ["StockRepository.count", "Table.count"],
      ["stock.level", "StockRepository.level"],
    ]);
  });

  it("traces start-up, and each transaction once however many contexts are open", async () => {
    const first = context;
    await start();
    expect(pathOf(named("beans.instantiate orders"))).to.equal(
      "context.refresh > context.singletons > beans.instantiate orders",
    );
    exporter.reset();
    await transactions.execute({ name: "both" }, () => {});
    await first.close();
    await transactions.execute({ name: "one" }, () => {});
    await context.close();
    await transactions.execute({ name: "none" }, () => {});
    expect(spans().map(({ name }) => name)).to.deep.equal(["transaction both", "transaction one"]);
  });

  it("can be switched off in a test", async () => {
    await context.close();
    await start({ withoutAspects: Observed });
    await orders.place("tea", "");
    expect(spans()).to.deep.equal([]);
  });
});
