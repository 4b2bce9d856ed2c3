import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { build, writeFiles } from "../support/project.js";
import { buildLibrary, NAME, withInstalled } from "./billing.js";

const library = {
  "index.ts": `export { Fees, Payments } from "./fees/fees.js";`,
  "fees/rate.ts": `export class Rate { percent = 1; least = 2; }`,
  "fees/fees.ts": `
    import { Component, ConfigurationProperties, Import, PropertySource, Retryable, Transactional, Value } from "weftly";
    import type { Rate } from "./rate.js";
    class Declined extends Error {}
    const attempts = Number("2");

    @Component()
    export class Payments {
      @Retryable({ maxAttempts: attempts, retryFor: (error) => error instanceof Declined, backoff: { delay: 1 } })
      @Transactional()
      async retried(): Promise<void> { throw new Declined(); }

      @Transactional({ noRollbackFor: [Declined] })
      async kept(): Promise<void> { throw new Declined(); }
    }

    @ConfigurationProperties("fees")
    @PropertySource(["classpath:fees.properties", "optional:classpath:fees/more.yaml"])
    @Import(Payments)
    export class Fees {
      rates: Rate[] = [];
      currency = "none";
      @Value("\${bank.name:none}") bank!: string;
    }`,
};

const app = {
  "app.ts": `
    import { Application, Bean, createContext, Import } from "weftly";
    import { TransactionManager } from "weftly/tx";
    import { Fees, Payments } from "${NAME}";
    export const log: string[] = [];

    @Application()
    @Import(Fees)
    class Shop {
      @Bean()
      transactions(): TransactionManager<void> {
        return new TransactionManager<void>({ begin() {}, commit: () => void log.push("commit"), rollback: () => log.push("rollback") });
      }
    }

    export async function start(profiles: string[] = []) {
      const context = await createContext(Shop, { profiles, args: [], env: {} });
      return { fees: context.getBean(Fees), payments: context.getBean(Payments) };
    }`,
};

describe("settings and transactions in a compiled library", () => {
  let project, shop;
  before(async () => {
    const folder = withInstalled(buildLibrary({ files: library }).folder);
    writeFiles(path.join(folder, "node_modules", NAME), {
      "dist/fees.properties": "fees.currency=EUR\nfees.rates[0].percent=3",
      "dist/fees-uk.properties": "fees.currency=GBP",
      "src/fees/more.yaml": "bank.name: Acme",
    });
    project = build(app, { folder, node: true });
    shop = await project.load();
  });

  it("follows options that name the library's private classes and values", async () => {
    const { payments } = await shop.start();
    await payments.retried().catch(() => {});
    await payments.kept().catch(() => {});
    expect(shop.log).to.deep.equal(["rollback", "rollback", "commit"]);
  });

  it("reads the library's own files, unless the application has one of the same name", async () => {
    expect(project.findings).to.deep.equal([]);
    const { fees } = await shop.start();
    expect(fees).to.deep.include({ currency: "EUR", bank: "Acme" });
    expect(fees.rates.map((rate) => [rate.constructor.name, rate.percent, rate.least])).to.deep.equal([["Rate", 3, 2]]);
    expect((await shop.start(["uk"])).fees.currency).to.equal("GBP");
    fs.writeFileSync(path.join(project.folder, "src/fees.properties"), "fees.currency=CHF");
    expect((await shop.start()).fees.currency).to.equal("CHF");
  });
});
