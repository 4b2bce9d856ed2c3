import { expect } from "chai";
import { transactionContract } from "weftly/tx/contract";
import { orSkip } from "../support/databases.js";
import { adapters, open } from "./adapters.js";
import { differentialTests } from "./differential.js";
import { mariaDb, pglite, postgres, sqlite } from "./engines.js";
import { libraryTests } from "./libraries.js";
import { truthTests } from "./truth.js";

for (const engine of [postgres, mariaDb, pglite, sqlite]) {
  describe(`transactions on ${engine.name}`, () => {
    let db;
    before(async function () {
      db = await orSkip(this, engine.start);
    });
    after(() => db?.stop());

    for (const adapter of adapters.filter((adapter) => adapter.engine === engine)) {
      describe(`through ${adapter.title ?? adapter.name}`, () => {
        before(function () {
          return orSkip(this, () => adapter.needs?.());
        });
        let opened;
        const sql = (text) => adapter.sql(opened.manager.client, text);
        const faults = Object.entries(engine.faults).map(([name, fault]) => [name, () => fault(sql, db)]);
        const setup = {
          connections: engine.connections,
          async open(options) {
            await db.clear();
            opened = await open(adapter, db, options);
            return opened.manager;
          },
          close: (manager) => engine.embedded || manager.close(),
          insert: ({ client }, name) => adapter.insert(client, name),
          names: async ({ client }) => (await adapter.rows(client)).map(({ name }) => name),
          borrowed: () => (adapter.borrowed ?? engine.borrowed)?.(opened.pool) ?? 0,
          ...Object.fromEntries(faults),
        };

        describe("keeps the contract:", () => {
          for (const { name, run } of transactionContract(setup)) it(name, run);
        });

        /** Declares a test that gets the opened adapter, and must leave exactly these rows. */
        const test = (title, rows, body, options = {}) =>
          it(title, async () => {
            const manager = await setup.open(options);
            try {
              const insert = async (name, client = manager.client) => adapter.insert(client, name);
              await body({ ...opened, client: manager.client, db, sql: async (text) => sql(text), insert });
              expect(await setup.names(manager)).to.have.members(rows);
              expect(setup.borrowed()).to.equal(0);
            } finally {
              await setup.close(manager);
            }
          });
        libraryTests(adapter, test);
        truthTests(adapter, test);
        differentialTests(adapter, () => db);
      });
    }
  });
}
