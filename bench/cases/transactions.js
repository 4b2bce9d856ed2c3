import { startPostgres } from "../../test/support/databases.js";
import { programsOf } from "../harness/programs.js";
import { atMost, compare, interleave, runProgram } from "../harness/rounds.js";
import { timingLoop } from "../harness/timing.js";

const JOINS = 100;

// `outer` makes many calls of `inner` inside one transaction, so its own cost hardly counts.
const methods = (mark) => `
  ${mark} async inner(i: number): Promise<number> { return i + 1; }
  ${mark} async outer(i: number): Promise<number> { let sum = 0; for (let n = 0; n < ${JOINS}; n++) sum += await this.inner(i); return sum; }`;
const DRIVER = `const counts = { begun: 0, committed: 0 };
  const driver = { async begin() { counts.begun++; }, async commit() { counts.committed++; }, async rollback() {} };`;

function wrapperContenders(method, calls) {
  const main = `const work = (i: number) => service.${method}(i);\n${timingLoop({ calls, isAsync: true, extra: "counts.begun, counts.committed" })}`;
  const transact = `await driver.begin();
    try { const result = await BODY; await driver.commit(); return result; } catch (error) { await driver.rollback(); throw error; }`;
  return {
    AsyncLocalStorage: `import { AsyncLocalStorage } from "node:async_hooks";
      ${DRIVER}
      const storage = new AsyncLocalStorage();
      async function begin(body: () => Promise<number>) { ${transact.replace("BODY", "storage.run({}, body)")} }
      const required = (body: () => Promise<number>) => (storage.getStore() ? body() : begin(body));
      class Bodies { ${methods("").replace("this.inner", "service.inner")} }
      const bodies = new Bodies();
      const service = { inner: (i: number) => required(() => bodies.inner(i)), outer: (i: number) => required(() => bodies.outer(i)) };
      ${main}`,
    weftly: `import { Application, Bean, createContext, Service, Transactional } from "weftly";
      import { TransactionManager } from "weftly/tx";
      ${DRIVER}
      @Service() class Work { ${methods("@Transactional()")} }
      @Application() class App { @Bean() transactions(): TransactionManager<unknown> { return new TransactionManager(driver); } }
      const service = (await createContext(App)).getBean(Work);
      ${main}`,
    "@nestjs-cls/transactional": `import "reflect-metadata";
      import { ClsPluginTransactional, Transactional } from "@nestjs-cls/transactional";
      import { Injectable, Module } from "@nestjs/common";
      import { NestFactory } from "@nestjs/core";
      import { ClsModule } from "nestjs-cls";
      ${DRIVER}
      const adapter = { connection: {}, optionsFactory: () => ({
        getFallbackInstance: () => ({}),
        async wrapWithTransaction(_: unknown, body: any, setClient: any) { setClient({}); ${transact.replace("BODY", "body()")} },
      }) };
      @Injectable() class Work { ${methods("@Transactional()")} }
      @Module({ imports: [ClsModule.forRoot({ plugins: [new ClsPluginTransactional({ adapter })] })], providers: [Work] }) class App {}
      const service = (await NestFactory.createApplicationContext(App, { logger: false })).get(Work);
      ${main}`,
  };
}

export async function* transactions({ rounds, only }) {
  for (const [name, method, calls, limit] of [
    ["new", "inner", 1, 1.3],
    ["joined", "outer", JOINS, 2],
  ]) {
    const programs = programsOf(`transactions/${name}`, only(wrapperContenders(method, calls)));
    yield compare(`A ${name} transaction on a no-op driver`, "ns", await interleave(programs, rounds), atMost(limit));
  }
}

const TRANSFER = `await db.query("UPDATE accounts SET balance = balance - 1 WHERE id = $1", [from]);
  await db.query("UPDATE accounts SET balance = balance + 1 WHERE id = $1", [to]);
  await db.query("INSERT INTO transfers VALUES ($1, $2)", [from, to]);`;
const POOL = 'import pg from "pg"; const pool = new pg.Pool({ connectionString: process.argv[2], max: 10 });';
// Each client has accounts of its own, so that locks do not set the pace.
const LOAD = `await pool.query(\`DROP TABLE IF EXISTS accounts, transfers; CREATE TABLE transfers (source int, target int);
    CREATE TABLE accounts (id int PRIMARY KEY, balance int); INSERT INTO accounts SELECT id, 0 FROM generate_series(0, 999) id\`);
  const run = (each: number) => Promise.all(Array.from({ length: 10 }, async (_, client) => {
    for (let n = 0; n < each; n++) await bank.transfer(client * 100 + (n % 100), client * 100 + ((n + 7) % 100));
  }));
  await run(300);
  const start = performance.now();
  await run(1000);
  const value = 10_000 / ((performance.now() - start) / 1000);
  const { rows } = await pool.query("SELECT (SELECT sum(balance) FROM accounts) AS total, (SELECT count(*) FROM transfers) AS made");
  await pool.end();
  console.log(JSON.stringify({ value, check: rows }));`;

const byHand = (work) => `${POOL}
  const bank = { async transfer(from: number, to: number) {
    const db = await pool.connect();
    try { await db.query("BEGIN"); ${work} await db.query("COMMIT"); }
    catch (error) { await db.query("ROLLBACK"); throw error; }
    finally { db.release(); }
  } };
  ${LOAD}`;

export async function* postgres({ rounds }) {
  const programs = programsOf("postgres", {
    "hand-written": byHand(TRANSFER),
    "with AsyncLocalStorage": `import { AsyncLocalStorage } from "node:async_hooks";
      const storage = new AsyncLocalStorage();
      ${byHand(`await storage.run(db, async () => { const db = storage.getStore(); ${TRANSFER} });`)}`,
    weftly: `${POOL}
      import { Application, Bean, createContext, Service, Transactional } from "weftly";
      import { PgTransactionManager, type PgClient } from "weftly/tx/pg";
      @Service() class Bank {
        constructor(private readonly db: PgClient) {}
        @Transactional() async transfer(from: number, to: number): Promise<void> { const { db } = this; ${TRANSFER} }
      }
      @Application() class App {
        @Bean() transactions(): PgTransactionManager { return new PgTransactionManager(pool); }
        @Bean() db(transactions: PgTransactionManager): PgClient { return transactions.client; }
      }
      const bank = (await createContext(App)).getBean(Bank);
      ${LOAD}`,
  });
  const server = await startPostgres();
  try {
    const results = await interleave(programs, rounds * 5, (program) => runProgram(program, { args: [server.url] }));
    yield compare("Transfers on PostgreSQL", "a second", results, {
      "at least 0.95": ({ weftly }) => weftly.ratio >= 0.95,
    });
  } finally {
    await server.stop();
  }
}
