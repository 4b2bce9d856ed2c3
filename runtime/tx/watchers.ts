// Where the cache, timeouts and tracing meet transactions. It imports no code, so they do not load the engine.
import type { Failure } from "./errors.js";
import type { TransactionStatus } from "./status.js";

/** Follows one transactional call. */
export interface WatchedCall {
  /** Runs in place of the method, once its transaction has begun or been joined. `method` never throws: it rejects. */
  around(status: TransactionStatus, method: () => Promise<unknown>): unknown;
  /** Runs when the call is over: after its commit or rollback and their callbacks, or when it could not begin. */
  ended?(failure: Failure | undefined): void;
}

/** Hears of every transactional call in the process, of every manager. */
export interface TransactionWatcher {
  /** Runs in the caller's async context. It gives nothing for a call that is of no interest, and may refuse one by throwing. */
  watch(method: string): WatchedCall | undefined;
  /** Runs work that `detach()` frees from its caller. */
  detach?(work: () => unknown): unknown;
}

/** A transaction that statements of the running code would be a part of. */
export interface OpenTransaction {
  readonly status: TransactionStatus;
  /** When it began, as `performance.now()` gives it. */
  readonly begunAt: number;
  /** Whether its reads may miss what others have committed since it began, as under `REPEATABLE_READ`. */
  readonly readsSnapshot: boolean;
}

export const transactions: {
  readonly watchers: Set<TransactionWatcher>;
  /** The transactions around the running code, at most one for each manager. The first manager sets it. */
  open(): readonly OpenTransaction[];
} = { watchers: new Set(), open: () => [] };
