// The four databases that adapters are tested on: how to connect to each, and how to make it misbehave.
import { once } from "node:events";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { PGlite } from "@electric-sql/pglite";
import mysql from "mysql2/promise";
import pg from "pg";
import { startMariaDb, startPostgres } from "../support/databases.js";
import { loadSqlite } from "../support/drivers.js";

const socketEnds = new Map();

/**
 * Has `loseConnection` wait until a client of this pool has seen its socket close. Prisma puts a connection back even
 * after a fatal error, so until then the pool would hand it out again, with or without Weftly.
 */
export function awaitSocketEnds(pool) {
  pool.on("connect", (client) => {
    socketEnds.set(client.processID, new Promise((resolve) => client.once("end", resolve)));
  });
}

const POOL = 3;

/**
 * Passes connections on to a test's own server. Once armed, it cuts the one that sends COMMIT, after passing that on.
 * A connection that sends the word `silentAt` gets no more answers.
 */
export async function startRelay({ host, port }, silentAt) {
  let armed = false;
  const sockets = new Set();
  const relay = net.createServer({ noDelay: true }, (client) => {
    const server = net.connect({ port, host, noDelay: true });
    for (const [socket, other] of [
      [client, server],
      [server, client],
    ]) {
      sockets.add(socket);
      socket.on("error", () => {}).on("close", () => other.end());
    }
    server.pipe(client);
    client.on("data", (data) => {
      server.write(data);
      if (silentAt && data.includes(silentAt)) server.unpipe(client).resume();
      if (!armed || !data.includes("COMMIT")) return;
      armed = false;
      client.destroy();
      server.resume();
    });
  });
  await once(relay.listen(0, host), "listening");
  const stop = () => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  };
  return { port: relay.address().port, arm: () => void (armed = true), stop };
}

const postgresTables = `
  CREATE TABLE item (name text PRIMARY KEY);
  CREATE TABLE note (text text PRIMARY KEY, item_name text REFERENCES item DEFERRABLE INITIALLY DEFERRED)`;
const postgresFaults = {
  isolation: async (sql) => (await sql("SELECT current_setting('transaction_isolation') AS level"))[0].level,
  failAtCommit: (sql) => sql("INSERT INTO note VALUES ('orphan', 'nobody')"),
};

// In `faults`, `sql` runs text through the adapter's client and gives the rows; `db` is what `start` returned.
export const postgres = {
  name: "PostgreSQL",
  connections: POOL,
  async start() {
    const server = await startPostgres();
    const relay = await startRelay(server.config);
    const admin = new pg.Client(server.config);
    await admin.connect();
    await admin.query(postgresTables);
    const config = { ...server.config, port: relay.port };
    return {
      admin,
      relay,
      config,
      connect: () => new pg.Pool({ ...config, max: POOL }),
      clear: () => admin.query("DELETE FROM note; DELETE FROM item"),
      async stop() {
        await admin.end();
        relay.stop();
        await server.stop();
      },
    };
  },
  borrowed: (pool) => pool.totalCount - pool.idleCount,
  faults: {
    ...postgresFaults,
    async loseConnection(sql, db) {
      const [{ id }] = await sql("SELECT pg_backend_pid() AS id");
      await db.admin.query("SELECT pg_terminate_backend($1)", [id]);
      while ((await db.admin.query("SELECT 1 FROM pg_stat_activity WHERE pid = $1", [id])).rowCount) await sleep(2);
      await socketEnds.get(id);
    },
    loseConnectionAtCommit: (_, db) => db.relay.arm(),
    runSlowly: (sql) => sql("SELECT pg_sleep(60)::text"),
  },
};

export const mariaDb = {
  name: "MariaDB",
  connections: POOL,
  async start() {
    const server = await startMariaDb();
    const relay = await startRelay(server.config);
    const admin = await mysql.createConnection({ ...server.config, multipleStatements: true });
    await admin.query(`
      CREATE TABLE item (name varchar(50) PRIMARY KEY);
      CREATE TABLE locks (id int PRIMARY KEY, n int);
      CREATE PROCEDURE start_over() BEGIN COMMIT; START TRANSACTION; END;
      INSERT INTO locks VALUES ${Array.from({ length: 50 }, (_, index) => `(${index + 1}, 0)`)}`);
    const config = { ...server.config, port: relay.port };
    return {
      admin,
      relay,
      config,
      connect: () => mysql.createPool({ ...config, connectionLimit: POOL }),
      clear: () => admin.query("DELETE FROM item"),
      async stop() {
        await admin.end();
        relay.stop();
        await server.stop();
      },
    };
  },
  borrowed: ({ pool }) => pool._allConnections.length - pool._freeConnections.length,
  faults: {
    // No variable shows the level of one transaction, so this tells the levels apart by what they see and lock.
    async isolation(sql, { admin }) {
      const read = async (id) => (await sql(`SELECT n FROM locks WHERE id = ${id}`))[0].n;
      const first = await read(1);
      const locked = await admin.query("SELECT n FROM locks WHERE id = 1 FOR UPDATE NOWAIT").then(() => false, Boolean);
      if (locked) return "SERIALIZABLE";
      await admin.query("START TRANSACTION; UPDATE locks SET n = n + 1 WHERE id = 1");
      const dirty = await read(1);
      await admin.query("COMMIT");
      if (dirty !== first) return "READ UNCOMMITTED";
      return (await read(1)) === first ? "REPEATABLE READ" : "READ COMMITTED";
    },
    async loseConnection(sql, { admin }) {
      const [{ id }] = await sql("SELECT CONNECTION_ID() AS id");
      await admin.query(`KILL ${id}`);
      while ((await admin.query(`SELECT 1 FROM information_schema.processlist WHERE id = ${id}`))[0].length)
        await sleep(2);
    },
    loseConnectionAtCommit: (_, db) => db.relay.arm(),
    // A real deadlock. The server gives up the transaction that has changed fewer rows.
    async endTransaction(sql, { admin }) {
      await sql("UPDATE locks SET n = n + 1 WHERE id = 1");
      await admin.query(`START TRANSACTION; UPDATE locks SET n = n + 1 WHERE id BETWEEN 10 AND 50`);
      const rival = admin.query("UPDATE locks SET n = n + 1 WHERE id = 1; ROLLBACK");
      try {
        await sql("UPDATE locks SET n = n + 1 WHERE id = 20");
      } finally {
        await rival;
      }
    },
    runSlowly: (sql) => sql("SELECT SLEEP(60)"),
  },
};

export const pglite = {
  name: "PGlite",
  connections: 1,
  embedded: true,
  async start() {
    const db = new PGlite();
    await db.exec(postgresTables);
    return { connect: () => db, clear: () => db.exec("DELETE FROM note; DELETE FROM item"), stop: () => db.close() };
  },
  faults: postgresFaults,
};

export const sqliteTables = `
  CREATE TABLE item (name text PRIMARY KEY);
  CREATE TABLE note (text text PRIMARY KEY, item_name text REFERENCES item DEFERRABLE INITIALLY DEFERRED)`;

export const sqlite = {
  name: "SQLite",
  connections: 1,
  start() {
    const Database = loadSqlite();
    return { Database, connect: () => new Database(":memory:").exec(sqliteTables), clear() {}, stop() {} };
  },
  faults: {
    failAtCommit: postgresFaults.failAtCommit,
    endTransaction: (sql) => sql("INSERT OR ROLLBACK INTO item SELECT name FROM item"),
  },
};
