// Two banks on one PostgreSQL, under traffic, while one is killed and the other is told to stop.
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { startPostgres } from "../../support/databases.js";
import { startBank } from "./bank-process.js";
import { accountOf, OPENING_BALANCE, ownerOf, requestOf } from "./traffic.js";

/** Fewer than a bank's pool holds, so that each can be seen waiting in the database. */
const HELD = 5;

/** Gives what happened, for `judge`. It stops everything that it started, after `seconds` at the latest. */
export async function runScenario({ requests, clients, seconds }) {
  const server = await startPostgres();
  const aborter = new AbortController();
  const timer = setTimeout(() => aborter.abort(new Error(`The load did not finish in ${seconds} s.`)), seconds * 1000);
  const db = new pg.Pool(server.config);
  try {
    return await play({ requests, clients, db, url: server.url, signal: aborter.signal });
  } catch (error) {
    throw aborter.signal.reason ?? error;
  } finally {
    clearTimeout(timer);
    aborter.abort();
    await db.end();
    await server.stop();
  }
}

async function play({ requests, clients, db, url, signal }) {
  const lives = await Promise.all([startBank(url, signal), startBank(url, signal)]);
  const serving = new Set(lives);
  const log = [];
  let sent = 0;
  let busy = 0;

  const until = async (condition) => {
    while (!(await condition())) await sleep(5, undefined, { signal });
  };
  async function send(request, bank) {
    const started = performance.now();
    const answer = await bank.send(request);
    const entry = { ...request, bank, answer, milliseconds: performance.now() - started };
    log.push(entry);
    return entry;
  }
  /** All clients send, each one request at a time, until this share of the requests is answered. */
  async function traffic(share) {
    const started = performance.now();
    const client = async (_, index) => {
      while (sent < Math.round(requests * share) && !signal.aborted) {
        const number = sent++;
        await send(requestOf(number, index, clients), [...serving][Math.floor(number / 3) % serving.size]);
      }
    };
    await Promise.all(Array.from({ length: clients }, client));
    signal.throwIfAborted();
    busy += performance.now() - started;
  }
  async function restart(bank) {
    await bank.ended;
    const next = await startBank(url, signal);
    lives.push(next);
    serving.add(next);
  }
  // Like a load balancer, the clients turn away from a bank once it has had its signal.
  const signalTo = (bank, name) => (serving.delete(bank), bank.kill(name));

  for (let client = 0; client < clients + 2; client++) {
    const body = { id: accountOf(client), owner: ownerOf(client), balance: OPENING_BALANCE };
    await send(
      { id: `open${client}`, user: "teller", role: "teller", path: "/accounts", body, expected: 201 },
      lives[0],
    );
  }

  const [killed, terminated] = lives;
  async function kill() {
    await until(() => sent >= requests * 0.1);
    signalTo(killed, "SIGKILL");
    await restart(killed);
  }
  await Promise.all([traffic(0.25), kill()]);

  // A row lock keeps some transfers certainly in flight from before the signal until well after it.
  const body = { from: accountOf(clients), to: accountOf(clients + 1), amount: 1 };
  const transfer = { user: ownerOf(clients), role: "customer", path: "/transfers", body, expected: 201 };
  const lock = await db.connect();
  let held, inFlight;
  async function terminate() {
    await until(() => sent >= requests * 0.35);
    inFlight = sent - log.filter(({ id }) => id.startsWith("r")).length;
    signalTo(terminated, "SIGTERM");
    await sleep(500);
    await lock.query("ROLLBACK");
    await restart(terminated);
  }
  try {
    await lock.query("BEGIN");
    await lock.query("SELECT FROM accounts WHERE id = $1 FOR UPDATE", [body.from]);
    held = Array.from({ length: HELD }, (_, index) => send({ ...transfer, id: `held${index}` }, terminated));
    await until(async () => (await db.query("SELECT FROM pg_locks WHERE NOT granted")).rowCount >= HELD);
    await Promise.all([traffic(0.5), terminate()]);
  } finally {
    lock.release(true);
  }

  const samples = [];
  for (const share of [0.6, 0.7, 0.8, 0.9, 1]) {
    await traffic(share);
    samples.push(await Promise.all([...serving].map((bank) => bank.measure())));
  }
  // The events that the killed bank had taken come back when their lease is over.
  const undelivered = "SELECT FROM weftly_jobs.job WHERE name LIKE 'event/%' AND state <= 'active' LIMIT 1";
  await until(async () => (await sleep(100), await db.query(undelivered)).rowCount === 0);
  // The ticks are judged from the first to the last that ran, so that must span the whole load.
  const ended = new Date();
  await until(async () => (await db.query("SELECT FROM closings WHERE tick >= $1", [ended])).rowCount > 0);
  for (const bank of [...serving]) signalTo(bank, "SIGTERM");

  const endings = await Promise.all(lives.map(({ ended }) => ended));
  const rowsOf = async (table) => (await db.query(`SELECT * FROM ${table}`)).rows;
  return {
    ...{ requests, clients, seconds: busy / 1000, log, samples, killed, terminated, inFlight, endings },
    held: await Promise.all(held),
    complaints: lives.map((bank) => bank.complaints()).join(""),
    ...{ accounts: await rowsOf("accounts"), transfers: await rowsOf("transfers"), audit: await rowsOf("audit") },
    ...{ notifications: await rowsOf("notifications"), closings: await rowsOf("closings ORDER BY tick") },
  };
}
