// What the cache promises, as tests that run on each kind of store.
import { setImmediate as tick } from "node:timers/promises";
import { expect } from "chai";
import { currentTransaction, detach } from "../../dist/runtime/tx/index.js";
import { gate } from "./database.js";

export const failureOf = (promise) =>
  promise.then(
    () => expect.fail("It did not fail."),
    (error) => error,
  );
const fail = () => Promise.reject(new Error("no"));

/** `start` gives `db`, with "ann" as "old", and the bean `users`. `other` is the same bean, or one of another context. */
export function guarantees(start) {
  let db, users, other, guard;
  beforeEach(async () => ({ db, users, other, guard } = await start()));
  const readsOf = async (work) => {
    const before = db.reads;
    await work();
    return db.reads - before;
  };

  it("runs the method once for a key, and again after an eviction", async () => {
    expect([await users.find("ann"), await other.find("ann"), db.reads]).to.deep.equal(["old", "old", 1]);
    await users.save("ann", "new");
    expect([await other.find("ann"), await users.find("ann"), db.reads]).to.deep.equal(["new", "new", 2]);
  });

  it("evicts one key and keeps the others, or evicts all", async () => {
    await Promise.all([users.find("ann"), users.find("bob")]);
    await users.save("ann", "new");
    expect(await readsOf(() => other.find("bob"))).to.equal(0);
    await users.saveAndClear("ann", "newer");
    expect(await readsOf(() => other.find("bob"))).to.equal(1);
  });

  it("keeps what a put returned, once it is committed", async () => {
    await other.find("ann");
    await users.put("ann", "new");
    expect([await other.find("ann"), db.reads]).to.deep.equal(["new", 1]);
    await failureOf(db.transactions.execute(() => users.put("ann", "undone").then(fail)));
    expect(await other.find("ann")).to.equal("new");
  });

  it("gives nobody else a value from a transaction that is open or rolled back", async () => {
    const work = db.transactions.execute(async () => {
      await db.write("ann", "dirty");
      expect(await users.find("ann")).to.equal("dirty");
      expect(await detach(() => other.find("ann"))).to.equal("old");
      await fail();
    });
    expect((await failureOf(work)).message).to.equal("no");
    expect([await other.find("ann"), await users.find("ann")]).to.deep.equal(["old", "old"]);
  });

  it("keeps nothing from a savepoint that is rolled back, though its transaction commits", async () => {
    await db.transactions.execute(async () => {
      const dirty = () => db.write("ann", "dirty").then(() => users.find("ann"));
      await failureOf(db.transactions.execute({ propagation: "NESTED" }, () => dirty().then(fail)));
    });
    expect(await other.find("ann")).to.equal("old");
  });

  it("keeps nothing from a method that asked for a rollback and returned", async () => {
    expect(await users.preview("ann")).to.equal("draft");
    expect(await readsOf(() => other.preview("ann"))).to.equal(1);
    await users.put("ann", "undone", () => currentTransaction().setRollbackOnly());
    expect(await other.find("ann")).to.equal("old");
  });

  it("keeps what a transaction read, once it has committed", async () => {
    await db.transactions.execute(() => users.find("ann"));
    expect(await readsOf(() => other.find("ann"))).to.equal(0);
  });

  it("drops what another caller read between an eviction and its commit", async () => {
    await db.transactions.execute(async () => {
      await users.save("ann", "new");
      expect(await detach(() => other.find("ann"))).to.equal("old");
    });
    expect([await other.find("ann"), await users.find("ann")]).to.deep.equal(["new", "new"]);
  });

  it("gives the new value to code that runs right after the commit", async () => {
    await users.find("ann");
    let seen;
    await users.save("ann", "new", () =>
      currentTransaction().afterCommit(async () => (seen = await users.find("ann"))),
    );
    expect(seen).to.equal("new");
  });

  for (const write of ["save", "put", "saveAndClear"]) {
    it(`neither keeps nor shares a slow load that began before ${write}`, async () => {
      const slow = gate();
      db.afterRead = slow.pass;
      const loading = other.find("ann");
      await slow.reached;
      await users[write]("ann", "new");
      expect(await other.find("ann")).to.equal("new");
      slow.open();
      expect(await loading).to.equal("old");
      expect([await other.find("ann"), await users.find("ann")]).to.deep.equal(["new", "new"]);
    });
  }

  it("keeps nothing that an older snapshot read after an eviction", async () => {
    await db.transactions.execute({ isolation: "REPEATABLE_READ" }, async () => {
      await detach(() => users.save("ann", "new"));
      expect(await other.find("ann")).to.equal("old");
    });
    expect(await other.find("ann")).to.equal("new");
  });

  it("keeps neither of two puts that end in another order than they committed", async () => {
    const late = gate();
    db.afterCommit = late.pass;
    const first = users.put("ann", "first");
    await late.reached;
    await other.put("ann", "second");
    late.open();
    await first;
    expect([await users.find("ann"), await other.find("ann")]).to.deep.equal(["second", "second"]);
  });

  it("shows a transaction its own write, also before the evicting method has returned", async () => {
    await users.find("ann");
    await db.transactions.execute(async () => {
      await users.save("ann", "new", async () => expect(await users.find("ann")).to.equal("new"));
      await detach(() => other.find("ann"));
      expect(await users.find("ann")).to.equal("new");
    });
  });

  it("evicts when the outcome of the commit is unknown", async () => {
    for (const write of [
      () => users.put("ann", "first"),
      () => db.transactions.execute(() => users.save("ann", "2nd")),
    ]) {
      await other.find("ann");
      db.afterCommit = fail;
      expect((await failureOf(write())).name).to.equal("TransactionOutcomeUnknownError");
      expect(await other.find("ann")).to.equal(db.committed.get("ann"));
    }
  });

  it("loads once for a hundred callers, gives them all its failure, and does not keep that", async () => {
    const failure = new Error("down");
    db.afterRead = () => tick().then(() => Promise.reject(failure));
    const errors = await Promise.all(Array.from({ length: 100 }, () => failureOf(users.find("ann"))));
    expect([db.reads, new Set(errors)]).to.deep.equal([1, new Set([failure])]);
    expect(await users.find("ann")).to.equal("old");
  });

  it("keeps undefined, null, 0 and false", async () => {
    for (const [index, value] of [undefined, null, 0, false, ""].entries()) {
      db.committed.set(`k${index}`, value);
      expect([await users.find(`k${index}`), await other.find(`k${index}`)]).to.deep.equal([value, value]);
    }
    expect(db.reads).to.equal(5);
  });

  it("runs a guard on every call, hits included", async () => {
    await users.find("ann");
    guard.isOpen = false;
    expect((await failureOf((async () => users.find("ann"))())).message).to.equal("forbidden");
  });

  it("forgets an entry when its time is up", async () => {
    await users.brief("ann");
    db.committed.set("ann", "new");
    while ((await other.brief("ann")) === "old") await new Promise((resolve) => setTimeout(resolve, 10));
  });
}
