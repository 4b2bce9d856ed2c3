/** How a transaction ended. It is `"unknown"` when the database may or may not have committed it. */
export type TransactionOutcome = "committed" | "rolled-back" | "unknown";

/** The base of the errors that transaction management raises. Errors of your code and your driver are not wrapped. */
export class TransactionError extends Error {
  override readonly name: string = "TransactionError";
}

/** The work was rolled back although the method that began it did not ask for that. `cause` is the reason. */
export class UnexpectedRollbackError extends TransactionError {
  override readonly name = "UnexpectedRollbackError";
}

/** A call does not fit the state of its transaction: there is none, there is one, or it has already ended. */
export class IllegalTransactionStateError extends TransactionError {
  override readonly name = "IllegalTransactionStateError";
}

/** A transaction or savepoint could not begin, or no connection could be had. Nothing was written. */
export class CannotCreateTransactionError extends TransactionError {
  override readonly name = "CannotCreateTransactionError";
}

/** The transaction outlived its `timeout`, and was rolled back. */
export class TransactionTimedOutError extends TransactionError {
  override readonly name = "TransactionTimedOutError";
}

/** The work may or may not be in the database, as when the connection is lost during the commit. */
export class TransactionOutcomeUnknownError extends TransactionError {
  override readonly name = "TransactionOutcomeUnknownError";
}

/** The transaction ended as its method asked, and then a callback or listener failed. */
export class TransactionCallbackError extends TransactionError {
  override readonly name = "TransactionCallbackError";

  constructor(
    owner: string,
    /** What became of the transaction. The failures did not change it. */
    readonly outcome: TransactionOutcome,
    /** What each failing callback threw. The first is also `cause`. */
    readonly errors: readonly unknown[],
    /** What the method returned. */
    readonly result: unknown,
  ) {
    const ended = outcome === "committed" ? "was committed" : "ended";
    super(`The transaction of ${owner} ${ended}, and then a callback failed: ${describe(errors[0])}`, {
      cause: errors[0],
    });
  }
}

/** The error for a library's explicit begin, commit or rollback inside one of ours. */
export function ownTransactionRefused(call: string, instead: string): Error {
  return new IllegalTransactionStateError(
    `${call} was called inside a managed transaction, which it would end. Use ${instead}, or the propagation NESTED.`,
  );
}

/** Holds what was thrown, which may be `undefined`. */
export interface Failure {
  readonly error: unknown;
}

export function describe(error: unknown): string {
  if (error instanceof Error) return error.message || error.name;
  return typeof error === "object" && error !== null ? Object.prototype.toString.call(error) : String(error);
}

/** Lists `second` in the `suppressed` of the error that the caller will see. */
export function attach(error: unknown, second: unknown): void {
  if (error === second) return;
  if (typeof error === "object" && error !== null) {
    const { suppressed = [] } = error as { suppressed?: unknown };
    if (Array.isArray(suppressed) && Reflect.set(error, "suppressed", [...suppressed, second])) return;
  }
  // A string or a frozen error cannot carry it.
  process.emitWarning(`While handling "${describe(error)}": ${describe(second)}`, "TransactionWarning");
}

const kept = new WeakSet<object>();

/** Remembers whether the last transactional call that `error` left has kept its work, as under `noRollbackFor`. */
export function noteWorkKept(error: unknown, workIsKept: boolean): unknown {
  if (typeof error === "object" && error !== null) kept[workIsKept ? "add" : "delete"](error);
  return error;
}

export function leftWorkKept(error: object): boolean {
  return kept.has(error);
}

/** The failure to report when `error` matters more than an earlier one. */
export function supersede(earlier: Failure | undefined, error: unknown): Failure {
  if (earlier && (error as Error | undefined)?.cause !== earlier.error) attach(error, earlier.error);
  return { error };
}
