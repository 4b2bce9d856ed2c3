import type { Isolation } from "../decorators/transactions.js";
import type { TransactionOutcome } from "./errors.js";

/** Callbacks around the end of a transaction. Each may be async, and is awaited. */
export interface TransactionSynchronization {
  /** Runs in the transaction when it is about to commit. Throwing rolls it back. */
  beforeCommit?(readOnly: boolean): unknown;
  /** Runs before the commit or the rollback, after every `beforeCommit`. */
  beforeCompletion?(): unknown;
  /** Runs outside the transaction, once it is committed. */
  afterCommit?(): unknown;
  /** Runs outside the transaction, if the work was rolled back. */
  afterRollback?(): unknown;
  /** Runs outside the transaction, last, however it ended. */
  afterCompletion?(outcome: TransactionOutcome): unknown;
}

/** A transactional call's view of its transaction. */
export interface TransactionStatus {
  /** Whether there is a transaction that still takes work. */
  readonly active: boolean;
  /** The method that began the transaction. */
  readonly name: string | undefined;
  /** Whether this call began the transaction, rather than joining it. */
  readonly isNewTransaction: boolean;
  /** Whether this call runs in a savepoint of its own. */
  readonly hasSavepoint: boolean;
  readonly readOnly: boolean;
  readonly isolation: Isolation;
  /** Whether this call's work can only be rolled back. */
  readonly isRollbackOnly: boolean;
  /**
   * Rolls the work back without throwing. If this call only joined the transaction, the one that began it throws
   * `UnexpectedRollbackError`. Where there is no transaction, it does nothing.
   */
  setRollbackOnly(): void;
  /** Registers several callbacks at once. Like the five below, it throws where there is no transaction. */
  registerSynchronization(synchronization: TransactionSynchronization): void;
  /** Runs `callback` in the transaction when it is about to commit. Throwing rolls it back. */
  beforeCommit(callback: (readOnly: boolean) => unknown): void;
  /** Runs `callback` before the commit or the rollback. */
  beforeCompletion(callback: () => unknown): void;
  /** Runs `callback` outside the transaction, once this call's work is committed. */
  afterCommit(callback: () => unknown): void;
  /** Runs `callback` outside the transaction, if this call's work was rolled back. */
  afterRollback(callback: () => unknown): void;
  /** Runs `callback` outside the transaction, however it ended. */
  afterCompletion(callback: (outcome: TransactionOutcome) => unknown): void;
}
