// Runs each scenario on a library's stock client and on the manager's, and compares what they did.
import { expect } from "chai";
import { pglite } from "./engines.js";
import { messageOf, scenariosOf } from "./scenarios.js";

/** Declares the comparisons for one adapter. `database()` gives the engine's running database. */
export function differentialTests(adapter, database) {
  const { engine, stock = (source) => source, end = (_, pool) => (pool.end ?? pool.close).call(pool) } = adapter;
  // Kysely has had no dialect for PGlite in the versions that run on every Node that we support.
  if (adapter.name === "kysely" && engine === pglite) return;

  async function run(isManaged, body, extend = (source) => source) {
    await database().clear();
    const { source, pool } = await adapter.connect(database());
    const manager = isManaged ? new adapter.Manager(extend(source), adapter.options) : undefined;
    const client = manager?.client ?? stock(extend(source));
    try {
      const ended = await (async () => body(client))().then(
        (result) => ({
          result: JSON.parse(JSON.stringify(result ?? null, (_, v) => (typeof v === "bigint" ? `${v}` : v))),
        }),
        (error) => ({ error: messageOf(error) }),
      );
      return { ...ended, rows: (await adapter.rows(client)).map(({ name }) => name).sort() };
    } finally {
      if (!engine.embedded) await (manager ? manager.close() : end(source, pool));
    }
  }

  describe("does as the stock client does when it", () => {
    scenariosOf(adapter, (title, body, { refused, extend } = {}) => {
      it(refused ? `${title}, or refuses by name` : title, async () => {
        const ours = await run(true, body, extend);
        if (refused)
          return expect(ours).to.deep.include({ rows: [] }).and.to.have.property("error").that.matches(refused);
        const theirs = await run(false, body, extend);
        // A mistake in a scenario would fail on both.
        expect(theirs.error ?? "").not.to.match(/is not a function|is not defined|Cannot read prop/);
        expect(ours).to.deep.equal(theirs);
      });
    });
  });
}
