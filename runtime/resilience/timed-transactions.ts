// Transactions inside a @Timeout call. None commits after the deadline, and none that has committed is reported as lost.
import { oncePer } from "../core/maps.js";
import { noteWorkKept, TransactionCallbackError, TransactionOutcomeUnknownError } from "../tx/errors.js";
import type { TransactionStatus } from "../tx/status.js";
import type { TransactionWatcher, WatchedCall } from "../tx/watchers.js";
import { currentDeadline, outsideCurrentCall } from "./current-call.js";
import type { Deadline } from "./deadline.js";
import type { TimeoutError } from "./errors.js";

/** The transactional calls below each deadline that have begun and not ended, or have committed. */
const callsBelow = oncePer((_deadline: Deadline) => ({ open: new Set<TimedCall>(), hasCommitted: false }));

class TimedCall implements WatchedCall {
  /** The method has ended in time, and the transaction that it began is on its way to a commit. */
  isCommitting = false;
  isCommitted = false;
  /** Settles when the call is over. */
  readonly over: Promise<void>;
  #finish!: () => void;
  #stopListening: (() => void) | undefined;

  constructor(
    readonly method: string,
    private readonly deadline: Deadline,
  ) {
    this.over = new Promise((resolve) => (this.#finish = resolve));
  }

  around(status: TransactionStatus, method: () => Promise<unknown>): Promise<unknown> {
    this.deadline.check();
    if (!status.active) return method();
    if (status.isNewTransaction) {
      for (const calls of this.#records()) calls.open.add(this);
      status.afterCommit(() => {
        this.isCommitted = true;
        for (const calls of this.#records()) calls.hasCommitted = true;
      });
    }
    return new Promise((resolve, reject) => {
      let hasReturned = false;
      this.#stopListening = this.deadline.onPassed((error) => {
        // The mark holds whatever `noRollbackFor` says. The rejection lets the locks go, though the method may never end.
        if (status.active) status.setRollbackOnly();
        else this.isCommitting = hasReturned && !status.isRollbackOnly;
        reject(error);
      });
      method()
        .finally(() => {
          this.deadline.check();
          hasReturned = true;
        })
        .then(resolve, reject);
    });
  }

  ended(): void {
    this.#stopListening?.();
    for (const calls of this.#records()) calls.open.delete(this);
    this.#finish();
  }

  *#records(): Iterable<ReturnType<typeof callsBelow>> {
    for (let each: Deadline | undefined = this.deadline; each; each = each.outer) yield callsBelow(each);
  }
}

export const timedTransactions: TransactionWatcher = {
  watch(method) {
    const deadline = currentDeadline();
    // A call that comes too late is refused before it can join a transaction and spoil it.
    deadline?.check();
    return deadline && new TimedCall(method, deadline);
  },
  detach: outsideCurrentCall,
};

/** Settles when the transactions below a deadline that has passed have ended. Absent if there are none. */
export function transactionsEnded(deadline: Deadline): Promise<unknown> | undefined {
  const open = [...callsBelow(deadline).open];
  return open.length > 0 ? Promise.all(open.map(({ over }) => over)) : undefined;
}

/** Whether a commit was already sent when the deadline passed. */
export function isCommitting(deadline: Deadline): boolean {
  return [...callsBelow(deadline).open].some((call) => call.isCommitting);
}

/** What to tell the caller of a method that is given up on. A plain `timeout` would say that nothing was kept. */
export function truthfulError(deadline: Deadline, timeout: TimeoutError): Error {
  const { open, hasCommitted } = callsBelow(deadline);
  const committing = [...open].filter((call) => call.isCommitting);
  const unanswered = committing.find((call) => !call.isCommitted);
  if (unanswered) {
    return new TransactionOutcomeUnknownError(
      `The outcome of the transaction of ${unanswered.method} is unknown: ${timeout.message} The database has not ` +
        `answered the commit yet. Check whether the work is there before you repeat it.`,
      { cause: timeout },
    );
  }
  if (committing[0]) return new TransactionCallbackError(committing[0].method, "committed", [timeout], undefined);
  return noteWorkKept(timeout, hasCommitted) as Error;
}
