import { rejects, throws } from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect } from "chai";
import fc from "fast-check";
import { TenantScope } from "weftly/tx";

/** Gets the tenant's one bean as the container would. Destroying it takes as long as `closing` says. */
function poolOf(scope, open, closing = nextTurn) {
  return scope.get("pool", () => {
    const pool = { tenant: scope.current };
    open.add(pool);
    scope.registerDestructionCallback("pool", () => closing().then(() => open.delete(pool)));
    return pool;
  });
}

describe("a tenant scope", () => {
  it("keeps a tenant's beans between runs, and evicts the tenant that has been idle longest", async () => {
    const [scope, open] = [new TenantScope({ maxOpen: 2 }), new Set()];
    const visit = (tenant) => scope.run(tenant, () => poolOf(scope, open));
    const first = await visit("a");
    await visit("b");
    expect(await visit("a")).to.equal(first);
    await visit("c");
    expect([...open].map(({ tenant }) => tenant)).to.deep.equal(["a", "c"]);
    await scope.close();
    expect(open.size).to.equal(0);
    await rejects(visit("a"), /has been closed/);
  });

  it("says what is wrong when there is no tenant, no room, or the run has ended", async () => {
    const scope = new TenantScope({ maxOpen: 1, acquireTimeout: 0.01 });
    throws(() => scope.current, /no current tenant/);
    throws(() => new TenantScope({ maxOpen: 0 }), /'maxOpen' must be/);
    await rejects(scope.run(undefined, nextTurn), /must be named/);
    await rejects(
      scope.run("a", () => scope.run("b", nextTurn)),
      /'b' waited 0.01 s/,
    );
    const { late } = await scope.run("a", () => ({ late: nextTurn().then(() => scope.current) }));
    await rejects(late, /run\(\) for the tenant 'a' that this code was started in has ended/);
  });

  it("never has too many tenants open, nor closes one that is in use, in any interleaving", async () => {
    const tenants = fc.array(fc.constantFrom("a", "b", "c", "d"), { maxLength: 12 });
    const property = fc.asyncProperty(fc.scheduler(), tenants, async (scheduler, requests) => {
      const [scope, open] = [new TenantScope({ maxOpen: 2 }), new Set()];
      const pause = () => scheduler.schedule(Promise.resolve());
      const work = async (tenant) => {
        const pool = poolOf(scope, open, pause);
        await pause();
        await scope.run(tenant, pause);
        expect([pool.tenant, open.has(pool), open.size <= 2]).to.deep.equal([tenant, true, true]);
      };
      const all = Promise.all(requests.map((tenant) => pause().then(() => scope.run(tenant, () => work(tenant)))));
      await scheduler.waitFor(all.then(() => scope.close()));
      expect(open.size).to.equal(0);
    });
    await fc.assert(property, { seed: 3, numRuns: 100 });
  });
});
