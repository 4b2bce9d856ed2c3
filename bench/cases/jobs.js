import { startPooler, startPostgres } from "../../test/support/databases.js";
import { programsOf } from "../harness/programs.js";
import { compare, interleave, runProgram } from "../harness/rounds.js";

const CONCURRENCY = 20;
const EVENTS = 4000;

const SETUP = `import pg from "pg";
  const pool = new pg.Pool({ connectionString: process.argv[2], max: 10 });
  await pool.query("DROP SCHEMA IF EXISTS jobs CASCADE");
  let received = 0, total = 0, expected = 0, allReceived = (): void => {};
  function receive(amount: number, at: Date): void {
    total += amount + at.getTime();
    if (++received === expected) allReceived();
  }`;

// Ten clients each commit one event at a time, while the listener runs. The clock stops at the last delivery.
const LOAD = `async function run(count: number): Promise<void> {
    expected += count;
    const delivered = new Promise<void>((resolve) => (allReceived = resolve));
    await Promise.all(Array.from({ length: 10 }, async () => {
      for (let n = 0; n < count / 10; n++) await publish(n);
    }));
    await delivered;
  }
  await run(${EVENTS / 4});
  const start = performance.now();
  await run(${EVENTS});
  const value = ${EVENTS} / ((performance.now() - start) / 1000);
  await stop();
  await pool.end();
  console.log(JSON.stringify({ value, check: [received, total] }));`;

// pg-boss's own work() rests for half a second or more after each batch, so a loop on fetch() is the faster baseline.
const BY_HAND = `${SETUP}
  import PgBoss from "pg-boss";
  const boss = new PgBoss({ db: { executeSql: (text, values) => pool.query(text, values) }, schema: "jobs", schedule: false });
  await boss.start();
  await boss.createQueue("paid");
  let stopped = false, wake = (): void => {};
  async function publish(amount: number): Promise<void> {
    const client = await pool.connect();
    await client.query("BEGIN");
    await boss.send("paid", { account: "a", amount, at: new Date(amount) }, { db: { executeSql: (text, values) => client.query(text, values) } });
    await client.query("COMMIT");
    client.release();
    wake();
  }
  const working = (async () => {
    while (!stopped) {
      const woken = new Promise<void>((resolve) => (wake = resolve));
      const jobs = await boss.fetch("paid", { batchSize: ${CONCURRENCY} });
      if (jobs.length === 0) { await woken; continue; }
      await Promise.all(jobs.map(async ({ data }) => receive(data.amount, new Date(data.at))));
      await boss.complete("paid", jobs.map(({ id }) => id));
    }
  })();
  async function stop(): Promise<void> { stopped = true; wake(); await working; await boss.stop({ graceful: false }); }
  ${LOAD}`;

const WEFTLY = `${SETUP}
  import { Application, Bean, createContext, Service, Transactional, type ApplicationEventPublisher } from "weftly";
  import { DurableEventListener, type JobQueue } from "weftly/jobs";
  import { PgBossJobQueue } from "weftly/jobs/pg-boss";
  import { PgTransactionManager } from "weftly/tx/pg";
  class Paid { constructor(readonly account: string, readonly amount: number, readonly at: Date) {} }
  @Service() class Payments {
    constructor(private readonly events: ApplicationEventPublisher) {}
    @Transactional() async pay(amount: number): Promise<void> { await this.events.publishEvent(new Paid("a", amount, new Date(amount))); }
    @DurableEventListener("paid", { concurrency: ${CONCURRENCY} }) async onPaid({ amount, at }: Paid): Promise<void> { receive(amount, at); }
  }
  @Application() class App {
    @Bean() transactions(): PgTransactionManager { return new PgTransactionManager(pool); }
    @Bean() queue(transactions: PgTransactionManager): JobQueue { return new PgBossJobQueue(transactions, { schema: "jobs" }); }
  }
  const context = await createContext(App);
  const payments = context.getBean(Payments);
  const publish = (amount: number) => payments.pay(amount);
  const stop = () => context.close();
  ${LOAD}`;

export async function* deliveries({ rounds }) {
  const programs = programsOf("deliveries", { "pg-boss by hand": BY_HAND, weftly: WEFTLY });
  const server = await startPostgres();
  const measure = async (work, { url }) => {
    const results = await interleave(programs, rounds, (program) => runProgram(program, { args: [url] }));
    return compare(work, "a second", results, { "at least 0.9": ({ weftly }) => weftly.ratio >= 0.9 });
  };
  let pooler;
  try {
    yield await measure("Durable events, stored and delivered", server);
    pooler = await startPooler(server);
    yield await measure("The same through PgBouncer, where Weftly prepares no statement", pooler);
  } finally {
    await pooler?.stop();
    await server.stop();
  }
}
