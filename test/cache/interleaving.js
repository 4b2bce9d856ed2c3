// Reads, writes, evictions and rollbacks in a seeded order, judged against what the database had committed.
import { setImmediate as tick } from "node:timers/promises";
import { expect } from "chai";

export function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (below) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % below;
  };
}

const KEYS = ["a", "b", "c"];

/** `beans` are `Users` beans, one for each context. Gives how many reads there were. */
export async function interleave({ seed, transactions, beans, steps = 40, setPause }) {
  const random = randomFrom(seed);
  const pick = (items) => items[random(items.length)];
  const pause = async () => {
    for (let turns = pick([0, 0, 1, 2, 8]); turns > 0; turns--) await tick();
  };
  setPause?.(pause);
  /** For each key: the newest value whose commit has returned. Values of one key commit in rising order. */
  const returned = new Map(KEYS.map((key) => [key, 0]));
  const doomed = new Set();
  const beingWritten = new Set();
  let lastValue = 0;
  let reads = 0;

  async function read(key, floor = returned.get(key)) {
    const value = (await pick(beans).find(key)) ?? 0;
    reads++;
    expect(doomed.has(value), `seed ${seed}: ${key} is ${value}, which is rolled back`).to.equal(false);
    expect(value, `seed ${seed}: ${key} is older than a commit that had returned`).to.be.at.least(floor);
  }

  async function write(key) {
    // The row's lock.
    if (beingWritten.has(key)) return read(key);
    beingWritten.add(key);
    const [users, method, value] = [pick(beans), pick(["save", "save", "put", "put", "saveAndClear"]), ++lastValue];
    const ending = pick(["commit", "commit", "throw", "mark", "savepoint"]);
    if (ending !== "commit") doomed.add(value);
    const finish = async (status) => {
      expect(await users.find(key), `seed ${seed}: a transaction misses its own write`).to.equal(value);
      await pause();
      if (ending === "mark") status.setRollbackOnly();
      else if (ending !== "commit") throw "rollback";
    };
    const work = (status) => users[method](key, value).then(() => finish(status));
    const forms = {
      outer: () => transactions.execute(work),
      own: () => users[method](key, value, () => transactions.execute(finish)),
      savepoint: () =>
        transactions.execute(() => transactions.execute({ propagation: "NESTED" }, work).catch(expected)),
    };
    await forms[ending === "savepoint" ? ending : ending === "mark" ? "outer" : pick(["outer", "own"])]().catch(
      expected,
    );
    if (ending === "commit") returned.set(key, value);
    beingWritten.delete(key);
  }

  function expected(error) {
    if (error !== "rollback") throw error;
  }

  function readInTransaction(key) {
    const isolation = pick(["READ_COMMITTED", "REPEATABLE_READ"]);
    const atBegin = returned.get(key);
    return transactions.execute({ isolation }, async () => {
      await pick(beans).find(pick(KEYS));
      await pause();
      await read(key, isolation === "REPEATABLE_READ" ? atBegin : undefined);
      await pause();
    });
  }

  const client = async () => {
    for (let step = 0; step < steps; step++) {
      await pick([read, read, read, read, read, readInTransaction, write])(pick(KEYS));
      await pause();
    }
  };
  await Promise.all(Array.from({ length: 5 }, client));
  for (const key of KEYS) await read(key);
  return reads;
}
