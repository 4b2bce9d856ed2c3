import type { Link } from "../core/table.js";
import { transactions } from "../tx/watchers.js";
import { within } from "../tx/within.js";
import { currentDeadline, withDeadline } from "./current-call.js";
import { Deadline } from "./deadline.js";
import { TimeoutError } from "./errors.js";
import { isCommitting, timedTransactions, transactionsEnded, truthfulError } from "./timed-transactions.js";

/** How long past the deadline, in milliseconds, a commit is waited for. */
const COMMIT_GRACE = 1000;
/** The same for a rollback. Its outcome is certain, and it may have to wait for a slow statement. */
const ROLLBACK_GRACE = 50;

/** Wraps a chain's next step in a deadline. */
export function withTimeout(duration: number, method: string, next: Link): Link {
  transactions.watchers.add(timedTransactions);
  const newError = (): TimeoutError => new TimeoutError(method, duration);
  return (target, ...args) =>
    new Promise((resolve, reject) => {
      const outer = currentDeadline();
      outer?.check();
      const deadline = new Deadline(duration, outer, newError);
      const call = withDeadline(deadline, async () => next(target, ...args));
      const ifInTime = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
        deadline.end();
        if (!deadline.error) settle(outcome);
      };
      call.then(ifInTime(resolve), ifInTime(reject));
      deadline.onPassed((error) => void afterDeadline(deadline, error, call).then(resolve, reject));
      // A transactional call at the very start of the method may have found that the time is up.
      if (deadline.error) afterDeadline(deadline, deadline.error, call).then(resolve, reject);
    });
}

/** A commit that was sent in time cannot be called back. If the method ends with it, its own outcome is the true one. */
async function afterDeadline(deadline: Deadline, timeout: TimeoutError, call: Promise<unknown>): Promise<unknown> {
  // The transactional calls hear of the deadline after this function does.
  await undefined;
  const mayStillSucceed = isCommitting(deadline);
  const ended = transactionsEnded(deadline);
  if (ended) await within((mayStillSucceed ? COMMIT_GRACE : ROLLBACK_GRACE) / 1000, ended);
  if (!mayStillSucceed) throw truthfulError(deadline, timeout);
  const givenUp = new Promise((_, reject) => setImmediate(() => reject(truthfulError(deadline, timeout))));
  return Promise.race([call, givenUp]);
}
