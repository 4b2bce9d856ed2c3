import { expect } from "chai";
import { transactionControls } from "../../dist/runtime/tx/monitors/transaction-control.js";

describe("the search for statements that begin or end a transaction", () => {
  const check = (dialect, cases) => {
    for (const [sql, controls] of cases) expect(transactionControls(sql, dialect).join(), sql).to.equal(controls);
  };

  it("knows each spelling of PostgreSQL", () =>
    check("postgres", [
      ["start transaction read only; select 1; End Work", "begin,end"],
      ["ABORT; PREPARE TRANSACTION 'x'", "end,end"],
      ["COMMIT TRANSACTION AND CHAIN", "end,begin"],
      ["ROLLBACK AND NO CHAIN", "end"],
      ["ROLLBACK WORK TO SAVEPOINT a; COMMIT PREPARED 'x'; PREPARE q AS SELECT 1", ""],
    ]));

  it("passes over text, names, comments and the bodies of functions", () =>
    check("postgres", [
      [`SELECT '; commit', 'it''s; end', E'\\'; commit', 1 AS "; commit", $1 -- ; commit`, ""],
      ["DO $x$ BEGIN $$; END $x$; /* /* */ ; COMMIT */ SELECT CASE WHEN a$b$ THEN 1 END", ""],
      ["CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; END; COMMIT", "end"],
      ["SELECT '\\'; COMMIT; --'", "end"],
    ]));

  it("passes over SQLite's triggers and quoted names", () =>
    check("sqlite", [
      ["CREATE TEMP TRIGGER t AFTER INSERT ON a BEGIN SELECT 1; END; SELECT [; end], `; end`", ""],
      ["/* /* */ COMMIT; BEGIN IMMEDIATE", "end,begin"],
    ]));
});
