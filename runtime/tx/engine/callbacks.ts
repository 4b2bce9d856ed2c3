import type { TransactionOutcome } from "../errors.js";
import type { TransactionSynchronization } from "../status.js";
import type { Transaction, Unit } from "./transaction.js";

/** Callbacks, and the unit whose outcome they follow. */
export interface Registration {
  readonly unit: Unit;
  readonly synchronization: TransactionSynchronization;
}

export const runsBeforeCommit = ({ synchronization }: Registration): boolean =>
  !!(synchronization.beforeCommit ?? synchronization.beforeCompletion);

/** Stops at the first failure. Callbacks that these register are run too. */
export async function runBeforeCommit(transaction: Transaction): Promise<void> {
  for (const { unit, synchronization } of transaction.registrations ?? []) {
    if (!unit.undone) await synchronization.beforeCommit?.(transaction.definition.readOnly);
  }
}

const prepared = new WeakSet<Registration>();

/** Runs each callback at most once, though a commit may turn into a rollback halfway. Returns the failures. */
export async function runBeforeCompletion(transaction: Transaction): Promise<unknown[]> {
  const errors: unknown[] = [];
  for (const registration of transaction.registrations ?? []) {
    if (!registration.synchronization.beforeCompletion || prepared.has(registration)) continue;
    prepared.add(registration);
    await collect(errors, () => registration.synchronization.beforeCompletion?.());
  }
  return errors;
}

/** Runs every callback, whatever the others do. Returns the failures. */
export async function runAfterCompletion(transaction: Transaction): Promise<unknown[]> {
  const errors: unknown[] = [];
  const { registrations = [], outcome = "unknown" } = transaction;
  // Finished work must not keep its callbacks alive through a timer or socket that inherited its frame.
  transaction.registrations = undefined;
  const outcomeOf = (unit: Unit): TransactionOutcome =>
    !unit.parent
      ? outcome
      : unit.state === "undone" && !transaction.terminalError
        ? "rolled-back"
        : outcomeOf(unit.parent);
  for (const { unit, synchronization } of registrations) {
    if (outcomeOf(unit) === "committed") await collect(errors, () => synchronization.afterCommit?.());
    if (outcomeOf(unit) === "rolled-back") await collect(errors, () => synchronization.afterRollback?.());
  }
  for (const { unit, synchronization } of registrations) {
    if (synchronization.afterCompletion) await collect(errors, () => synchronization.afterCompletion!(outcomeOf(unit)));
  }
  return errors;
}

async function collect(errors: unknown[], callback: () => unknown): Promise<void> {
  try {
    await callback();
  } catch (error) {
    errors.push(error);
  }
}
