import fs from "node:fs";
import { expect } from "chai";
import { orSkip } from "../support/databases.js";
import { build, fixture, repository } from "../support/project.js";
import { servers } from "./servers.js";

const { cases } = JSON.parse(fs.readFileSync(`${repository}/fixtures/conformance/transactions.json`, "utf8"));

const call = (id, propagation, rest = {}) => ({
  id,
  propagation,
  children: [],
  catches: false,
  ends: "return",
  ...rest,
});
const recordedName = ({ name }) => (name === "AppError" ? name : name.replace(/Error$/, ""));

for (const { name, start, connect } of servers) {
  describe(`propagation through compiled methods on ${name}`, () => {
    let server, db, calls;
    before(async function () {
      server = await orSkip(this, start);
      db = connect(server.config, 10);
      await db.sql("CREATE TABLE item (name varchar(100))");
      const app = await build(fixture("transactions/trees")).load();
      calls = await app.start(db.manager, { insert: (row) => db.sql(`INSERT INTO item VALUES ('${row}')`) });
    });
    after(async () => {
      await db?.manager.close();
      await server?.stop();
    });

    async function outcomeOf(tree) {
      calls.caught.length = 0;
      const error = await calls.run(tree).then(() => null, recordedName);
      const rows = await db.sql("SELECT name FROM item");
      await db.sql("DELETE FROM item");
      return { rows: rows.map((row) => row.name).sort(), error };
    }

    it("gives Spring's rows and error for every recorded tree", async () => {
      expect(cases).to.have.length(1023);
      for (const { tree, expected } of cases)
        expect(await outcomeOf(tree), JSON.stringify(tree)).to.deep.equal(expected);
      expect(db.borrowed()).to.equal(0);
    });

    const failing = call("c", "REQUIRED", { ends: "throw" });
    const catching = (...children) => call("a", "REQUIRED", { catches: true, children });

    it("clears the rollback-only mark by rolling back to a savepoint", async () => {
      const outcome = await outcomeOf(catching(call("b", "NESTED", { children: [failing] })));
      expect(outcome).to.deep.equal({ rows: ["a:after", "a:before"], error: null });
      expect(calls.caught.map(recordedName)).to.deep.equal(["AppError"]);
    });

    it("rolls back a NESTED call that returns while the mark is set, and tells its caller", async () => {
      const outcome = await outcomeOf(catching(call("b", "NESTED", { catches: true, children: [failing] })));
      expect(outcome).to.deep.equal({ rows: ["a:after", "a:before"], error: null });
      expect(calls.caught.map(recordedName)).to.deep.equal(["AppError", "UnexpectedRollback"]);
    });

    it("refuses to start a NESTED call in a marked transaction", async () => {
      const outcome = await outcomeOf(catching(failing, call("b", "NESTED")));
      expect(outcome).to.deep.equal({ rows: [], error: "UnexpectedRollback" });
      expect(calls.caught.map(recordedName)).to.deep.equal(["AppError", "CannotCreateTransaction"]);
    });
  });
}
