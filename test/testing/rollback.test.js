import { expect } from "chai";
import { createTestContext, fake } from "../../dist/runtime/testing/index.js";
import { failureOf } from "../container/applications.js";
import { orSkip, startPostgres } from "../support/databases.js";
import { build } from "../support/project.js";

const source = `
import pg from "pg";
import { Application, Bean, Primary, Service, Transactional, type Configured, type Qualified } from "weftly";
import { currentTransaction } from "weftly/tx";
import { PgTransactionManager } from "weftly/tx/pg";

@Service()
export class Notes {
  committed = 0;
  constructor(private readonly main: PgTransactionManager, private readonly other: Qualified<PgTransactionManager, "other">) {}

  async all(): Promise<string> {
    return (await this.main.client.query("SELECT text FROM notes ORDER BY text")).rows.map(({ text }) => text).join("");
  }
  async write(text: string, manager = this.main): Promise<void> {
    await manager.client.query("INSERT INTO notes VALUES ($1)", [text]);
    if (text === "!") throw new Error("refused");
  }
  @Transactional({ isolation: "SERIALIZABLE" }) async add(...texts: string[]): Promise<void> {
    currentTransaction().afterCommit(() => this.committed++);
    for (const text of texts) await this.write(text);
  }
  @Transactional() async addCatching(): Promise<void> {
    await this.add("!").catch(() => {});
  }
  @Transactional({ propagation: "REQUIRES_NEW" }) async addApart(text: string): Promise<void> { await this.write(text); }
  @Transactional({ propagation: "NOT_SUPPORTED" }) async addOutside(text: string): Promise<void> { await this.write(text); }
  @Transactional({ propagation: "NEVER" }) async addNever(text: string): Promise<void> { await this.write(text); }
  @Transactional("other") async addElsewhere(text: string): Promise<void> { await this.write(text, this.other); }
}

@Application()
export class App {
  @Bean({ destroyMethod: "close" }) @Primary() main(url: Configured<string, "\${db.url}">): PgTransactionManager {
    return new PgTransactionManager(new pg.Pool({ connectionString: url }));
  }
  @Bean({ destroyMethod: "close" }) other(url: Configured<string, "\${db.url}">): PgTransactionManager {
    return new PgTransactionManager(new pg.Pool({ connectionString: url }));
  }
}`;

let project;
const load = () => (project ??= build({ "app.ts": source }, { node: true })).load();

describe("a fake transaction manager", () => {
  it("runs transactional methods and their callbacks with no database", async () => {
    const { App, Notes } = await load();
    const sent = [];
    const client = { query: async (_, values) => sent.push(...values) };
    const context = await createTestContext(App, { fakes: [fake("main", { client }), fake("other", {})] });
    const notes = context.getBean(Notes);
    await notes.add("a");
    expect((await failureOf(notes.add("!"))).message).to.equal("refused");
    expect([sent, notes.committed]).to.deep.equal([["a", "!"], 1]);
    await context.close();
  });
});

describe("withRollback", () => {
  let server, context, notes;
  before(async function () {
    server = await orSkip(this, startPostgres);
    const { App, Notes } = await load();
    context = await createTestContext(App, { properties: { "db.url": server.url } });
    notes = context.getBean(Notes);
    await context.getBean("main").client.query("CREATE TABLE notes (text text PRIMARY KEY)");
  });
  afterEach(async () => expect([await notes.all(), notes.committed]).to.deep.equal(["", 0]));
  after(async () => {
    await context?.close();
    await server?.stop();
  });

  it("shows the test its writes, and leaves none behind, whatever their propagation or manager", async () => {
    const seen = await context.withRollback(async () => {
      await notes.write("a");
      await Promise.all([notes.add("b"), notes.addApart("c"), notes.addOutside("d"), notes.addNever("e")]);
      await notes.addElsewhere("f");
      return notes.all();
    });
    expect(seen).to.equal("abcde");
  });

  it("passes the test's failure on", async () => {
    const error = await failureOf(context.withRollback(() => notes.write("!")));
    expect(error.message).to.equal("refused");
  });

  it("undoes a failed method's work alone, and goes on", () =>
    context.withRollback(async () => {
      await notes.add("a");
      await failureOf(notes.add("b", "!"));
      expect((await failureOf(notes.add("c", "a"))).code).to.equal("23505");
      expect((await failureOf(notes.addCatching())).name).to.equal("UnexpectedRollbackError");
      await failureOf(notes.addOutside("!"));
      await notes.add("d");
      expect(await notes.all()).to.equal("!ad");
    }));

  it("also undoes what the callbacks of its rollback write, and reports their failure", async () => {
    const [main, other] = ["main", "other"].map((name) => context.getBean(name));
    const written = [];
    const compensate = (text, to) => (status) =>
      status.afterRollback(() => notes.write(text, to).then(() => written.push(text)));
    await context.withRollback(() =>
      main.execute(compensate("a", other)).then(() => other.execute(compensate("b", main))),
    );
    expect(written).to.deep.equal(["a", "b"]);
    expect((await failureOf(context.withRollback(() => main.execute(compensate("!"))))).message).to.equal("refused");
  });

  it("keeps tests that run at once apart", async () => {
    const test = (text) => context.withRollback(async () => (await notes.add(text), notes.all()));
    expect(await Promise.all(["a", "b"].map(test))).to.deep.equal(["a", "b"]);
  });

  it("takes a manager and a level", async () => {
    const level = () => context.getBean("other").client.query("SHOW transaction_isolation");
    const { rows } = await context.withRollback({ transactionManager: "other", isolation: "SERIALIZABLE" }, level);
    expect(rows).to.deep.equal([{ transaction_isolation: "serializable" }]);
    const error = await failureOf(context.withRollback({ transactionManager: "third" }, level));
    expect(error.message).to.contain("named or qualified 'third'");
  });
});
