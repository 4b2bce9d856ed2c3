// The ready annotations on one method, in a compiled library and in the tools.
import { expect } from "chai";
import { linesAbout } from "../../dist/transformer/inspect/at-place.js";
import { explainMethods } from "../../dist/transformer/inspect/explain.js";
import { reportOf, reportText } from "../../dist/transformer/inspect/report.js";
import { methodLines } from "../../dist/transformer/inspect/text/explanations.js";
import { buildLibrary, NAME, withInstalled } from "../libraries/billing.js";
import { attempt, build } from "../support/project.js";
import { inspected, overview } from "../tools/inspected.js";

const library = {
  "index.ts": `export { Catalogue, Shelf, Guarded } from "./catalogue.js";`,
  "price.ts": `export class Price { constructor(readonly cents: number) {} text() { return String(this.cents); } }`,
  "catalogue.ts": `
    import { annotation, Service } from "weftly";
    import { Cacheable, CacheEvict } from "weftly/cache";
    import { Observed } from "weftly/observe";
    import { ConcurrencyLimit, Timeout } from "weftly/resilience";
    import { Validated } from "weftly/validation";
    import { z } from "zod";
    import type { Price } from "./price.js";

    interface Item { id: string; price?: Price }
    export const Guarded = annotation(Timeout(Number("20")), Validated);

    @Service() @Observed
    export class Catalogue {
      loads = 0;
      @Cacheable("items") async find(id: string): Promise<number> { return ++this.loads; }
      @CacheEvict("items", { key: (item: Item) => item.id })
      @CacheEvict("pages", { allEntries: true })
      @Validated(z.object({ id: z.string().min(1) }))
      async save(item: Item): Promise<void> {}
      @Guarded @ConcurrencyLimit(1, { queue: Number("0") }) async hang(seconds: number): Promise<void> { await new Promise(() => {}); }
    }

    @Validated export abstract class Shelf { put(count: number): void {} }`,
};

const appWith = (pages) => ({
  "app.ts": `
    import { Application, Aspect, Bean, Before, createContext, Import, Retryable, Service, Transactional } from "weftly";
    import { Cacheable } from "weftly/cache";
    import { Observed } from "weftly/observe";
    import { CircuitBreaker, ConcurrencyLimit, Timeout } from "weftly/resilience";
    import { TransactionManager } from "weftly/tx";
    import { Validated } from "weftly/validation";
    import { Catalogue, Guarded, Shelf } from "${NAME}";

    @Service() export class Pages extends Shelf {
      @Transactional() @Timeout("2s") @ConcurrencyLimit(4) @CircuitBreaker() @Retryable()
      @Cacheable("${pages}", { ttl: "5m" }) @Validated() @Observed()
      async page(number: number): Promise<number> { return number; }
      take(name: string): void {}
      @Guarded async slow(flag: boolean): Promise<void> { await new Promise(() => {}); }
    }
    @Aspect() export class Security { @Before("execution(* page(..))") check(): void {} }

    @Application() @Import(Catalogue)
    class Shop {
      @Bean() transactions(): TransactionManager<void> { return new TransactionManager<void>({ begin() {}, commit() {}, rollback() {} }); }
    }

    export async function start() {
      const context = await createContext(Shop);
      return { catalogue: context.getBean(Catalogue), pages: context.getBean(Pages) };
    }`,
});

const failureOf = async (call) =>
  (async () => call())().then(
    () => "none",
    ({ name, problems }) => problems?.[0].path ?? name,
  );

describe("the ready annotations together", () => {
  let built, project, catalogue, pages;
  before(async () => {
    built = buildLibrary({ files: library });
    project = build(appWith("pages"), { folder: withInstalled(built.folder) });
    ({ catalogue, pages } = await (await project.load()).start());
  });

  it("work in a compiled library, with functions, schemas and classes that it keeps to itself", async () => {
    expect([...built.findings, ...project.findings]).to.deep.equal([]);
    expect([await catalogue.find("a"), await catalogue.find("a")]).to.deep.equal([1, 1]);
    await catalogue.save({ id: "a" });
    expect(await catalogue.find("a")).to.equal(2);
    expect(await failureOf(() => catalogue.save({ id: "" }))).to.equal("item.id");
    expect(await failureOf(() => catalogue.save({ id: "a", price: { cents: 1 } }))).to.equal("item.price");
    const calls = [1, 1, "1"].map((seconds) => failureOf(() => catalogue.hang(seconds)));
    expect(await Promise.all(calls)).to.deep.equal(["TimeoutError", "ConcurrencyLimitError", "seconds"]);
  });

  it("reach the application's methods through a library's base class and its composed annotation", async () => {
    const calls = [() => pages.put("1"), () => pages.take(1), () => pages.slow(1), () => pages.slow(true)];
    expect(await Promise.all(calls.map(failureOf))).to.deep.equal(["count", "name", "flag", "TimeoutError"]);
  });

  it("work in a library's bean although the application itself uses none of them", async () => {
    const index = `
      import { Service } from "weftly";
      import { Cacheable } from "weftly/cache";
      import { Observed } from "weftly/observe";
      import { Timeout } from "weftly/resilience";
      @Service() export class Rates {
        loads = 0;
        @Observed() @Cacheable("rates") async find(): Promise<number> { return ++this.loads; }
        @Timeout(5) async hang(): Promise<void> { await new Promise(() => {}); }
      }`;
    const app = `
      import { Application, createContext, Import } from "weftly";
      import { Rates } from "${NAME}";
      @Application() @Import(Rates) class Shop {}
      export const start = async () => (await createContext(Shop)).getBean(Rates);`;
    const shop = build(
      { "app.ts": app },
      { folder: withInstalled(buildLibrary({ files: { "index.ts": index } }).folder) },
    );
    const rates = await (await shop.load()).start();
    expect([await rates.find(), await rates.find()]).to.deep.equal([1, 1]);
    expect(await failureOf(() => rates.hang())).to.equal("TimeoutError");
    expect(reportText(reportOf(overview(shop)))).to.include("observation Rates.find");
  });

  it("have a library's eviction judged in the application that reads the cache", () => {
    const { findings } = attempt(appWith("paged"), { folder: withInstalled(built.folder) });
    expect(findings.map(({ id, message }) => `${id} ${message.split("\n").at(-1).trim()}`)).to.deep.equal([
      "unknown-cache Did you mean 'paged'?",
    ]);
  });

  it("show under their own names, from the outside in, in explain, the report and the hover", () => {
    const steps = [
      /observation +Pages\.page/,
      /Security\.check/,
      /validation +number/,
      /cacheable +pages, ttl 5m/,
      /retry/,
      /circuit breaker +default settings/,
      /concurrency limit +4 at once/,
      /timeout +2s/,
      /transaction +REQUIRED/,
    ];
    const inOrder = new RegExp(steps.map(({ source }) => source).join("[^]*"));
    const inspection = inspected(project);
    const method = project.compilation.model.types.get("app/src/app#Pages").members.methods[0];
    expect(explainMethods(inspection, "Pages.page").flatMap(methodLines).join("\n")).to.match(inOrder);
    expect(reportText(reportOf(overview(project)))).to.match(inOrder);
    expect(linesAbout(inspection, method.at).join("\n")).to.match(inOrder);
  });
});
