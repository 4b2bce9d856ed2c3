import type { Link } from "../../core/table.js";
import { isThenable } from "../driver.js";
import {
  attach,
  CannotCreateTransactionError,
  describe,
  supersede,
  TransactionCallbackError,
  TransactionOutcomeUnknownError,
  type Failure,
} from "../errors.js";
import { runAfterCompletion, runBeforeCommit, runBeforeCompletion } from "./callbacks.js";
import type { Definition } from "./definition.js";
import { Scope, storage } from "./scope.js";
import { Transaction } from "./transaction.js";

/**
 * Begins a transaction, calls the method, and ends the transaction. Promises are dear while `storage` is in use, so
 * the usual path is this one function, and it awaits only what the driver really makes it wait for.
 */
export async function runInNewTransaction(
  definition: Definition,
  outer: Scope | undefined,
  body: Link,
  target: unknown,
  args: readonly unknown[],
): Promise<unknown> {
  const { engine, name } = definition;
  const { driver } = engine;
  let transaction: Transaction | undefined;
  try {
    const acquired = engine.acquire(outer, name);
    transaction = new Transaction(definition, isThenable(acquired) ? await acquired : acquired);
    const begun = driver.begin(transaction.connection, definition);
    if (isThenable(begun)) await begun;
  } catch (error) {
    if (transaction) await engine.release(transaction.connection, true);
    throw cannotBegin(name, error);
  }

  const { root, connection } = transaction;
  const scope = new Scope(engine, outer, root, true, name);
  let result: unknown;
  let failure: Failure | undefined;
  let keep = true;
  try {
    result = await inTime(transaction, scope.enter(body, target, args));
  } catch (error) {
    failure = { error };
    keep = !definition.rollsBackOn(error);
  }

  if (keep && !scope.rollbackAsked) {
    try {
      if (transaction.registrations || root.turns.busy) await inTime(transaction, storage.run(scope, prepare, scope));
      const obstacle = scope.rollbackAsked ? undefined : root.obstacle();
      if (obstacle) throw obstacle;
    } catch (error) {
      failure = supersede(failure, error);
      keep = false;
    }
  }

  let broken = false;
  const errors: unknown[] = [];
  if (keep && !scope.rollbackAsked) {
    root.state = "closing";
    try {
      const answer = driver.commit(connection, root.failure !== undefined);
      const refused = (isThenable(answer) ? await answer : answer) === "rolled-back";
      transaction.outcome = refused ? "rolled-back" : "committed";
      if (refused) failure = supersede(failure, root.rejected(undefined));
    } catch (error) {
      broken = (await rollBack(transaction)) !== undefined;
      const known = driver.isRefusal?.(error) ?? !broken;
      transaction.outcome = known ? "rolled-back" : "unknown";
      failure = supersede(failure, known ? error : outcomeUnknown(name, error));
      broken ||= !known;
    }
    if (transaction.outcome === "rolled-back") root.undo();
  } else {
    root.undo();
    if (transaction.registrations) errors.push(...(await storage.run(scope, runBeforeCompletion, transaction)));
    const trouble = await rollBack(transaction);
    broken = trouble !== undefined;
    if (trouble && trouble !== "aborted") errors.push(trouble.error);
    const { doom } = transaction;
    const unknown = doom instanceof TransactionOutcomeUnknownError;
    transaction.outcome = unknown ? "unknown" : "rolled-back";
    // The caller must not take an error of the method's own to mean that nothing was written.
    if (unknown) failure = supersede(failure, doom);
    else if (trouble && trouble !== "aborted" && !failure) failure = { error: trouble.error };
  }

  transaction.released = true;
  const released = engine.release(connection, broken);
  if (released) await released;
  if (transaction.registrations) {
    errors.push(
      ...(await storage.run(new Scope(engine, outer, undefined, false, name), runAfterCompletion, transaction)),
    );
  }
  if (failure) {
    for (const error of errors) attach(failure.error, error);
    throw failure.error;
  }
  if (errors.length > 0) throw new TransactionCallbackError(name, transaction.outcome, errors, result);
  return result;
}

/** Runs the callbacks that come before a commit, and lets the work that was already handed in finish. */
async function prepare(scope: Scope): Promise<void> {
  const root = scope.unit!;
  const { transaction, turns } = root;
  if (!turns.tryTake()) await root.waitForTurn();
  turns.give();
  if (root.obstacle()) return;
  await runBeforeCommit(transaction);
  const errors = await runBeforeCompletion(transaction);
  for (const error of errors) attach(errors[0], error);
  if (errors.length > 0) throw errors[0];
  if (root.state === "open") root.state = "closing";
  if (!turns.tryTake()) await root.waitForTurn();
}

/** Rejects at the transaction's deadline, so that its locks are let go even if the method never ends. */
function inTime<T>(transaction: Transaction, work: Promise<T>): Promise<T> {
  if (!transaction.deadline) return work;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(transaction.expire()), Math.max(transaction.deadline - performance.now(), 0));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Returns nothing if the connection is fit for another transaction. */
async function rollBack(transaction: Transaction): Promise<Failure | "aborted" | undefined> {
  const { wire, connection, definition } = transaction;
  const { driver } = definition.engine;
  try {
    if (!wire.tryTake()) {
      const turn = wire.wait();
      try {
        await (driver.abort ? inTime(transaction, turn) : turn);
      } catch {
        driver.abort!(connection);
        return "aborted";
      }
    }
    try {
      await driver.rollback(connection);
    } finally {
      wire.give();
    }
    return undefined;
  } catch (error) {
    return { error };
  }
}

function cannotBegin(name: string, cause: unknown): Error {
  if (cause instanceof CannotCreateTransactionError) return cause;
  return new CannotCreateTransactionError(`Could not begin a transaction for ${name}: ${describe(cause)}`, { cause });
}

function outcomeUnknown(name: string, cause: unknown): Error {
  return new TransactionOutcomeUnknownError(
    `The outcome of the transaction of ${name} is unknown: the database did not answer the commit ` +
      `(${describe(cause)}). Check whether the work is there before you repeat it.`,
    { cause },
  );
}
