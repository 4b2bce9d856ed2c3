// A transaction has one connection. Whoever keeps it while waiting for the same transaction would wait for ever.
import { Scope, storage } from "./scope.js";
import type { Unit } from "./transaction.js";

/** What the work of `withConnection` finds in `storage`. It belongs to no manager, so lookups pass through it. */
export class Loan extends Scope {
  /** Closes the stream that holds the connection, if that is what the loan is for. */
  stopStream: ((reason: Error) => void) | undefined;

  constructor(
    parent: Scope | undefined,
    readonly lender: Unit,
  ) {
    super(undefined, parent, undefined, false, "withConnection()");
  }

  /** Whether the running code is a part of the work that has the connection. */
  get isCurrent(): boolean {
    let scope = storage.getStore();
    while (scope && scope !== this) scope = scope.parent;
    return scope !== undefined;
  }

  /** A rollback cannot wait for a stream that nobody may read again. */
  recallIfUndone(): void {
    const { lender, stopStream } = this;
    if (!stopStream || !lender.undone) return;
    this.stopStream = undefined;
    stopStream(lender.interruption("The rest of a stream")!);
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
