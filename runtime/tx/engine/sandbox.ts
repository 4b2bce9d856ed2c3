// A test's transaction, which is always rolled back and which nothing inside it can leave.
import type { Isolation } from "../../decorators/transactions.js";
import type { TransactionManager } from "../manager.js";
import type { Definition } from "./definition.js";
import type { Scope } from "./scope.js";
import type { Unit } from "./transaction.js";

export function runInSandbox(
  manager: TransactionManager,
  isolation: Isolation | undefined,
  work: () => unknown,
): Promise<unknown> {
  return manager.execute({ name: "withRollback()", isolation, timeout: -1 }, async (status) => {
    (status as Scope).unit!.transaction.sandbox = true;
    try {
      return await work();
    } finally {
      if (status.active) status.setRollbackOnly();
    }
  });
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
  if (begins) return { ...joining, propagation: engine.driver.savepoint ? "NESTED" : "REQUIRED" };
  return runsWithout ? { ...joining, propagation: "REQUIRED", rollsBackOn: () => false } : joining;
}
