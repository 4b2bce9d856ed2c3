import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import KeyvRedis from "@keyv/redis";
import { expect } from "chai";
import Keyv from "keyv";
import { CacheManager } from "../../dist/runtime/cache/index.js";
import { createContext } from "../../dist/runtime/index.js";
import { orSkip } from "../support/databases.js";
import { build, fixture, writeFiles } from "../support/project.js";
import { Database } from "./database.js";
import { failureOf, guarantees } from "./guarantees.js";
import { interleave } from "./interleaving.js";
import { startRedis } from "./redis.js";

describe("a cache that contexts share through Redis", () => {
  let project, app, redis;
  let namespaces = 0;
  const managers = [];
  before(async function () {
    redis = await orSkip(this, startRedis);
    project = build({ "app.ts": fixture("cache")["app.ts"] });
    app = await project.load();
  });
  afterEach(() => Promise.all(managers.splice(0).map((manager) => manager[Symbol.asyncDispose]())));
  after(() => redis?.stop());

  // Two contexts with a connection each. They have nothing in common but the database and Redis.
  async function start(options) {
    const db = new Database();
    db.committed.set("ann", "old");
    const namespace = `test${++namespaces}`;
    const errors = [];
    const open = () => {
      const store = new Keyv(new KeyvRedis(redis.url), { namespace });
      const caches = new CacheManager({
        store,
        storeTimeout: "20s",
        onError: (error) => errors.push(error),
        ...options,
      });
      managers.push(caches);
      return createContext(app.App, { beans: { rows: db, transactions: db.transactions, caches } });
    };
    const contexts = [await open(), await open()];
    const [users, other] = contexts.map((context) => context.getBean(app.Users));
    return { db, users, other, guard: contexts[0].getBean(app.Guard), errors, namespace };
  }

  const until = async (holds) => {
    while (!(await holds())) await sleep(50);
  };

  describe("keeps its promises", () => guarantees(start));

  it("never gives a value that was rolled back, or is older than a commit that has returned", async () => {
    let [reads, loads] = [0, 0];
    for (let seed = 1; seed <= 15; seed++) {
      const { db, users, other, errors } = await start();
      const setPause = (pause) => (db.pause = pause);
      reads += await interleave({ seed, transactions: db.transactions, beans: [users, other], setPause });
      loads += db.reads;
      expect(errors).to.deep.equal([]);
    }
    expect(loads, "so few hits prove nothing").to.be.below(reads);
  });

  it("is shared with another process, which ends when its context closes", async () => {
    const { db, users, namespace } = await start();
    await users.find("ann");
    writeFiles(project.folder, {
      "other.js": `import KeyvRedis from "@keyv/redis";
        import Keyv from "keyv";
        import { createContext } from "weftly";
        import { CacheManager } from "weftly/cache";
        import { TransactionManager } from "weftly/tx";
        import { App, Users } from "./dist/app.js";
        const caches = new CacheManager({ store: new Keyv(new KeyvRedis("${redis.url}"), { namespace: "${namespace}" }), storeTimeout: "20s" });
        const transactions = new TransactionManager({ begin() {}, commit() {}, rollback() {} });
        const context = await createContext(App, { beans: { rows: { write() {} }, transactions, caches } });
        console.log(await context.getBean(Users).find("ann"));
        await context.getBean(Users).put("ann", "from the other process");
        await context.close();
        await caches[Symbol.asyncDispose]();`,
    });
    const { stdout } = await promisify(execFile)(process.execPath, ["other.js"], { cwd: project.folder });
    expect([stdout, await users.find("ann"), db.reads]).to.deep.equal(["old\n", "from the other process", 1]);
  });

  it("keeps what a snapshot read, once the key has stood for longer than clocks may differ", async () => {
    const { db, users } = await start();
    const read = () => db.transactions.execute({ isolation: "REPEATABLE_READ" }, () => users.find("ann"));
    await until(async () => {
      const before = db.reads;
      await read();
      return db.reads === before;
    });
  });

  it("gives back dates, maps, buffers and listed classes as they were, and keeps no other class", async () => {
    class Money {
      cents = 5n;
    }
    class Secret {}
    const { db, users, other, errors } = await start({ classes: [Money] });
    const value = { at: new Date(5), by: new Map([[1, new Set([NaN])]]), bytes: Buffer.from("a"), price: new Money() };
    db.committed.set("rich", value).set("odd", new Secret());
    await users.find("rich");
    const copy = await other.find("rich");
    expect(copy).to.not.equal(value);
    expect(copy).to.deep.equal(value);
    expect([copy.price instanceof Money, Buffer.isBuffer(copy.bytes), errors]).to.deep.equal([true, true, []]);
    await users.find("odd");
    expect(await other.find("odd")).to.be.instanceOf(Secret);
    expect(errors[0].message).to.include("Cache 'users': a result was not cached").and.include("'classes'");
  });

  for (const [how, lose, regain] of [
    ["down", "stop", "start"],
    ["frozen", "freeze", "thaw"],
  ]) {
    it(`goes on when the server is ${how} just after a commit, reports it, and evicts once it is back`, async () => {
      const { db, users, other, errors } = await start({ storeTimeout: 300 });
      await until(async () => ((db.reads = 0), await users.find("ann"), await other.find("ann"), db.reads === 0));
      errors.length = 0;
      db.afterCommit = redis[lose];
      try {
        await users.save("ann", "new");
        expect(errors.map(({ operation }) => operation)).to.deep.equal(["evict"]);
        expect([await users.find("ann"), await other.find("ann")]).to.deep.equal(["new", "new"]);
        expect(errors.map(({ operation }) => operation)).to.include("read");
        await db.transactions.execute(() => users.put("bob", "put"));
      } finally {
        await redis[regain]();
      }
      await until(async () => {
        db.reads = 0;
        expect(await users.find("ann")).to.equal("new");
        return (await other.find("ann")) === "new" && db.reads === 0;
      });
    });
  }

  it("refuses an adapter in place of a Keyv instance, and an instance that hides its errors", () => {
    expect(() => new CacheManager({ store: new Map() })).to.throw("'store' must be a Keyv instance");
    expect(() => new CacheManager({ store: new KeyvRedis(redis.url) })).to.throw("'store' must be a Keyv instance");
    expect(() => new CacheManager({ store: new Keyv({ emitErrors: false }) })).to.throw("must report its errors");
  });

  it("refuses to start with a method that cannot wait for the store", async () => {
    const { App } = await build({
      "app.ts": `import { Application, Provided, Service } from "weftly";
        import { Cacheable, type CacheManager } from "weftly/cache";
        @Service() export class Prices { @Cacheable("prices") of(id: string): number { return 1; } }
        @Application() export class App { @Provided() caches!: CacheManager; }`,
    }).load();
    const error = await failureOf(createContext(App, { beans: { caches: new CacheManager({ store: new Keyv() }) } }));
    expect(error.message).to.include("Prices.of is not async");
    await createContext(App, {
      beans: { caches: new CacheManager({ store: new Keyv(), caches: { prices: { store: "memory" } } }) },
    });
  });
});
