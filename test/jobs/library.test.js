import { PGlite } from "@electric-sql/pglite";
import { expect } from "chai";
import { PgliteTransactionManager } from "weftly/tx/pglite";
import { buildLibrary, NAME, withInstalled } from "../libraries/billing.js";
import { build } from "../support/project.js";
import { until } from "./waiting.js";

// The package exports neither Amount nor the types of its private members.
const libraryWith = (scheduled) => ({
  "index.ts": `export { Invoices, log } from "./invoices/invoices.js";`,
  "invoices/amount.ts": `export class Amount { constructor(private readonly cents: bigint) {} text() { return "€" + this.cents; } }`,
  "invoices/invoices.ts": `
    import { Component, type ApplicationEventPublisher } from "weftly";
    import { Async, DurableEventListener, Scheduled } from "weftly/jobs";
    import { Amount } from "./amount.js";
    export const log: string[] = [];
    class Issued { constructor(private readonly amount: Amount) {} get text() { return this.amount.text(); } }

    const Swept = <Base extends new (...args: any[]) => object>(base: Base) => {
      class Sweeping extends base { @Scheduled({ fixedDelay: Number("50") }) sweep(): void { log.push("swept"); } }
      return Sweeping;
    };

    @Component()
    export class Invoices extends Swept(class {}) {
      constructor(private readonly events: ApplicationEventPublisher) { super(); }
      @Async() async issue(): Promise<void> { await this.events.publishEvent(new Issued(new Amount(5n))); }
      @DurableEventListener("invoices/send", { maxAttempts: Number("1") }) private send(event: Issued): void { log.push(event.text); }
      @Scheduled({ fixedRate: Number("50"), exclusive: true }) ${scheduled}(): void { log.push("reminded"); }
    }`,
});

const app = `
  import { Application, Bean, createContext, Import, Provided } from "weftly";
  import type { JobQueue } from "weftly/jobs";
  import { PgBossJobQueue } from "weftly/jobs/pg-boss";
  import type { TransactionManager } from "weftly/tx";
  import { Invoices } from "${NAME}";
  export { Invoices, log } from "${NAME}";

  @Application() @Import(Invoices)
  class Shop {
    @Provided() transactions!: TransactionManager;
    @Bean() queue(transactions: TransactionManager): JobQueue { return new PgBossJobQueue(transactions); }
  }
  export const start = (transactions: TransactionManager) => createContext(Shop, { beans: { transactions } });`;

describe("background work in a compiled library", () => {
  it("runs in the application that imports it, on PGlite, and with experimental decorators and CommonJS", async () => {
    const transactions = new PgliteTransactionManager(new PGlite());
    for (const { scheduled, ...settings } of [
      { scheduled: "#remind" },
      { scheduled: "remind", module: "cjs", decorators: "experimental" },
    ]) {
      const folder = withInstalled(buildLibrary({ files: libraryWith(scheduled), ...settings }).folder);
      const { start, Invoices, log } = await build({ "app.ts": app }, { folder, node: true, ...settings }).load();
      const context = await start(transactions);
      void context.getBean(Invoices).issue();
      await until(() => new Set(log).size === 3).finally(() => context.close());
      expect([...new Set(log)]).to.have.members(["€5", "reminded", "swept"]);
    }
    await transactions.close();
  });
});
