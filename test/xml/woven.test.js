// What only @ImportResource can do: share a table with annotated beans, and weave.
import path from "node:path";
import { expect } from "chai";
import { build as bundle } from "esbuild";
import { createContext } from "weftly";
import { containerOf } from "../../dist/runtime/context/context.js";
import { build, fixture } from "../support/project.js";
import { failureOf } from "./routes.js";

for (const settings of [{ module: "esm" }, { module: "cjs", decorators: "experimental" }]) {
  describe(`compiled bean files (${Object.values(settings).join(", ")})`, () => {
    let project, log, Main, roots;
    const during = async (action) => {
      log.length = 0;
      await action();
      return [...log];
    };

    before(async () => {
      project = build(fixture("xml/woven"), { ...settings, node: true });
      ({ log } = await project.load("bank/classes.ts"));
      ({ Main } = await project.load("main/app.ts"));
      roots = await project.load("roots/roots.ts");
    });

    it("have no warnings", () => expect(project.findings).to.deep.equal([]));

    it("inject annotated beans, and are injected into them", async () => {
      const context = await createContext(Main);
      const { rates, special, branches, wallClock } = context.getBean("teller");
      expect([rates.rate(), special.rate(), branches]).to.deep.equal([3, 9, ["north"]]);
      expect(context.getBean("ledger").clock).to.equal(context.getBean("systemClock")).and.equal(wallClock);
      expect(containerOf(context).own("ledger").definition.attributes).to.deep.equal({ owner: "finance" });
    });

    it("follow the conditions of the class that imports them", async () => {
      const start = (store) => createContext(Main, { properties: { store } });
      expect((await start("a")).getBean("store").clock.now()).to.equal(7);
      expect((await start("b")).getBean("store").rate()).to.equal(5);
      expect((await start("c")).containsBean("store")).to.equal(false);
    });

    it("weave <aop:config>, also into inner beans and replaced methods", async () => {
      const context = await createContext(Main);
      const ledger = context.getBean("ledger");
      const advised = ["outer.before 2", "interceptor", "post(2)", "outer.after", "outer.returned 4"];
      expect(await during(() => ledger.post(2))).to.deep.equal(advised);
      expect(await during(() => context.getBean("ledgers")[0].post(2))).to.deep.equal(advised);
      expect(await during(() => expect(() => ledger.post(-1)).to.throw())).to.include("outer.threw Overdrawn");
      expect(await during(() => expect(ledger.fee()).to.equal(0))).to.deep.equal(["interceptor"]);
      expect(ledger.lock()).to.equal("locked");
    });

    it("apply advice under a profile only there, with its own order", async () => {
      let context;
      expect(await during(async () => (context = await createContext(Main, { profiles: "trace" })))).to.deep.equal([
        "outer.start",
      ]);
      const trace = await during(() => context.getBean("ledger").post(2));
      expect(trace.slice(0, 4)).to.deep.equal(["outer.before 2", "interceptor", "outer.around post", "post(2)"]);
    });

    it("run no advice of an aspect that is not ready, and all of it afterwards", async () => {
      let context;
      expect(await during(async () => (context = await createContext(roots.Cycle)))).to.deep.equal([]);
      expect(await during(() => context.getBean("ledger").fee())).to.deep.equal(["auditor has its ledger: true"]);
    });

    it("bind @ConfigurationProperties, and get the default beans", async () => {
      const context = await createContext(roots.Configured, { properties: { "vault.size": 5 } });
      expect(context.getBean("vault").size).to.equal(5);
      expect(await context.getBean("forms").loader.getResource("classpath:roots/cycle.xml").exists()).to.equal(true);
      await context.close();
    });

    it("scan with filters, and set up @Aspect and @Transactional", async () => {
      const context = await createContext(roots.Transactions);
      expect(["payroll", "plugin", "archive", "clock"].filter((name) => context.containsBean(name))).to.deep.equal([
        "payroll",
        "plugin",
      ]);
      expect(await during(() => context.getBean("payroll").run())).to.deep.equal([
        "second.begin",
        "watcher",
        "second.commit",
      ]);
    });

    it("weave <tx:advice> by the longest pattern, with its rollback rules", async () => {
      const accounts = (await createContext(roots.Transactions)).getBean("accounts");
      expect(await during(() => accounts.getBalance())).to.deep.equal([
        "first.begin read-only",
        "getBalance",
        "first.commit",
      ]);
      expect(await during(() => failureOf(accounts.withdraw()))).to.deep.equal(["first.begin", "first.commit"]);
      expect(await during(() => failureOf(accounts.close()))).to.deep.equal(["first.begin", "first.rollback"]);
      expect(accounts.describe()).to.equal("accounts");
      const plain = (await createContext(roots.Transactions, { profiles: "plain" })).getBean("accounts");
      expect(await during(() => plain.getBalance())).to.deep.equal(["getBalance"]);
    });

    it("declare proxies from a package that no source file imports", async () => {
      const context = await createContext(roots.Proxies);
      expect(await during(() => expect(context.getBean("rates").rate()).to.equal(4))).to.deep.equal(["interceptor"]);
      const ledger = context.getBean("ledger");
      expect(await during(() => [ledger.post(1), ledger.fee()])).to.deep.equal(["interceptor", "post(1)"]);
    });

    it("make a package's class from an options object, and follow @Bean methods", async () => {
      const context = await createContext(roots.Configured);
      expect(context.getBean("pool").options).to.include({ max: 3, allowExitOnIdle: true });
      expect(context.getBean("ledger").clock.now()).to.equal(12);
      expect(context.getBean("clocks")[0]).to.equal(context.getBean("clock"));
      const pool = context.getBean("pool");
      await context.close();
      expect(pool.ended).to.equal(true);
    });

    if (settings.module !== "esm") return;
    it("need neither the files nor a parser, nor Node", async () => {
      const entryPoints = [path.join(project.folder, "dist/main/app.js")];
      const { metafile } = await bundle({
        entryPoints,
        bundle: true,
        write: false,
        metafile: true,
        format: "esm",
        external: ["weftly/tx"],
      });
      const inputs = Object.keys(metafile.inputs);
      expect(inputs.some((file) => file.endsWith("xml/internal.js"))).to.equal(true);
      expect(inputs.filter((file) => /parse-xml|xml\/(read|wire|load)\//.test(file))).to.deep.equal([]);
    });
  });
}

describe("the advisor of a <tx:advice>", () => {
  it("selects a bean by an interface that is introduced into it, as other advice does", async () => {
    const project = build({
      "app.ts": `
        import { Application, Bean, Component, ImportResource } from "weftly";
        import { TransactionManager } from "weftly/tx";
        export const log: string[] = [];
        export interface Lockable { lock(): void }
        export class Lock implements Lockable { lock() {} }
        @Component() export class Ledger { async post(): Promise<void> { log.push("post"); } }
        @Application() @ImportResource("beans.xml") export class Bank {
          @Bean() transactions(): TransactionManager<void> {
            return new TransactionManager<void>({ begin() { log.push("begin"); }, commit() { log.push("commit"); }, rollback() {} });
          }
        }`,
      "beans.xml": `
        <beans xmlns="http://www.springframework.org/schema/beans"
               xmlns:aop="http://www.springframework.org/schema/aop" xmlns:tx="http://www.springframework.org/schema/tx">
          <tx:advice id="tx"><tx:attributes><tx:method name="*"/></tx:attributes></tx:advice>
          <aop:config>
            <aop:advisor advice-ref="tx" pointcut="this(Lockable)"/>
            <aop:aspect>
              <aop:declare-parents types-matching="Ledger" implement-interface="Lockable" default-impl="Lock"/>
            </aop:aspect>
          </aop:config>
        </beans>`,
    });
    const { Bank, log } = await project.load();
    await (await createContext(Bank)).getBean("ledger").post();
    expect(log).to.deep.equal(["begin", "post", "commit"]);
  });
});
