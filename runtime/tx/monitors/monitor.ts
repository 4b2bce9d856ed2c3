import type { Failure } from "../errors.js";

/** What became of a transaction that ended before the manager ended it. */
export type EarlyEnd = "rolled-back" | "unknown";

/**
 * Follows everything that is sent and answered on one connection, whichever library or lent handle sent it. The
 * manager reads it after each statement, so an error that somebody swallowed cannot hide what the server did.
 */
export abstract class ConnectionMonitor {
  /** Set once the manager's transaction is known to be over. */
  ended: EarlyEnd | undefined;
  /** The first error since the manager last cleared this. */
  failure: Failure | undefined;
  /** Whether the session is in a transaction, the manager's or another. */
  inTransaction = false;
  /** The connection is closed or broken. */
  lost = false;
  /** The session may hold locks or settings whose clean-up was refused, so nobody may be given it again. */
  retired = false;
  /** Whether the manager's transaction is meant to be open. */
  protected guarding = false;
  #onIdle: (() => void)[] | undefined;

  /** Whether a statement that could end the transaction has been sent, and its effect is not known yet. */
  get mayCommit(): boolean {
    return false;
  }

  /** Whether a statement or a stream is still under way. The monitor's own short waits do not count. */
  abstract get running(): boolean;

  /** Whether a cursor or stream has the connection, so that its reader decides when it comes free. */
  get streaming(): boolean {
    return false;
  }

  /** A number that grows while data moves. */
  get traffic(): number {
    return 0;
  }

  /** Whether the server has answered everything. */
  protected get isIdle(): boolean {
    return !this.running;
  }

  /** Closes the open cursors and streams. Their readers get `reason`. */
  closeStreams?(reason: Error): void;

  /** Asks the server to stop the running statement or, with `endSession`, to end the whole session. */
  cancel?(endSession: boolean): Promise<void>;

  retire(): void {
    this.retired = true;
  }

  /** The manager has begun a transaction. */
  guard(): void {
    this.guarding = true;
    this.ended = this.lost ? "rolled-back" : undefined;
  }

  /** The manager is about to end its transaction itself. */
  stopGuarding(): void {
    this.guarding = false;
    this.ended = undefined;
  }

  /** Resolves when the server has answered everything. Gives nothing if it already has. */
  whenIdle(): Promise<void> | undefined {
    if (this.lost || this.isIdle) return undefined;
    return new Promise((resolve) => (this.#onIdle ??= []).push(resolve));
  }

  /** The server rolls back what a closed connection leaves open. */
  noteLost(error: unknown = new Error("The connection was closed.")): void {
    if (this.lost) return;
    this.lost = true;
    this.noteError(error);
    this.noteEnd(this.mayCommit ? "unknown" : "rolled-back");
    this.noteIdle();
  }

  protected noteError(error: unknown): void {
    this.failure ??= { error };
  }

  protected noteEnd(end: EarlyEnd): void {
    if (this.guarding && this.ended !== "unknown") this.ended = end;
  }

  protected noteIdle(): void {
    const listeners = this.#onIdle;
    this.#onIdle = undefined;
    for (const listener of listeners ?? []) listener();
  }
}
