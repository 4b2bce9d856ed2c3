import assert from "node:assert/strict";
import {
  CannotCreateTransactionError,
  IllegalTransactionStateError,
  TransactionTimedOutError,
  UnexpectedRollbackError,
} from "../errors.js";
import { ISOLATIONS } from "../option-rules.js";
import { expectFailure, expectPlanned, failureOf, gate, Planned, type Case } from "./setup.js";

export const semanticsCases: readonly Case[] = [
  {
    name: "autocommits outside a transaction",
    async run(s) {
      await s.insert("a");
      await failureOf(s.insert("a"));
      await s.expectRows("a");
    },
  },
  {
    name: "commits, and returns the result",
    async run(s) {
      const result = await s.run(async () => {
        await s.insert("a");
        await s.expectRows("a");
        return 42;
      });
      assert.equal(result, 42);
      await s.expectRows("a");
    },
  },
  {
    name: "rolls back on a throw, and on setRollbackOnly",
    async run(s) {
      await expectPlanned(s.run(() => s.insertAndThrow("a")));
      await s.run(async (status) => {
        await s.insert("b");
        status.setRollbackOnly();
      });
      await s.expectRows();
    },
  },
  {
    name: "commits after an error that noRollbackFor names",
    async run(s) {
      await expectPlanned(s.run(() => s.insertAndThrow("a"), { noRollbackFor: Planned }));
      await s.expectRows("a");
    },
  },
  {
    name: "does not commit after a call that joined has failed",
    async run(s) {
      const outer = s.run(async () => {
        await s.insert("a");
        await failureOf(s.run(() => s.insertAndThrow("b")));
      });
      assert.ok((await expectFailure(outer, UnexpectedRollbackError)).cause instanceof Planned);
      await s.expectRows();
    },
  },
  {
    name: "enforces MANDATORY and NEVER",
    async run(s) {
      await expectFailure(
        s.run(() => s.insert("a"), { propagation: "MANDATORY" }),
        IllegalTransactionStateError,
      );
      await s.run(async () => {
        await s.run(() => s.insert("b"), { propagation: "MANDATORY" });
        await expectFailure(
          s.run(() => s.insert("c"), { propagation: "NEVER" }),
          IllegalTransactionStateError,
        );
      });
      await s.expectRows("b");
    },
  },
  {
    name: "keeps the work of REQUIRES_NEW and NOT_SUPPORTED apart from the caller's",
    when: ({ connections }) => connections > 1,
    async run(s) {
      const outer = s.run(async () => {
        await s.insert("outer");
        await s.run(() => s.expectRows().then(() => s.insert("new")), { propagation: "REQUIRES_NEW" });
        await s.run(() => s.insert("none"), { propagation: "NOT_SUPPORTED" });
        await s.insertAndThrow("resumed");
      });
      await expectPlanned(outer);
      await s.expectRows("new", "none");
    },
  },
  {
    name: "rolls back to a savepoint, after a throw or an SQL error, and goes on",
    async run(s) {
      await s.run(async () => {
        await s.insert("a");
        await expectPlanned(s.nested(() => s.nested(() => s.insert("b")).then(() => s.insertAndThrow("c"))));
        await failureOf(s.nested(() => s.insert("d").then(() => s.insert("a"))));
        await s.nested(() => s.insert("e"));
      });
      await s.expectRows("a", "e");
    },
  },
  {
    name: "undoes a savepoint that succeeded when its caller fails",
    async run(s) {
      await expectPlanned(s.run(() => s.nested(() => s.insert("a")).then(() => s.insertAndThrow("b"))));
      await s.expectRows();
    },
  },
  {
    name: "runs a lazy query that the method returns inside the transaction",
    async run(s) {
      const lazily = (name: string): PromiseLike<void> => ({ then: (...handlers) => s.insert(name).then(...handlers) });
      await s.run((status) => (status.setRollbackOnly(), lazily("a")));
      await s.run((status) => (status.setRollbackOnly(), s.setup.insert(s.manager, "b")));
      await s.run(() => s.setup.insert(s.manager, "c"));
      await s.expectRows("c");
    },
  },
  {
    name: "refuses writes under readOnly, for that transaction only",
    async run(s) {
      const error = await failureOf(s.run(() => s.insert("a"), { readOnly: true }));
      assert.equal(error instanceof CannotCreateTransactionError, !s.driver.readOnly);
      await s.insert("b");
      await s.expectRows("b");
    },
  },
  {
    name: "sets each isolation level, for that transaction only, or refuses it",
    async run(s) {
      const level = async (): Promise<string | undefined> =>
        (await s.setup.isolation?.(s.manager))?.toUpperCase().replace(/[ -]/, "_");
      const usual = await s.run(level);
      for (const isolation of ISOLATIONS) {
        const attempt = s.run(level, { isolation });
        if (s.driver.isolationLevels?.includes(isolation)) assert.equal(await attempt, usual && isolation);
        else await expectFailure(attempt, CannotCreateTransactionError, /cannot honour/);
        assert.equal(await s.run(level), usual);
      }
    },
  },
  {
    name: "rolls back at the timeout, even if the method never ends",
    async run(s) {
      const later = gate();
      let body!: Promise<void>;
      const work = (): Promise<void> =>
        (body = s
          .insert("a")
          .then(() => later.opened)
          .then(() => s.insert("b")));
      await expectFailure(s.run(work, { timeout: 0.05 }), TransactionTimedOutError, /Contract\.method/);
      later.open();
      await failureOf(body);
      await s.expectRows();
    },
  },
  {
    name: "stops a running statement at the timeout, and frees its locks",
    when: ({ runSlowly }) => runSlowly,
    async run(s) {
      const slow = s.run(() => s.insert("a").then(() => s.setup.runSlowly!(s.manager)), { timeout: 0.2 });
      await expectFailure(slow, TransactionTimedOutError);
      await s.run(() => s.insert("a"), { timeout: 20 });
      await s.expectRows("a");
    },
  },
];
