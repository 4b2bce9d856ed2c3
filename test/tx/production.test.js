// Replicas, row-level security and a database for each tenant, on a real primary and a real streaming standby.
import { rejects, throws } from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { once } from "node:events";
import net from "node:net";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { withReplicas } from "drizzle-orm/pg-core";
import mysql from "mysql2/promise";
import pg from "pg";
import { DataSource } from "typeorm";
import { createContext } from "weftly";
import { CannotCreateTransactionError, withPrimary } from "weftly/tx";
import { Mysql2TransactionManager } from "weftly/tx/mysql2";
import { PgTransactionManager } from "weftly/tx/pg";
import { TypeOrmTransactionManager } from "weftly/tx/typeorm";
import { runInSandbox } from "../../dist/runtime/tx/engine/sandbox.js";
import { orSkip, startMariaDb, startPostgres, startStandby } from "../support/databases.js";
import { build, fixture } from "../support/project.js";
import { adapters, open } from "./adapters.js";
import { postgres } from "./engines.js";

const READ = { readOnly: true };
const WHERE = "SELECT CASE WHEN pg_is_in_recovery() THEN 'replica' ELSE 'primary' END AS server";
const onPostgres = adapters.filter(({ engine }) => engine === postgres);

/** Runs `body` and closes the manager. */
const using = (manager, body) => body(manager).finally(() => manager.close());

describe("PostgreSQL in production", () => {
  let primary, standby, admin;
  before(async function () {
    primary = await orSkip(this, startPostgres);
    admin = new pg.Client(primary.config);
    await admin.connect();
    await admin.query("CREATE TABLE item (name text PRIMARY KEY)");
    standby = await startStandby(primary);
  });
  after(async () => {
    await admin?.end();
    await standby?.stop();
    await primary?.stop();
  });

  const node = ({ config: { user, ...config } }) => ({ ...config, username: user });

  /** Each library's own way to name a replica, where it has one. */
  async function replicated(adapter, replica = standby, options = {}) {
    if (adapter.name === "typeorm") {
      const replication = { master: node(primary), slaves: [node(replica)] };
      return new adapter.Manager(await new DataSource({ type: "postgres", replication }).initialize(), options);
    }
    const [{ source }, { source: other }] = [
      await adapter.connect(server(primary)),
      await adapter.connect(server(replica)),
    ];
    const own = adapter.name === "drizzle" && withReplicas(source, [other]);
    return own?.$replicas
      ? new adapter.Manager(own, options)
      : new adapter.Manager(source, { ...options, replicas: [other] });
  }
  const server = ({ config }) => ({ config, connect: () => new pg.Pool({ ...config, max: 3 }) });

  describe("read replicas", () => {
    for (const adapter of onPostgres) {
      it(`take new read-only transactions and nothing else, through ${adapter.title ?? adapter.name}`, async function () {
        await orSkip(this, () => adapter.needs?.());
        await using(await replicated(adapter), async (manager) => {
          const where = async () => (await adapter.sql(manager.client, WHERE))[0].server;
          const within = (options, work = where) => manager.execute(options, work);
          expect({
            readOnly: await within(READ),
            joinsIt: await within(READ, () => within({})),
            savepoint: await within(READ, () => within({ propagation: "NESTED" })),
            newOne: await within({}, () => within({ ...READ, propagation: "REQUIRES_NEW" })),
            joinsInsisting: await within(READ, () => withPrimary(() => within(READ))),
          }).to.satisfy((all) => Object.values(all).every((server) => server === "replica"));
          expect([
            await where(),
            await within({}),
            await within({}, () => within(READ)),
            await within({ ...READ, propagation: "SUPPORTS" }),
            await within({ ...READ, isolation: "SERIALIZABLE" }),
            await within(READ, () => within({ propagation: "REQUIRES_NEW" })),
            await withPrimary(() => within(READ)),
          ]).to.deep.equal(Array(7).fill("primary"));
        });
      });
    }

    it("let a caller read its own write while the replica is behind", async () => {
      const paused = new pg.Client(standby.config);
      await paused.connect();
      await paused.query("SELECT pg_wal_replay_pause()");
      while ((await paused.query("SELECT pg_get_wal_replay_pause_state() AS s")).rows[0].s !== "paused") await sleep(5);
      await using(await replicated(onPostgres[0]), async (manager) => {
        const count = () => manager.execute(READ, async () => (await manager.client.query("TABLE item")).rowCount);
        await manager.execute(() => manager.client.query("INSERT INTO item VALUES ('new')"));
        expect([await count(), await withPrimary(count)]).to.deep.equal([0, 1]);
        await paused.query("SELECT pg_wal_replay_resume()");
        while ((await count()) === 0) await sleep(5);
      }).finally(() => paused.end());
    });

    it("are skipped while they refuse connections or say nothing, and used again afterwards", async () => {
      let mode = "refuse";
      const sockets = [];
      const gate = net.createServer((socket) => {
        sockets.push(socket.on("error", () => {}));
        if (mode === "refuse") socket.destroy();
        if (mode !== "pass") return;
        sockets.push(net.connect(standby.config).on("error", () => {}));
        socket.pipe(sockets.at(-1)).pipe(socket);
      });
      await once(gate.listen(0, standby.config.host), "listening");
      const warned = once(process, "warning");
      const flaky = { config: { ...standby.config, port: gate.address().port } };
      const manager = await replicated(onPostgres[0], flaky, { acquireTimeout: 0.3 });
      try {
        const where = () => manager.execute(READ, async () => (await manager.client.query(WHERE)).rows[0].server);
        expect(await where()).to.equal("primary");
        expect((await warned)[0].message).to.match(/Replica 1 of pg is skipped/);
        mode = "silent";
        while (sockets.length < 2) expect(await where().finally(() => sleep(20))).to.equal("primary");
        mode = "pass";
        while ((await where()) !== "replica") await sleep(20);
      } finally {
        await manager.close();
        gate.close();
        for (const socket of sockets) socket.destroy();
      }
    });

    it("share the work in rotation, and are closed with the manager", async () => {
      const pools = [primary, standby, standby].map(({ config }) => new pg.Pool(config));
      const manager = new PgTransactionManager(pools[0], { replicas: pools.slice(1) });
      for (let n = 0; n < 2; n++) await manager.execute(READ, () => {});
      expect(pools.map(({ totalCount }) => totalCount)).to.deep.equal([0, 1, 1]);
      await manager.close();
      expect(pools.map(({ ended }) => ended)).to.deep.equal([true, true, true]);
    });
  });

  describe("row-level security", () => {
    const request = new AsyncLocalStorage();
    before(() =>
      admin.query(`
        CREATE ROLE app LOGIN;
        CREATE TABLE document (tenant text DEFAULT current_setting('app.tenant'), body text);
        ALTER TABLE document ENABLE ROW LEVEL SECURITY;
        CREATE POLICY own ON document USING (tenant = current_setting('app.tenant', true));
        GRANT ALL ON document TO app`),
    );
    const asApp = () => {
      const config = { ...primary.config, user: "app" };
      return { config, size: 5, connect: () => new pg.Pool({ ...config, max: 5 }) };
    };
    const setTenant = () => `SELECT set_config('app.tenant', '${request.getStore()}', true)`;

    for (const adapter of onPostgres) {
      it(`shows 100 requests on 5 connections only their own rows, through ${adapter.title ?? adapter.name}`, async function () {
        await orSkip(this, () => adapter.needs?.());
        await admin.query("DELETE FROM document");
        const sql = (text) => adapter.sql(manager.client, text);
        const { manager } = await open(adapter, asApp(), { onBegin: () => sql(setTenant()) });
        await using(manager, async () => {
          const handle = async () => {
            await sql("INSERT INTO document (body) VALUES ('text')");
            await nextTurn();
            return (await sql("SELECT DISTINCT tenant FROM document")).map(({ tenant }) => tenant);
          };
          const tenants = Array.from({ length: 100 }, (_, index) => `tenant ${index % 7}`);
          const seen = await Promise.all(tenants.map((tenant) => request.run(tenant, () => manager.execute(handle))));
          expect(seen).to.deep.equal(tenants.map((tenant) => [tenant]));
          expect(await sql("SELECT * FROM document")).to.deep.equal([]);
        });
        expect((await admin.query("TABLE document")).rowCount).to.equal(100);
      });
    }

    it("runs onBegin for each new transaction, on a replica too, and never runs the method if it fails", async () => {
      const [calls, cause] = [[], new RangeError("No tenant.")];
      const onBegin = async (connection, { name }) => {
        calls.push(`${name} on the ${(await connection.query(WHERE)).rows[0].server}`);
        if (name === "failing") throw cause;
      };
      await using(await replicated(onPostgres[0], standby, { onBegin }), async (manager) => {
        await manager.execute({ name: "outer" }, async () => {
          for (const propagation of ["REQUIRED", "NESTED", "NOT_SUPPORTED", "REQUIRES_NEW"]) {
            await manager.execute({ name: propagation, propagation, ...READ }, () => {});
          }
        });
        const failing = manager.execute({ name: "failing", noRollbackFor: Error }, () => calls.push("ran"));
        await rejects(failing, (error) => error instanceof CannotCreateTransactionError && error.cause === cause);
        await runInSandbox([manager], undefined, () => manager.execute({ name: "tested" }, () => {}));
        expect(calls).to.deep.equal([
          "outer on the primary",
          "REQUIRES_NEW on the replica",
          "failing on the primary",
          "withRollback() on the primary",
          "withRollback() on the primary",
        ]);
      });
    });
  });

  describe("a database for each tenant", () => {
    it("keeps each tenant's work in its own database, with a bound on open pools, and closes them", async () => {
      const names = ["north", "south", "east"];
      for (const name of names) await admin.query(`CREATE DATABASE ${name}`);
      const inDatabase = async (database, text) => {
        const pool = new pg.Pool({ ...primary.config, database });
        return (await pool.query(text).finally(() => pool.end())).rows;
      };
      for (const name of names) await inDatabase(name, "CREATE TABLE item (name text)");
      const { Shop, Orders, tenants, pools } = await build(fixture("transactions/tenants")).load();
      const made = [];
      let mostOpen = 0;
      pools.open = (database) => {
        made.push(new pg.Pool({ ...primary.config, database, max: 2 }));
        mostOpen = Math.max(mostOpen, made.filter(({ ended }) => !ended).length);
        return made.at(-1);
      };
      const context = await createContext(Shop, { scopes: { tenant: tenants } });
      const orders = context.getBean(Orders);
      const requests = Array.from({ length: 30 }, (_, index) => [names[index % 3], index % 5 === 0]);
      const place = ([tenant, fails]) =>
        tenants.run(tenant, () => orders.place(tenant, fails)).catch(({ name }) => name);
      expect(await Promise.all(requests.map(place))).to.deep.equal(
        requests.map(([tenant, fails]) => (fails ? "RangeError" : tenant)),
      );
      await rejects(orders.place("nobody", false), (error) => /no current tenant/.test(error.cause.message));
      await context.close();
      expect([mostOpen, made.filter(({ ended }) => !ended)]).to.deep.equal([2, []]);
      for (const name of names) expect(await inDatabase(name, "TABLE item")).to.deep.equal(Array(8).fill({ name }));
    });
  });
});

describe("MariaDB in production", () => {
  let server;
  before(async function () {
    server = await orSkip(this, startMariaDb);
  });
  after(() => server?.stop());

  it("honours TypeORM's replication and mysql2's replicas, and names a cluster as what it cannot take", async () => {
    // A second database of the same server stands in for the replica.
    const { host, port } = server.config;
    const node = (database) => ({ host, port, username: "root", database });
    const replication = { master: node("weftly"), slaves: [node("mysql")] };
    const dataSource = await new DataSource({ type: "mysql", replication }).initialize();
    const replicas = [mysql.createPool({ ...server.config, database: "mysql" })];
    for (const manager of [
      new TypeOrmTransactionManager(dataSource),
      new Mysql2TransactionManager(mysql.createPool(server.config), { replicas }),
    ]) {
      const where = async () => (await manager.client.query("SELECT DATABASE() AS name")).flat()[0].name;
      const both = async () => [await manager.execute(where), await manager.execute(READ, where)];
      expect(await using(manager, both)).to.deep.equal(["weftly", "mysql"]);
    }
    const cluster = mysql.createPoolCluster();
    for (const source of [cluster, cluster.of("*")]) throws(() => new Mysql2TransactionManager(source), /PoolCluster/);
  });
});
