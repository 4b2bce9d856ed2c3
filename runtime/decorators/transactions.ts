import type { Class } from "../core/table.js";
import { marker } from "./decorator.js";

/** What a call does about the transaction that its caller has, or lacks. */
export type Propagation = "REQUIRED" | "REQUIRES_NEW" | "NESTED" | "SUPPORTS" | "NOT_SUPPORTED" | "MANDATORY" | "NEVER";

/** An isolation level. `"DEFAULT"` is the database's own. */
export type Isolation = "DEFAULT" | "READ_UNCOMMITTED" | "READ_COMMITTED" | "REPEATABLE_READ" | "SERIALIZABLE";

/** How a piece of work runs in a transaction. */
export interface TransactionOptions {
  /** `"REQUIRED"` by default: join the caller's transaction, or begin one. */
  propagation?: Propagation;
  isolation?: Isolation;
  /** Makes the database refuse writes, in a transaction that this call begins. */
  readOnly?: boolean;
  /** Seconds after which a transaction that this call begins is rolled back. `-1` is no limit. */
  timeout?: number;
  /** Errors that roll back even though `noRollbackFor` names one of their superclasses. */
  rollbackFor?: Class | readonly Class[];
  /** Errors that reach the caller and still let the transaction commit. The nearest class wins. */
  noRollbackFor?: Class | readonly Class[];
}

/** Options of `@Transactional`. */
export interface TransactionalOptions extends TransactionOptions {
  /** The name or qualifier of the manager to use, when there are several. */
  transactionManager?: string;
  /** Another name for `transactionManager`. */
  value?: string;
}

/** When a `@TransactionalEventListener` runs. */
export type TransactionPhase = "BEFORE_COMMIT" | "AFTER_COMMIT" | "AFTER_ROLLBACK" | "AFTER_COMPLETION";

/** Options of `@TransactionalEventListener`. */
export interface TransactionalEventListenerOptions {
  /** `"AFTER_COMMIT"` by default. */
  phase?: TransactionPhase;
  /** Runs the listener at once for an event published outside a transaction. By default it is not run. */
  fallbackExecution?: boolean;
  /** The events to take, in place of the parameter's type. */
  classes?: readonly Class[];
}

/** Selects errors: a class, or a test such as `isConcurrencyFailure` from `weftly/tx`. */
export type ErrorRule = Class | ((error: unknown) => boolean);

/** The pauses between attempts, in milliseconds. */
export interface Backoff {
  /** The first pause. 1000 by default. */
  delay?: number;
  /** Each pause is this many times the last. 1 by default. */
  multiplier?: number;
  /** The longest pause. By default 30,000, or `delay` if that is longer. */
  maxDelay?: number;
  /** Shortens each pause by a random part of up to half, so that callers who collided do not collide again. */
  random?: boolean;
}

/** Options of `@Retryable`. */
export interface RetryOptions {
  /** How often the method is called at most, the first call included. 3 by default. */
  maxAttempts?: number;
  /** A fixed pause in milliseconds, or a growing one. */
  backoff?: number | Backoff;
  /** The errors to try again after. By default all, except one after which `noRollbackFor` kept the work. */
  retryFor?: ErrorRule | readonly ErrorRule[];
  /** Errors that end the attempts, even if `retryFor` selects them. */
  noRetryFor?: ErrorRule | readonly ErrorRule[];
}

/** Runs a method that returns a promise in a transaction. On a class, it applies to the public ones. */
export const Transactional = /* @__PURE__ */ marker<[options?: string | TransactionalOptions]>("Transactional");
/** Calls a method with each event that fits its parameter's type, when the publisher's transaction reaches a phase. */
export const TransactionalEventListener =
  /* @__PURE__ */ marker<[options?: TransactionPhase | TransactionalEventListenerOptions]>(
    "TransactionalEventListener",
  );
/** Calls a method again when its promise rejects. It is outside the transaction, so each attempt gets a new one. */
export const Retryable = /* @__PURE__ */ marker<[options?: RetryOptions]>("Retryable");
/** On a root or a configuration: ranks transactions among the aspects, as `@Order` does. They are innermost without it. */
export const EnableTransactionManagement =
  /* @__PURE__ */ marker<[options?: { order?: number }]>("EnableTransactionManagement");
