// How a transaction's timeout bounds its waits. Without a timeout, none of this costs a timer or a promise.
import { isThenable } from "../../core/step.js";
import type { Awaitable } from "../driver.js";
import { TransactionTimedOutError } from "../errors.js";
import { within } from "../within.js";
import type { Transaction } from "./transaction.js";

/** The least time, in milliseconds, that a command gets. A rollback is often sent only at the deadline. */
const GRACE = 1000;

/** Rejects at the transaction's deadline, so that its locks are let go even if the method never ends. */
export function inTime<T>(transaction: Transaction, work: Promise<T>): Promise<T> {
  if (!transaction.deadline) return work;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(transaction.expire()), Math.max(transaction.deadline - performance.now(), 0));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Gives up on a command that the database has not answered by the deadline. The connection is then `unresponsive`. */
export function answered<T>(transaction: Transaction, command: string, answer: Awaitable<T>): Awaitable<T> {
  if (!transaction.deadline || !isThenable(answer)) return answer;
  // A lazy query would be sent again by each `then`.
  const sent = Promise.resolve(answer);
  return within(Math.max(transaction.deadline - performance.now(), GRACE) / 1000, sent).then((isAnswered) => {
    if (isAnswered) return sent;
    const { definition, name } = transaction;
    transaction.abort();
    throw new TransactionTimedOutError(
      `${command} got no answer within the timeout of ${definition.timeout} s of ${name}, so its connection was discarded.`,
    );
  });
}
