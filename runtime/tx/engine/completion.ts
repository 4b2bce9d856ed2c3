// Every way for a transaction to end, apart from the plain commit.
import {
  attach,
  describe,
  noteWorkKept,
  supersede,
  TransactionCallbackError,
  TransactionOutcomeUnknownError,
  TransactionTimedOutError,
  UnexpectedRollbackError,
  type Failure,
} from "../errors.js";
import { within } from "../within.js";
import { runAfterCompletion, runBeforeCommit, runBeforeCompletion } from "./callbacks.js";
import { answered, inTime } from "./deadline.js";
import { CallFrame, storage } from "./call-frame.js";
import type { Transaction, Unit } from "./transaction.js";

/** What is left to do and to report once the database has had its last command. */
interface Ending {
  readonly failure: Failure | undefined;
  /** The connection must not be used again. */
  readonly broken?: boolean;
  /** Failures that must not hide `failure`. */
  readonly errors?: readonly unknown[];
}

/** Ends the transaction of `frame`, whose method has returned `result` or has failed. */
export async function complete(frame: CallFrame, result: unknown, failure: Failure | undefined): Promise<unknown> {
  const root = frame.unit!;
  const { transaction } = root;
  let keep = !frame.rollbackAsked && !(failure && transaction.definition.rollsBackOn(failure.error));
  if (keep) {
    try {
      const obstacle = (await inTime(transaction, storage.run(frame, prepare, root))) ?? root.obstacle();
      if (obstacle && !frame.rollbackAsked) throw obstacle;
    } catch (error) {
      failure = supersede(failure, error);
      keep = false;
    }
  }
  const ending = keep && !frame.rollbackAsked ? commit(transaction, failure) : abandon(frame, failure);
  return conclude(frame, result, await ending);
}

/** Gives the connection back, runs the last callbacks, and returns or throws what the method's caller is to see. */
export async function conclude(frame: CallFrame, result: unknown, ending: Ending): Promise<unknown> {
  const { transaction } = frame.unit!;
  const { failure, broken = false } = ending;
  const errors = [...(ending.errors ?? [])];
  await transaction.release(broken);
  if (transaction.registrations && !transaction.sandbox) {
    const outside = new CallFrame(frame.engine, frame.parent, undefined, false, frame.method);
    errors.push(...(await storage.run(outside, runAfterCompletion, transaction)));
  }
  if (failure) {
    for (const error of errors) attach(failure.error, error);
    throw noteWorkKept(failure.error, transaction.outcome === "committed");
  }
  if (errors.length > 0) throw new TransactionCallbackError(transaction.name, transaction.outcome!, errors, result);
  return result;
}

/** Runs the callbacks before a commit, and lets the work that was handed in finish. Gives any obstacle. */
async function prepare(root: Unit): Promise<Error | undefined> {
  const { transaction } = root;
  if (root.busy && !root.obstacle()) await root.drain();
  const obstacle = root.obstacle();
  if (obstacle) return obstacle;
  await runBeforeCommit(transaction);
  const errors = await runBeforeCompletion(transaction);
  for (const error of errors) attach(errors[0], error);
  if (errors.length > 0) throw errors[0];
  return root.close();
}

async function commit(transaction: Transaction, failure: Failure | undefined): Promise<Ending> {
  const { connection, driver, monitor, root } = transaction;
  monitor?.stopGuarding();
  try {
    const answer = driver.commit(connection, root.failure !== undefined);
    if ((await answered(transaction, "COMMIT", answer)) === "rolled-back") return commitRefused(transaction, failure);
  } catch (error) {
    return commitFailed(transaction, error, failure);
  }
  transaction.outcome = "committed";
  return { failure };
}

/** The database answered the commit with a rollback. */
export function commitRefused(transaction: Transaction, failure: Failure | undefined): Ending {
  transaction.outcome = "rolled-back";
  transaction.root.undo();
  return { failure: supersede(failure, transaction.root.rejected(undefined)) };
}

export async function commitFailed(
  transaction: Transaction,
  cause: unknown,
  failure: Failure | undefined,
): Promise<Ending> {
  const unanswered = transaction.unresponsive;
  const broken = unanswered || (await rollBack(transaction)) !== undefined;
  if (!unanswered && (transaction.driver.isRefusal?.(cause) ?? !broken)) {
    transaction.outcome = "rolled-back";
    transaction.root.undo();
    return { failure: supersede(failure, cause), broken };
  }
  transaction.outcome = "unknown";
  const error = new TransactionOutcomeUnknownError(
    `The outcome of the transaction of ${transaction.name} is unknown: the database did not answer the commit ` +
      `(${describe(cause)}). Check whether the work is there before you repeat it.`,
    { cause },
  );
  return { failure: supersede(failure, error), broken: true };
}

async function abandon(frame: CallFrame, failure: Failure | undefined): Promise<Ending> {
  const { transaction } = frame.unit!;
  // Work that is still going on will have its next statement refused, and that may be its clean-up.
  if (transaction.root.busy) transaction.isInterrupted = true;
  transaction.root.undo();
  const errors = transaction.registrations ? await storage.run(frame, runBeforeCompletion, transaction) : [];
  const trouble = await rollBack(transaction);
  const second = trouble === "aborted" ? undefined : trouble;
  if (second) errors.push(second.error);
  const unknown = transaction.terminalError instanceof TransactionOutcomeUnknownError;
  if (unknown || transaction.terminalError instanceof TransactionTimedOutError) transaction.isInterrupted = true;
  transaction.outcome = unknown ? "unknown" : "rolled-back";
  if (!unknown && failure?.error instanceof TransactionCallbackError) {
    // Its `outcome` is another transaction's, and the caller would take it for this one's.
    const message = `The transaction of ${transaction.name} was rolled back, because of this: ${failure.error.message}`;
    failure = { error: new UnexpectedRollbackError(message, { cause: failure.error }) };
  }
  // The caller must not take an error of the method's own to mean that nothing was written.
  return {
    failure: unknown ? supersede(failure, transaction.terminalError) : (failure ?? second),
    broken: !!trouble,
    errors,
  };
}

/** Returns nothing if the connection is fit for another transaction. */
async function rollBack(transaction: Transaction): Promise<Failure | "aborted" | undefined> {
  const { connectionLock, connection, driver, monitor } = transaction;
  if (transaction.unresponsive || transaction.released) return "aborted";
  if (!connectionLock.tryTake() && !(await waitForConnection(transaction))) {
    if (!transaction.unresponsive) transaction.abort();
    return "aborted";
  }
  try {
    if (monitor?.ended) transaction.endedByDatabase(monitor.ended, monitor.failure);
    monitor?.stopGuarding();
    if ((await answered(transaction, "ROLLBACK", driver.rollback(connection))) === "unknown") {
      transaction.terminalError = new TransactionOutcomeUnknownError(
        `The transaction of ${transaction.name} was rolled back, but the database could not undo all of it. It wrote ` +
          `to a table that has no transactions, such as a MyISAM table. Use InnoDB.`,
      );
    }
    return undefined;
  } catch (error) {
    return { error };
  } finally {
    connectionLock.give();
  }
}

/** Lets the running statement end before a rollback. Gives `false` if it does not end in time. */
async function waitForConnection(transaction: Transaction): Promise<boolean> {
  const { driver, definition } = transaction;
  const free = transaction.connectionLock.wait();
  try {
    if (driver.abort) return await within(Math.max(definition.engine.acquireTimeout, 1), inTime(transaction, free));
    // A database's only connection cannot be replaced, so its statement must finish.
    await (driver.singleConnection ? free : answered(transaction, "A statement", free));
    return true;
  } catch {
    return false;
  }
}
