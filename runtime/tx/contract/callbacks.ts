import assert from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import { TransactionCallbackError } from "../errors.js";
import { currentTransaction } from "../manager.js";
import { expectFailure, expectPlanned, failureOf, Planned, type Case } from "./setup.js";

export const callbackCases: readonly Case[] = [
  {
    name: "runs before-commit callbacks in the transaction, which their failure rolls back",
    async run(s) {
      await s.run((status) => status.beforeCommit(() => s.insert("a")));
      const failing = s.run((status) => s.insert("b").then(() => status.beforeCommit(() => s.insertAndThrow("c"))));
      await expectPlanned(failing);
      await s.expectRows("a");
    },
  },
  {
    name: "awaits an after-commit callback, whose queries run outside the finished transaction",
    async run(s) {
      await s.run(async (status) => {
        await s.insert("a");
        status.afterCommit(async () => {
          await nextTurn();
          assert.equal(currentTransaction().active, false);
          await s.insert("autocommitted");
          await s.run(() => s.insert("in a new transaction"));
        });
      });
      await s.expectRows("a", "autocommitted", "in a new transaction");
    },
  },
  {
    name: "reports a failing after-commit callback without claiming a rollback, and runs the others",
    async run(s) {
      const call = s.run(async (status) => {
        await s.insert("a");
        status.afterCommit(() => s.insertAndThrow("b"));
        status.afterCommit(() => s.insert("c"));
        return 42;
      });
      const error = (await expectFailure(call, TransactionCallbackError, /was committed/)) as TransactionCallbackError;
      assert.deepEqual([error.outcome, error.result, error.cause instanceof Planned], ["committed", 42, true]);
      await s.expectRows("a", "b", "c");
    },
  },
  {
    name: "treats callbacks from a savepoint that rolled back as rolled back",
    async run(s) {
      const seen: string[] = [];
      const register = (name: string): void =>
        currentTransaction().registerSynchronization({
          beforeCommit: () => seen.push(`${name} beforeCommit`),
          afterCommit: () => seen.push(`${name} afterCommit`),
          afterRollback: () => seen.push(`${name} afterRollback`),
        });
      await s.run(async () => {
        await failureOf(s.nested(() => s.nested(() => register("undone")).then(() => s.insertAndThrow("a"))));
        await s.nested(() => register("kept"));
      });
      assert.deepEqual(seen, ["kept beforeCommit", "undone afterRollback", "kept afterCommit"]);
    },
  },
];
