import { expect } from "chai";
import pg from "pg";
import { Cacheable, CacheManager, CachePut } from "../../dist/runtime/cache/index.js";
import { createContext } from "../../dist/runtime/index.js";
import { createTestContext } from "../../dist/runtime/testing/index.js";
import { PgTransactionManager } from "../../dist/runtime/tx/adapters/pg.js";
import { orSkip, startPostgres } from "../support/databases.js";
import { build, fixture } from "../support/project.js";
import { Database } from "./database.js";
import { failureOf, guarantees } from "./guarantees.js";
import { interleave } from "./interleaving.js";

describe("a cache in memory", () => {
  let app;
  before(async () => (app = await build({ "app.ts": fixture("cache")["app.ts"] }).load()));

  async function start({ caches, ...options } = {}) {
    const db = new Database();
    db.committed.set("ann", "old");
    const beans = { rows: db, transactions: db.transactions, ...(caches && { caches }) };
    const context = await createTestContext(app.App, { beans, ...options });
    const users = context.getBean(app.Users);
    return { db, users, other: users, guard: context.getBean(app.Guard) };
  }

  guarantees(start);

  it("never gives a value that was rolled back, or is older than a commit that has returned", async () => {
    let [reads, loads] = [0, 0];
    for (let seed = 1; seed <= 150; seed++) {
      const { db, users } = await start();
      const setPause = (pause) => (db.pause = pause);
      reads += await interleave({ seed, transactions: db.transactions, beans: [users], setPause });
      loads += db.reads;
    }
    expect(loads, "so few hits prove nothing").to.be.below(reads);
  });

  it("does the same on PostgreSQL", async function () {
    const server = await orSkip(this, startPostgres);
    const transactions = new PgTransactionManager(new pg.Pool(server.config));
    try {
      const query = (...args) => transactions.client.query(...args);
      await query("CREATE TABLE rows (id text PRIMARY KEY, value int)");
      const rows = {
        read: async (id) => (await query("SELECT value FROM rows WHERE id = $1", [id])).rows[0]?.value,
        write: (id, value) =>
          query("INSERT INTO rows VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET value = $2", [id, value]),
      };
      for (let seed = 1; seed <= 5; seed++) {
        await query("TRUNCATE rows");
        const context = await createContext(app.App, { beans: { rows, transactions } });
        await interleave({ seed, transactions, beans: [context.getBean(app.Users)] });
      }
    } finally {
      await transactions.close();
      await server.stop();
    }
  });

  it("drops the entry that was used longest ago when it is full", async () => {
    const { db, users } = await start({ caches: new CacheManager({ caches: { users: { maxEntries: 2 } } }) });
    for (const id of ["a", "b", "a", "c", "a"]) await users.find(id);
    expect(db.reads).to.equal(3);
    await users.find("b");
    expect(db.reads).to.equal(4);
  });

  it("refuses to start with a setting that is not a duration", async () => {
    const error = await failureOf(start({ properties: { "brief.ttl": "soon" } }));
    expect(error.message).to.include(`@Cacheable on Users.brief: 'ttl' must be a duration`).and.include("${brief.ttl");
  });

  it("warns of settings for a cache that does not exist", async () => {
    const warning = new Promise((resolve) => process.once("warning", resolve));
    await start({ caches: new CacheManager({ caches: { user: { ttl: "1m" } } }) });
    expect((await warning).message)
      .to.include("settings for 'user'")
      .and.include("users");
  });

  it("can be switched off in a test", async () => {
    const off = await start({ withoutAspects: Cacheable });
    await off.users.find("ann");
    await off.users.find("ann");
    expect(off.db.reads).to.equal(2);
    const { db, users } = await start({ withoutAspects: [CachePut] });
    await users.find("ann");
    await users.put("ann", "new");
    expect([await users.find("ann"), db.reads]).to.deep.equal(["new", 2]);
  });
});

describe("cache keys", () => {
  let app, keys;
  before(async () => (app = await build({ "app.ts": fixture("cache")["keys.ts"] }).load()));
  beforeEach(async () => (keys = (await createContext(app.App)).getBean(app.Keys)));

  it("differ for values that differ, and agree for equal data", () => {
    const values = () => [
      ...[1, "1", 1n, "1n", "~1", true, "true", "~true", null, undefined, "", NaN, [], {}, [1], ["1"], [[1]], [null]],
      ...[
        [undefined],
        ["a,b"],
        ["a", "b"],
        { a: 1 },
        { a: "1" },
        { "a:1,b": 2 },
        { a: 1, b: 2 },
        new Date(1),
        new Date(2),
      ],
      ...[new Map([["a", 1]]), new Map([["a", 2]]), new Map(), new Set(), new Set([1]), Buffer.from("a")],
      JSON.parse('{ "__proto__": 1 }'),
    ];
    const first = values().map((value) => keys.one(value));
    expect(new Set(first).size).to.equal(first.length);
    expect(values().map((value) => keys.one(value))).to.deep.equal(first);
    expect(keys.one({ b: 2, a: 1 })).to.equal(keys.one({ a: 1, b: 2 }));
  });

  it("tell lists of arguments apart", () => {
    const results = [keys.many("a,b"), keys.many("a", "b"), keys.many(["a", "b"]), keys.many(), keys.many("a", "b")];
    expect(results).to.deep.equal([1, 2, 3, 4, 2]);
    expect([keys.two("a"), keys.two("a", undefined), keys.none(), keys.none()]).to.deep.equal([5, 5, 6, 6]);
  });

  it("are matched by an eviction's key function, with each eviction of a method", () => {
    const all = () => [keys.two("a", 1), keys.two("b"), keys.one(1)];
    all();
    keys.change({ text: "a", page: 1 });
    expect(all()).to.deep.equal([4, 2, 3]);
    keys.change({ text: "all" });
    expect(all()).to.deep.equal([4, 2, 5]);
  });

  it("are not made of an object whose state is hidden: the call is not cached, with a warning", async () => {
    class Id {
      #id;
      constructor(id) {
        this.#id = id;
      }
      toString() {
        return this.#id;
      }
    }
    const warning = new Promise((resolve) => process.once("warning", resolve));
    expect([keys.one(new Id("a")), keys.one(new Id("b"))]).to.deep.equal([1, 2]);
    expect((await warning).message)
      .to.include("Keys.one has no key")
      .and.include("instance of Id");
  });

  it("follow a condition on the arguments and one on the result", async () => {
    for (const id of [0, 0, 1, 1, 2, 2]) await keys.picky(id);
    expect(keys.calls).to.equal(5);
  });

  it("let a method call itself with the key that it is loading", async () => {
    expect(await keys.token(3)).to.equal("token");
  });

  it("reach an override through the method that it overrides", () => {
    expect([keys.inherited(1), keys.inherited(1), keys.inherited(2)]).to.deep.equal([1, 1, 2]);
  });

  it("can be evicted through the manager, which refuses a misspelt name", async () => {
    expect([keys.two("a", 1), keys.one(1)]).to.deep.equal([1, 2]);
    await keys.manager.evict("two", ["a", 1]);
    await keys.manager.clear("one");
    expect([keys.two("a", 1), keys.one(1)]).to.deep.equal([3, 4]);
    expect((await failureOf(keys.manager.clear("tow"))).message).to.include("There is no cache 'tow'");
  });
});
