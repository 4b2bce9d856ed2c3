// How a transaction's timeout bounds its waits. Without a timeout, none of this costs a timer or a promise.
import { isThenable, type Awaitable } from "../driver.js";
import { TransactionTimedOutError } from "../errors.js";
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

/** Whether `work` ends within `seconds`. It rejects if `work` does so in that time. */
export function within(seconds: number, work: PromiseLike<unknown>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    // After a busy spell, timers run before the socket is read, and the answer may be waiting there.
    const timer = setTimeout(() => setImmediate(resolve, false), seconds * 1000);
    Promise.resolve(work)
      .then(() => resolve(true), reject)
      .finally(() => clearTimeout(timer));
  });
}

/** Gives up on a command that the database has not answered by the deadline. The connection is then `unresponsive`. */
export function answered<T>(transaction: Transaction, command: string, answer: Awaitable<T>): Awaitable<T> {
  if (!transaction.deadline || !isThenable(answer)) return answer;
  return new Promise((resolve, reject) => {
    let lastLook: NodeJS.Immediate | undefined;
    const giveUp = (): void => {
      const { definition, name } = transaction;
      transaction.abort();
      reject(
        new TransactionTimedOutError(
          `${command} got no answer within the timeout of ${definition.timeout} s of ${name}, so its connection was discarded.`,
        ),
      );
    };
    // After a busy spell, timers run before the socket is read, and the answer may be waiting there.
    const timer = setTimeout(
      () => (lastLook = setImmediate(giveUp)),
      Math.max(transaction.deadline - performance.now(), GRACE),
    );
    Promise.resolve(answer)
      .then(resolve, reject)
      .finally(() => {
        clearTimeout(timer);
        clearImmediate(lastLook);
      });
  });
}
