import { expect } from "chai";
import { ApplicationContext, AsyncBeanError, createContext, ref } from "../../dist/runtime/index.js";
import { TransactionManager } from "../../dist/runtime/tx/index.js";
import { AsyncScope } from "../../dist/runtime/web/index.js";
import { build } from "../support/project.js";

const APP = `
import * as weftly from "weftly";
import { Application, Component, Lazy, PostConstruct, Provided, Scope, Transactional } from "weftly";
import { currentTransaction, TransactionManager } from "weftly/tx";
import { AsyncScope } from "weftly/web";

export const job = new AsyncScope();
export const seen: Record<string, string> = {};
export const timers: Promise<void>[] = [];

function note(who: string): void {
  let inJob = true;
  try { job.get("probe", () => 1); } catch { inJob = false; }
  seen[who] = [currentTransaction().active && "transaction", inJob && "job"].filter(Boolean).join() || "nothing";
}

@Component() @Lazy()
class Outbox {
  constructor() { note("constructor"); }
  @PostConstruct() start() { timers.push(new Promise((resolve) => setTimeout(() => resolve(note("timer"))))); }
  add() {}
}

@Component() @Lazy()
class Slow {
  @PostConstruct() async start() { await null; note("after await"); }
}

@Component() @Scope("prototype")
class Task {
  constructor(slow: Slow) { note("prototype"); }
}

@Component()
export class Orders {
  constructor(readonly outbox: weftly.Lazy<Outbox>, readonly tasks: weftly.ObjectProvider<Task>) {}
  @Transactional() async place() {
    this.outbox.add();
    await this.tasks.getObjectAsync();
    note("caller");
  }
}

@Application()
export class App {
  @Provided() transactions!: TransactionManager;
}`;

describe("a singleton that is made on first use", () => {
  it("belongs to no transaction or scope of its caller, unlike a prototype that needs it", async () => {
    const { App, Orders, job, seen, timers } = await build({ "app.ts": APP }, { node: true }).load();
    const commands = { begin() {}, commit() {}, rollback() {}, savepoint() {} };
    const transactions = new TransactionManager({ name: "no database", isolationLevels: [], ...commands });
    const context = await createContext(App, { beans: { transactions } });
    await job.run(() => context.getBean(Orders).place());
    await Promise.all(timers);
    expect(seen).to.deep.equal({
      constructor: "nothing",
      timer: "nothing",
      "after await": "nothing",
      prototype: "transaction,job",
      caller: "transaction,job",
    });
  });

  it("may have a long chain of dependencies, fail, or have to be awaited, as outside a scope", async () => {
    const context = new ApplicationContext();
    const lazy = (name, factory, ...args) => context.registerBeanDefinition(name, { factory, args, lazy: true });
    lazy("link0", () => 0);
    for (let i = 1; i <= 5000; i++) lazy(`link${i}`, (before) => before + 1, ref(`link${i - 1}`));
    lazy("broken", () => JSON.parse("{"));
    lazy("slow", async () => "done");
    await context.refresh();
    await new AsyncScope().run(async () => {
      expect(context.getBean("link5000")).to.equal(5000);
      expect(() => context.getBean("broken")).to.throw("Cannot create bean 'broken'");
      expect(() => context.getBean("slow")).to.throw(AsyncBeanError);
      expect(await context.getBeanAsync("slow")).to.equal("done");
    });
  });
});
