// PgBossJobQueue on each adapter that reaches PostgreSQL, through the interface that a context uses.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { PGlite } from "@electric-sql/pglite";
import { expect } from "chai";
import { drizzle } from "drizzle-orm/node-postgres";
import knex from "knex";
import pg from "pg";
import postgres from "postgres";
import { DataSource } from "typeorm";
import { PgBossJobQueue } from "weftly/jobs/pg-boss";
import { TransactionManager } from "weftly/tx";
import { DrizzleTransactionManager } from "weftly/tx/drizzle";
import { KnexTransactionManager } from "weftly/tx/knex";
import { KyselyTransactionManager } from "weftly/tx/kysely";
import { PgTransactionManager } from "weftly/tx/pg";
import { PgliteTransactionManager } from "weftly/tx/pglite";
import { PostgresTransactionManager } from "weftly/tx/postgres";
import { PrismaTransactionManager } from "weftly/tx/prisma";
import { TypeOrmTransactionManager } from "weftly/tx/typeorm";
import { orSkip, startPooler, startPostgres } from "../support/databases.js";
import { loadPrisma } from "../support/drivers.js";
import { failureOf, until } from "./waiting.js";

const mail = { kind: "event", name: "mail" };
const nightly = { kind: "tick", name: "nightly" };
const job = (maxAttempts = 2) => ({ id: randomUUID(), data: { text: "it's" }, maxAttempts });

const managers = {
  pg: ({ config }) => new PgTransactionManager(new pg.Pool(config)),
  PGlite: () => new PgliteTransactionManager(new PGlite()),
  "postgres.js": ({ url }) => new PostgresTransactionManager(postgres(url, { transform: postgres.camel })),
  Knex: ({ config }) => new KnexTransactionManager(knex({ client: "pg", connection: { ...config } })),
  Kysely: ({ config }) => new KyselyTransactionManager(new pg.Pool(config)),
  Drizzle: ({ config }) => new DrizzleTransactionManager(drizzle(new pg.Pool(config))),
  TypeORM: async ({ url }) =>
    new TypeOrmTransactionManager(await new DataSource({ type: "postgres", url }).initialize()),
  Prisma({ url }) {
    const { PrismaClient, PrismaPg } = loadPrisma();
    return new PrismaTransactionManager(new PrismaClient({ adapter: new PrismaPg({ connectionString: url }) }));
  },
};

describe("PgBossJobQueue", () => {
  let server;
  let schemas = 0;
  let errors, stored, sessions;

  before(async function () {
    server = await orSkip(this, startPostgres);
  });
  after(() => server?.stop());
  beforeEach(() => ([errors, stored, sessions] = [[], [], []]));

  async function closeSessions() {
    for (const session of sessions.splice(0)) await session.close();
    expect(errors).to.deep.equal([]);
  }

  async function open(queue, channels = [mail, nightly]) {
    const session = await queue.open({
      channels,
      onStored: (channel) => stored.push(channel),
      onError: (error) => errors.push(error),
    });
    sessions.push(session);
    return session;
  }

  for (const [name, make] of Object.entries(managers)) {
    describe(`on ${name}`, () => {
      let manager, queue;
      before(async function () {
        manager = await orSkip(this, () => make(server));
        queue = new PgBossJobQueue(manager, { schema: `jobs_${++schemas}` });
      });
      afterEach(closeSessions);
      after(() => manager?.close());

      it("stores a job with the transaction, and not after its rollback or its savepoint's", async () => {
        const session = await open(queue);
        const kept = job();
        const undone = async () => {
          await session.send(mail, job());
          throw new Error("undone");
        };
        expect((await failureOf(manager.execute(undone))).message).to.equal("undone");
        await manager.execute(async () => {
          await session.send(mail, kept);
          await failureOf(manager.execute({ propagation: "NESTED" }, undone));
          expect(stored).to.deep.equal([]);
        });
        expect(stored).to.deep.equal([mail]);
        const taken = await session.take(mail, 10);
        expect(taken).to.deep.equal([{ ...kept, attempt: 1, resumeAt: undefined }]);
        await session.complete(mail, taken);
        expect(await queue.list()).to.deep.equal([]);
      });

      it("retries after the pause, keeps what has used its attempts, and sends it again", async () => {
        const session = await open(queue);
        const { id, data } = job();
        await session.send(mail, { id, data, maxAttempts: 2 });
        await session.release(mail, await session.take(mail, 1));
        await session.fail(mail, (await session.take(mail, 1))[0], new Error("first"), 60_000);
        expect(await session.take(mail, 1)).to.deep.equal([]);
        await session.release(mail, await session.take(mail, 1, true));
        const [second] = await session.take(mail, 1, true);
        expect(second.attempt).to.equal(2);
        expect(await queue.discard(id)).to.equal(false);
        await session.fail(mail, second, new Error("nul \0, half \uD83D"), 0);
        expect(await session.take(mail, 1, true)).to.deep.equal([]);

        const [{ storedAt, ...failed }] = await queue.list({ state: "failed", listener: "mail" });
        const error = "nul \uFFFD, half \uFFFD";
        expect(failed).to.deep.equal({ id, listener: "mail", state: "failed", attempts: 2, error, envelope: data });
        expect(storedAt.getTime()).to.be.closeTo(Date.now(), 120_000);
        expect(await queue.list({ state: "waiting" })).to.deep.equal([]);
        expect(await (await open(queue, [])).countUnclaimed()).to.deep.equal(new Map([["mail", 1]]));
        expect(await session.countUnclaimed()).to.deep.equal(new Map());

        expect([await queue.resend(id), await queue.resend(id), await queue.resend("no")]).to.deep.equal([
          true,
          false,
          false,
        ]);
        const [again] = await session.take(mail, 1, true);
        expect(again).to.include({ id, attempt: 1 });
        await session.fail(mail, again, "text", 0);
        expect(await queue.discard(id)).to.equal(true);
        expect(await queue.list()).to.deep.equal([]);
      });

      it("keeps one job for a tick, runs one at a time, and leaves out those before the time to resume", async () => {
        const session = await open(queue);
        const [first, early, second] = [5, 6, 1.8e12].map((tick) => ({ ...job(), data: { tick } }));
        await session.send(nightly, first);
        const taken = await session.take(nightly, 1);
        for (const tick of [first, early, second]) await session.send(nightly, tick);
        expect(await session.take(nightly, 1)).to.deep.equal([]);
        await session.complete(nightly, taken, 1.8e12);
        for (const tick of [first, early]) await session.send(nightly, tick);
        const next = await session.take(nightly, 1);
        expect(next).to.deep.equal([{ ...second, attempt: 1, resumeAt: 1.8e12 }]);
        await session.complete(nightly, next);
        expect(await session.take(nightly, 1)).to.deep.equal([]);
      });

      if (!["pg", "PGlite", "postgres.js", "Prisma"].includes(name)) return;
      it("leaves a long job with a process that lives, and takes it from one that is silent", async () => {
        const short = new PgBossJobQueue(manager, { schema: `jobs_${schemas}`, lease: "2s" });
        const [living, dying] = [await open(short), await open(short)];
        const [long, lost] = [job(), job()];
        await living.send(mail, long);
        const held = await living.take(mail, 1);
        await dying.send(mail, lost);
        await dying.take(mail, 1);
        await dying.close();
        const back = await until(async () => (await living.take(mail, 2)).map(({ id, attempt }) => [id, attempt]));
        expect(back).to.deep.equal([[lost.id, 2]]);
        await living.complete(mail, [...held, lost]);
      });
    });
  }

  describe("prepares its insert", () => {
    async function withQueue(config, use) {
      const manager = new PgTransactionManager(new pg.Pool(config));
      const queue = new PgBossJobQueue(manager, { schema: `jobs_${++schemas}` });
      try {
        const session = await open(queue, [mail]);
        const publish = () => manager.execute(() => session.send(mail, job()));
        const prepared = async () => (await manager.client.query("SELECT FROM pg_prepared_statements")).rowCount;
        await use({ manager, queue, publish, prepared });
      } finally {
        await closeSessions();
        await manager.close();
      }
    }

    it("once for a connection, and again after the application has dropped it", () =>
      withQueue({ ...server.config, max: 1 }, async ({ manager, queue, publish, prepared }) => {
        for (const reset of ["SELECT 1", "DISCARD ALL", "DEALLOCATE ALL"]) {
          await manager.client.query(reset);
          await publish();
          await publish();
          expect(await prepared(), reset).to.equal(1);
        }
        // The server does not tell of this one, so it costs one transaction.
        await manager.client.query("DO $$ BEGIN EXECUTE 'DEALLOCATE ALL'; END $$");
        expect((await failureOf(publish())).message).to.contain("does not exist");
        await publish();
        expect(await queue.list()).to.have.length(7);
      }));

    it("never behind a pooler, where the next transaction has another session", async function () {
      const pooler = await orSkip(this, () => startPooler(server));
      try {
        await withQueue({ ...pooler.config, max: 3 }, async ({ queue, publish, prepared }) => {
          await Promise.all([publish(), publish(), publish()]);
          for (let n = 0; n < 6; n++) await publish();
          expect(await queue.list()).to.have.length(9);
          expect(await prepared()).to.equal(0);
        });
      } finally {
        await pooler.stop();
      }
    });
  });

  describe("as it starts", () => {
    let manager;
    before(() => (manager = managers.pg(server)));
    afterEach(closeSessions);
    after(() => manager.close());

    it("lets several processes create the schema and the queues at once", async () => {
      const queue = new PgBossJobQueue(manager, { schema: "at_once" });
      await Promise.all([open(queue), open(queue, [nightly, mail]), open(queue)]);
      await open(new PgBossJobQueue(manager, { schema: "at_once", migrate: false }));
    });

    it("creates no schema if it is told not to", async () => {
      const error = await failureOf(open(new PgBossJobQueue(manager, { schema: "absent", migrate: false })));
      expect(error.message).to.match(/'absent' of PgBossJobQueue does not exist.*getConstructionPlans/);
      expect((await manager.client.query("SELECT FROM pg_namespace WHERE nspname = 'absent'")).rowCount).to.equal(0);
    });

    it("refuses a schema from the other side of pg-boss 11, and leaves it alone", async () => {
      const queue = new PgBossJobQueue(manager, { schema: "other_version" });
      await (await open(queue)).send(mail, job());
      await manager.client.query("UPDATE other_version.version SET version = CASE version WHEN 24 THEN 40 ELSE 24 END");
      expect((await failureOf(open(queue))).message).to.match(/was made by .*pg-boss.* Nothing in it was changed/);
      expect(await queue.list()).to.have.length(1);
    });

    it("keeps old events, whether they wait or have failed, which pg-boss would delete", async () => {
      const queue = new PgBossJobQueue(manager, { schema: "old", lease: "1s" });
      const session = await open(queue);
      await session.send(mail, job(1));
      await session.fail(mail, (await session.take(mail, 1))[0], "no", 0);
      for (const each of [job(), job()]) await session.send(mail, each);
      const aged = ["start_after", "created_on", "completed_on", "keep_until"].map(
        (at) => `${at} = ${at} - interval '10 years'`,
      );
      await manager.client.query(`UPDATE old.job SET ${aged}`);
      await closeSessions();
      // One job is past its time, to show when pg-boss has swept.
      await manager.client.query(
        "UPDATE old.job SET keep_until = now() WHERE id = (SELECT id FROM old.job WHERE state = 'created' LIMIT 1)",
      );
      const { rows } = await manager.client.query(
        "SELECT FROM information_schema.columns WHERE column_name = 'maintain_on'",
      );
      if (rows.length > 0) await manager.client.query("UPDATE old.queue SET maintain_on = NULL");
      await open(queue);
      await until(async () => (await queue.list()).length < 3);
      await sleep(100);
      expect((await queue.list()).map(({ state }) => state)).to.deep.equal(["failed", "waiting"]);
    });

    it("refuses another database, what is not a manager, and options that are not valid", async () => {
      const nothing = () => {};
      const other = new TransactionManager({
        acquire: () => ({ query: nothing }),
        begin: nothing,
        commit: nothing,
        rollback: nothing,
      });
      expect((await failureOf(open(new PgBossJobQueue(other)))).message).to.contain("needs PostgreSQL or PGlite");
      expect(() => new PgBossJobQueue(manager.client)).to.throw("needs a transaction manager");
      expect(() => new PgBossJobQueue(manager, { schema: "a; b" })).to.throw("'schema' must be up to 50 small letters");
      expect(() => new PgBossJobQueue(manager, { lease: 5 })).to.throw("'lease' must be a duration from one second");
      expect(() => new PgBossJobQueue(manager, { poll: 5 })).to.throw("'poll' is not an option");
    });

    it("refuses an event from a transaction of another manager, whose rollback would not reach it", async () => {
      const queue = new PgBossJobQueue(manager, { schema: "at_once" });
      const session = await open(queue);
      const other = managers.pg(server);
      const error = await failureOf(other.execute({ name: "Orders.place" }, () => session.send(mail, job())));
      await other.close();
      expect(error.message).to.match(/transaction of Orders\.place.*even after a rollback/);
      expect(await queue.list()).to.deep.equal([]);
    });
  });
});
