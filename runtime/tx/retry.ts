import { setTimeout as sleep } from "node:timers/promises";
import type { Link } from "../core/table.js";
import type { Backoff, RetryOptions } from "../decorators/transactions.js";
import { causesOf } from "./causes.js";
import { innermostTransactional } from "./engine/call-frame.js";
import { anyOf } from "./error-rules.js";
import { leftWorkKept, TransactionCallbackError, TransactionOutcomeUnknownError } from "./errors.js";
import { assertOptions, retryRules } from "./option-rules.js";

// PostgreSQL's serialization_failure and deadlock_detected; MySQL's deadlock and MariaDB's snapshot conflict; Prisma's.
const CONFLICTS = new Set<unknown>(["40001", "40P01", "ER_LOCK_DEADLOCK", "ER_CHECKREAD", "P2034"]);

/**
 * Whether the database gave a transaction up because of another one: a serialisation failure, a deadlock, or a busy
 * SQLite file. Such work may succeed if it is run again: `@Retryable({ retryFor: isConcurrencyFailure })`.
 */
export function isConcurrencyFailure(error: unknown): boolean {
  return [...causesOf(error)].some(
    ({ code, originalCode, sqlState }) =>
      [code, originalCode, sqlState].some((value) => CONFLICTS.has(value)) ||
      (typeof code === "string" && code.startsWith("SQLITE_BUSY")),
  );
}

/** Wraps a chain's next step in attempts. */
export function withRetries(options: RetryOptions, name: string, next: Link): Link {
  assertOptions(options, retryRules, name);
  const { maxAttempts = 3, backoff = {}, retryFor, noRetryFor = [] } = options;
  const wanted = retryFor === undefined ? (error: unknown) => !wasKept(error) : anyOf(retryFor);
  const unwanted = anyOf(noRetryFor);
  return async (target, ...args) => {
    for (let attempt = 1; ; attempt++) {
      try {
        return await next(target, ...args);
      } catch (error) {
        if (attempt >= maxAttempts || unwanted(error) || !wanted(error)) throw error;
        if (mayBeCommitted(error) || ruinsCallersTransaction(error)) throw error;
      }
      const pause = pauseAfter(attempt, typeof backoff === "number" ? { delay: backoff } : backoff);
      if (pause > 0) await sleep(pause);
    }
  };
}

export function pauseAfter(attempt: number, backoff: Backoff): number {
  const { delay = 1000, multiplier = 1, maxDelay = Math.max(delay, 30_000), random = false } = backoff;
  const pause = delay && Math.min(delay * multiplier ** (attempt - 1), maxDelay);
  return random ? pause * (1 - Math.random() / 2) : pause;
}

/** `noRollbackFor` has kept the attempt's work. Only a `retryFor` that selects the error asks for it again. */
function wasKept(error: unknown): boolean {
  return [...causesOf(error)].some(leftWorkKept);
}

/** Running the work again could apply it twice. */
function mayBeCommitted(error: unknown): boolean {
  return [...causesOf(error)].some(
    (cause) =>
      cause instanceof TransactionOutcomeUnknownError ||
      (cause instanceof TransactionCallbackError && cause.outcome !== "rolled-back"),
  );
}

/** The attempt shared its caller's transaction, which is now lost: only that caller can usefully start again. */
function ruinsCallersTransaction(error: unknown): boolean {
  const frame = innermostTransactional();
  if (!frame) return false;
  const unit = frame.unit!;
  const ownStatement = unit.failure !== undefined && causesOf(error).has(unit.failure.error as never);
  return !frame.active || unit.marked !== undefined || (ownStatement && isConcurrencyFailure(error));
}
