// A test's transaction, which is always rolled back and which nothing inside it can leave.
import type { Isolation } from "../../decorators/transactions.js";
import { attach } from "../errors.js";
import type { TransactionManager } from "../manager.js";
import { runAfterCompletion } from "./callbacks.js";
import type { Definition } from "./definition.js";
import type { CallFrame } from "./call-frame.js";
import type { Transaction, Unit } from "./transaction.js";

export async function runInSandbox(
  managers: readonly TransactionManager[],
  isolation: Isolation | undefined,
  work: () => unknown,
): Promise<unknown> {
  const begun: Transaction[] = [];
  const around = (inner: () => unknown, manager: TransactionManager) => (): Promise<unknown> =>
    manager.execute({ name: "withRollback()", isolation, timeout: -1 }, async (status) => {
      const { transaction } = (status as CallFrame).unit!;
      if (status.isNewTransaction) begun.push(transaction);
      transaction.sandbox = true;
      try {
        return await inner();
      } finally {
        if (status.active) status.setRollbackOnly();
      }
    });
  const sandbox = async (inner: () => unknown): Promise<unknown> => managers.reduceRight(around, inner)();

  const errors: unknown[] = [];
  const result = await sandbox(work).catch((error: unknown) => errors.push(error));
  // What the callbacks of the rollback write must not stay either, so they get a sandbox of their own.
  for (const transaction of begun.filter(({ registrations }) => registrations)) {
    await sandbox(async () => errors.push(...(await runAfterCompletion(transaction))));
  }
  for (const error of errors) attach(errors[0], error);
  if (errors.length > 0) throw errors[0];
  return result;
}

/**
 * What a method does in a sandbox. Where it would begin a transaction it gets a savepoint, so that its failure undoes
 * its own work and no more, as outside the test. Where it would run without one, it joins.
 */
export function sandboxed(definition: Definition, unit: Unit): Definition {
  const { propagation, engine } = definition;
  const isOutermost = !unit.parent;
  const begins = propagation === "REQUIRES_NEW" || (propagation === "REQUIRED" && isOutermost);
  const runsWithout = propagation === "NOT_SUPPORTED" || (isOutermost && ["SUPPORTS", "NEVER"].includes(propagation));
  // The level was settled when the test's transaction began.
  const joining = { ...definition, strength: -1 };
  if (begins)
    return { ...joining, propagation: engine.driver.savepoint ? "NESTED" : "REQUIRED", standsForTransaction: true };
  return runsWithout ? { ...joining, propagation: "REQUIRED", rollsBackOn: () => false } : joining;
}
