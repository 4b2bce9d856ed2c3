import assert from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import { CannotCreateTransactionError, IllegalTransactionStateError, UnexpectedRollbackError } from "../errors.js";
import { detach } from "../manager.js";
import { expectFailure, expectPlanned, failureOf, gate, Planned, type Case } from "./setup.js";

export const concurrencyCases: readonly Case[] = [
  {
    name: "keeps concurrent transactions apart",
    async run(s) {
      const names = Array.from({ length: 12 }, (_, index) => `row ${index}`);
      const work = async (name: string, index: number): Promise<void> => {
        await Promise.all([s.insert(name), s.insert(`${name}!`)]);
        await nextTurn();
        if (index % 2) throw new Planned();
      };
      await Promise.allSettled(names.map((name, index) => s.run(() => work(name, index))));
      await s.expectRows(...names.filter((_, index) => index % 2 === 0).flatMap((name) => [name, `${name}!`]));
    },
  },
  {
    name: "never lets a query from outside land in another caller's transaction",
    async run(s) {
      const [begun, done] = [gate(), gate()];
      const other = failureOf(
        s.run(() =>
          s
            .insert("a")
            .then(begun.open)
            .then(() => done.opened)
            .then(() => s.insertAndThrow("b")),
        ),
      );
      await begun.opened;
      const outside = Promise.allSettled([s.insert("outside")]);
      await nextTurn();
      done.open();
      await other;
      const [{ status }] = await outside;
      await s.expectRows(...(status === "fulfilled" ? ["outside"] : []));
    },
  },
  {
    name: "rejects a sibling's write after the rollback, though the connection is in use again",
    async run(s) {
      const later = gate();
      let stragglers: Promise<unknown>[] = [];
      const failing = s.run(() => {
        stragglers = [
          later.opened.then(() => s.insert("late")),
          later.opened.then(() => s.run(() => s.insert("late and joining"))),
          later.opened.then(() => s.nested(() => s.insert("late and nested"))),
        ];
        return Promise.all([s.insertAndThrow("a"), ...stragglers]);
      });
      await expectPlanned(failing);
      await s.run(async () => {
        await s.insert("next");
        later.open();
        await Promise.all(stragglers.map((late) => expectFailure(late, IllegalTransactionStateError, /rolled back/)));
      });
      await s.expectRows("next");
    },
  },
  {
    name: "drops the statements that were queued when the rollback came",
    async run(s) {
      let queued!: Promise<unknown>;
      const failing = s.run(() => {
        queued = Promise.allSettled(["a", "b", "c", "d"].map((name) => s.insert(name)));
        throw new Planned();
      });
      await expectPlanned(failing);
      await queued;
      await s.expectRows();
    },
  },
  {
    name: "rejects a query after the commit, naming the method, unless it was detached",
    async run(s) {
      const later = gate();
      let forgotten!: Promise<void>;
      let detached!: Promise<void>;
      await s.run(async () => {
        await s.insert("a");
        forgotten = later.opened.then(() => s.insert("forgotten"));
        detached = detach(() => later.opened.then(() => s.insert("detached")));
      });
      later.open();
      await expectFailure(forgotten, IllegalTransactionStateError, /Contract\.method was committed.*detach/);
      await detached;
      await s.expectRows("a", "detached");
    },
  },
  {
    name: "never commits half of a call that joined and that nobody awaited",
    async run(s) {
      const forget = async (first: string, rest: () => Promise<void>): Promise<void> => {
        const begun = gate();
        const work = (): Promise<void> =>
          s
            .insert(first)
            .finally(begun.open)
            .then(() => nextTurn())
            .then(rest);
        s.run(work).catch(() => {});
        await begun.opened;
      };
      await s.run(() => forget("debit", () => s.insert("credit")));
      await expectFailure(
        s.run(() => forget("undone", () => s.insertAndThrow("too"))),
        UnexpectedRollbackError,
      );
      await s.expectRows("debit", "credit");
    },
  },
  ...(["REQUIRES_NEW", "NOT_SUPPORTED"] as const).map((propagation): Case => ({
    name: `explains the starvation when every holder of a connection needs another for ${propagation}`,
    options: { acquireTimeout: 1 },
    async run(s) {
      const all = gate();
      let holders = 0;
      const hold = async (index: number): Promise<string> => {
        await s.insert(`outer ${index}`);
        if (++holders === s.setup.connections) all.open();
        await all.opened;
        await s.run(() => s.insert(`inner ${index}`), { propagation });
        return String(index);
      };
      const calls = Array.from({ length: s.setup.connections }, (_, index) => s.run(() => hold(index)));
      for (const call of calls) call.catch(all.open);
      const results = await Promise.allSettled(calls);
      const starved = calls.filter((_, index) => results[index]!.status === "rejected");
      assert.ok(starved.length > 0, "The pool has more connections than the setup says.");
      for (const call of starved) await expectFailure(call, CannotCreateTransactionError, /starvation/);
      const done = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
      await s.expectRows(...done.flatMap((index) => [`outer ${index}`, `inner ${index}`]));
    },
  })),
  {
    name: "rolls back one of several concurrent savepoints without undoing the others, or the parent",
    async run(s) {
      let beside!: PromiseSettledResult<void>;
      await s.run(async () => {
        await s.insert("parent");
        const started = gate();
        const results = await Promise.allSettled([
          s.nested(() =>
            s
              .insert("a")
              .then(started.open)
              .then(() => nextTurn())
              .then(() => s.insertAndThrow("b")),
          ),
          s.nested(() =>
            s
              .insert("c")
              .then(() => nextTurn())
              .then(() => s.insert("d")),
          ),
          s.nested(() => s.insertAndThrow("e")),
          started.opened.then(() => s.insert("beside")),
        ]);
        assert.deepEqual(
          results.slice(0, 3).map(({ status }) => status),
          ["rejected", "fulfilled", "rejected"],
        );
        beside = results[3];
      });
      // A synchronous client cannot wait for the savepoint, and refuses.
      if (beside.status === "rejected")
        await expectFailure(Promise.reject(beside.reason), IllegalTransactionStateError, /NESTED/);
      await s.expectRows("parent", "c", "d", ...(beside.status === "fulfilled" ? ["beside"] : []));
    },
  },
  {
    name: "rolls back without waiting for an open savepoint, whose later writes are rejected",
    async run(s) {
      const [started, later] = [gate(), gate()];
      let nested!: Promise<void>;
      const outer = s.run(async () => {
        nested = s.nested(() =>
          s
            .insert("a")
            .then(started.open)
            .then(() => later.opened)
            .then(() => s.insert("b")),
        );
        await started.opened;
        throw new Planned();
      });
      await expectPlanned(outer);
      await s.run(async () => {
        await s.insert("next");
        later.open();
        await expectFailure(nested, IllegalTransactionStateError);
      });
      await s.expectRows("next");
    },
  },
];
