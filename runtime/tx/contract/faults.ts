import assert from "node:assert/strict";
import { TransactionOutcomeUnknownError, UnexpectedRollbackError } from "../errors.js";
import { expectFailure, expectPlanned, failureOf, Planned, type Case, type OpenedAdapter } from "./setup.js";

/** Makes the driver's next call of a command fail before it reaches the database. */
function breakOnce(s: OpenedAdapter, command: "commit" | "rollback", error: Error): void {
  const original = s.driver[command];
  s.driver[command] = () => {
    Object.assign(s.driver, { [command]: original });
    throw error;
  };
}

const succeeds = (work: Promise<unknown>): Promise<boolean> =>
  work.then(
    () => true,
    () => false,
  );

export const faultCases: readonly Case[] = [
  {
    name: "reports success after a caught SQL error only if the work is committed",
    async run(s) {
      const outer = s.run(() => s.insert("a").then(() => failureOf(s.insert("a"))));
      const committed = await succeeds(outer);
      if (!committed) await expectFailure(outer, UnexpectedRollbackError);
      await s.expectRows(...(committed ? ["a"] : []));
    },
  },
  {
    name: "reports success after an SQL error caught in a savepoint only if its work is kept",
    async run(s) {
      const kept = await s.run(async () => {
        const nested = s.nested(() => s.insert("a").then(() => failureOf(s.insert("a"))));
        const kept = await succeeds(nested);
        if (!kept) await expectFailure(nested, UnexpectedRollbackError);
        await s.insert("b");
        return kept;
      });
      await s.expectRows("b", ...(kept ? ["a"] : []));
    },
  },
  {
    name: "lets nothing autocommit after the database has ended the transaction",
    when: ({ endTransaction }) => endTransaction,
    async run(s) {
      const outer = s.run(async () => {
        await s.insert("a");
        await failureOf(s.nested(async () => s.setup.endTransaction!(s.manager)));
        await expectFailure(s.insert("b"), UnexpectedRollbackError);
      });
      await expectFailure(outer, UnexpectedRollbackError);
      await s.expectRows();
    },
  },
  {
    name: "gives the original error when the rollback fails, with that failure attached",
    async run(s) {
      const second = new Error("The rollback failed.");
      breakOnce(s, "rollback", second);
      const error = await expectPlanned(s.run(() => s.insertAndThrow("a")));
      assert.deepEqual((error as { suppressed?: unknown }).suppressed, [second]);
      // A connection that went back to the pool with its transaction open would commit "a" here.
      await Promise.all(Array.from({ length: s.setup.connections }, () => s.run(() => s.expectRows())));
      await s.expectRows();
    },
  },
  {
    name: "survives a connection that dies in a transaction",
    when: ({ loseConnection }) => loseConnection,
    async run(s) {
      const lose = (): Promise<unknown> => s.insert("a").then(() => s.setup.loseConnection!(s.manager));
      await expectPlanned(s.run(() => lose().then(() => Promise.reject(new Planned()))));
      await failureOf(s.run(() => lose().then(() => s.insert("b"))));
      await failureOf(
        s.run(() =>
          lose()
            .then(() => succeeds(s.insert("c")))
            .then(() => succeeds(s.insert("d"))),
        ),
      );
      await failureOf(s.run(lose));
      await s.expectRows();
    },
  },
  {
    name: "runs no after-commit callback when the database refuses the commit",
    when: ({ failAtCommit }) => failAtCommit,
    async run(s) {
      const seen: string[] = [];
      const refused = s.run(async (status) => {
        status.afterCommit(() => seen.push("afterCommit"));
        status.afterCompletion((outcome) => seen.push(outcome));
        await s.insert("a");
        await s.setup.failAtCommit!(s.manager);
        seen.push("returned");
      });
      assert.ok(!((await failureOf(refused)) instanceof TransactionOutcomeUnknownError));
      assert.deepEqual(seen, ["returned", "rolled-back"]);
      await s.expectRows();
    },
  },
  {
    name: "says that the outcome is unknown when the commit gets no answer",
    async run(s) {
      const seen: string[] = [];
      const lost = s.run(async (status) => {
        status.afterCommit(() => seen.push("afterCommit"));
        status.afterRollback(() => seen.push("afterRollback"));
        status.afterCompletion((outcome) => seen.push(outcome));
        await s.insert("a");
        if (s.setup.loseConnectionAtCommit) return s.setup.loseConnectionAtCommit(s.manager);
        breakOnce(s, "commit", new Error("The connection was lost."));
        breakOnce(s, "rollback", new Error("The connection was lost."));
      });
      await expectFailure(lost, TransactionOutcomeUnknownError, /outcome.*unknown/);
      assert.deepEqual(seen, ["unknown"]);
    },
  },
];
