// A transaction has one connection. Whoever keeps it while waiting for the same transaction would wait for ever.
import { CallFrame, storage } from "./call-frame.js";
import type { Unit } from "./transaction.js";

/** What the work of `withConnection` finds in `storage`. It belongs to no manager, so lookups pass through it. */
export class Loan extends CallFrame {
  /** Closes the stream that holds the connection, if that is what the loan is for. */
  stopStream: ((reason: Error) => void) | undefined;
  /** The work has settled. The loan lasts until what it left running on the connection has ended too. */
  hasReturned = false;
  /** Why the loan's streams were closed under their reader. */
  recalled: Error | undefined;
  #deadline: NodeJS.Timeout | undefined;

  constructor(
    parent: CallFrame | undefined,
    readonly lender: Unit,
  ) {
    super(undefined, parent, undefined, false, "withConnection()");
  }

  override get isSpent(): boolean {
    return this.hasReturned;
  }

  /** Whether the running code is a part of the work that has the connection. */
  get isCurrent(): boolean {
    let frame = storage.getStore();
    while (frame && frame !== this) frame = frame.parent;
    return frame !== undefined && !this.hasReturned;
  }

  /** Whether the connection comes free only when somebody reads a stream. */
  get awaitsReader(): boolean {
    return this.stopStream !== undefined || (this.hasReturned && (this.lender.transaction.monitor?.streaming ?? false));
  }

  /** A rollback cannot wait for a stream that nobody may read again. */
  recallIfUndone(): void {
    if (this.lender.undone) this.recall(this.lender.interruption("The rest of a stream")!);
  }

  /** Closes the loan's streams. If that does not free the connection within `acquireTimeout`, it is discarded. */
  recall(reason: Error): void {
    const { stopStream } = this;
    const { transaction } = this.lender;
    const { monitor } = transaction;
    if (!stopStream && !monitor?.streaming) return;
    this.stopStream = undefined;
    this.recalled ??= reason;
    if (stopStream) stopStream(reason);
    else monitor!.closeStreams?.(reason);
    const seconds = transaction.definition.engine.acquireTimeout;
    // An embedded database's stream closes at once, and its only connection cannot be replaced.
    if (!transaction.driver.abort) return;
    const giveUp = (): void => transaction.discard(new Error(`A cursor or stream did not close in ${seconds} s`));
    this.#deadline ??= setTimeout(giveUp, Math.max(seconds, 1) * 1000).unref();
  }

  /** Hands the connection to the transaction's next statement. */
  end(): void {
    const { transaction, lock } = this.lender;
    clearTimeout(this.#deadline);
    transaction.loan = undefined;
    transaction.connectionLock.give();
    lock.give();
  }
}

/** Says that the current loan is for a stream, whose reader sets the pace. Call the result as rows are read. */
export function lendToStream(stop: (reason: Error) => void): () => void {
  const loan = storage.getStore();
  if (!(loan instanceof Loan)) return () => {};
  loan.stopStream = stop;
  loan.recallIfUndone();
  return () => void loan.lender.transaction.commands++;
}
