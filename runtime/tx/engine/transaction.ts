import type { TransactionDriver } from "../driver.js";
import {
  describe,
  IllegalTransactionStateError,
  TransactionOutcomeUnknownError,
  TransactionTimedOutError,
  UnexpectedRollbackError,
  type Failure,
  type TransactionOutcome,
} from "../errors.js";
import type { ConnectionMonitor, EarlyEnd } from "../monitors/monitor.js";
import type { TransactionSynchronization } from "../status.js";
import type { Registration } from "./callbacks.js";
import type { ConnectionSource } from "./connection-source.js";
import type { Definition } from "./definition.js";
import type { Loan } from "./loan.js";
import { Lock } from "./lock.js";
import type { CallsUnderWay } from "./under-way.js";

/** Why a unit of work can only roll back. */
export interface Mark {
  readonly by: string;
  readonly failure?: Failure;
}

/** One transaction of the database, on one connection. */
export class Transaction {
  readonly root: Unit;
  readonly driver: TransactionDriver<unknown>;
  readonly monitor: ConnectionMonitor | undefined;
  /** Held while a command is on the connection. */
  readonly connectionLock = new Lock();
  /** The statement that has the connection. */
  loan: Loan | undefined;
  /** Counts commands, to tell a slow savepoint from a stuck one, and to name savepoints. */
  commands = 0;
  /** Set when a timeout or the database has ended the transaction before its method did. Every later statement gets this error. */
  terminalError: Error | undefined;
  outcome: TransactionOutcome | undefined;
  released = false;
  /** Work on the connection was cut short, so its session may still have the locks or settings that the work made. */
  isInterrupted = false;
  /** A command was given up on, and may still be on the connection. */
  unresponsive = false;
  /** A test's transaction: see sandbox.ts. */
  sandbox = false;
  registrations: Registration[] | undefined;
  readonly begunAt = performance.now();
  readonly deadline: number;

  constructor(
    readonly definition: Definition,
    readonly source: ConnectionSource,
    readonly connection: unknown,
  ) {
    this.driver = source.driver;
    this.monitor = source.driver.monitor?.(connection);
    source.transactions.add(this);
    this.root = new Unit(this, undefined, definition.name);
    this.deadline = definition.timeout && this.begunAt + definition.timeout * 1000;
  }

  get name(): string {
    return this.definition.name;
  }

  /** Like `terminalError`, but it first looks at the connection, and at the clock, as timers can be late. */
  checkTerminalError(): Error | undefined {
    if (this.outcome || this.released) return this.terminalError;
    const { monitor } = this;
    if (monitor?.ended) this.endedByDatabase(monitor.ended, monitor.failure);
    return this.deadline && performance.now() >= this.deadline ? this.expire() : this.terminalError;
  }

  release(broken: boolean): Promise<void> | undefined {
    if (this.released) return undefined;
    this.released = true;
    this.source.transactions.delete(this);
    this.monitor?.stopGuarding();
    const released = this.source.release(this.connection, broken || this.isInterrupted);
    // The driver may wait for the same answer.
    return this.unresponsive ? undefined : released;
  }

  /** A statement was refused. It may have been the clean-up of a `finally`, even if the transaction is long over. */
  retireConnection(): void {
    if (this.monitor) this.monitor.retire();
    else this.isInterrupted = true;
  }

  /** Gives up on the command that is on the connection. */
  abort(): void {
    const { monitor } = this;
    if (monitor?.ended) this.endedByDatabase(monitor.ended, monitor.failure);
    if (monitor?.mayCommit && this.connectionLock.busy && this.loan) this.endedByDatabase("unknown");
    this.unresponsive = true;
    try {
      this.driver.abort?.(this.connection);
    } catch {
      // Discarding the connection ends the transaction too, only later.
    }
  }

  /** Ends the transaction by giving up its connection, and answers everybody who waits for that. */
  discard(reason: Error): void {
    if (this.released) return;
    this.abort();
    const error = this.endedByDatabase("rolled-back", { error: reason });
    this.connectionLock.refuseAll(error);
    for (let unit = this.loan?.lender; unit; unit = unit.parent) unit.lock.refuseAll(error);
  }

  expire(): Error {
    return (this.terminalError ??= new TransactionTimedOutError(
      `The transaction of ${this.name} ran past its timeout of ${this.definition.timeout} s, and was rolled back.`,
    ));
  }

  endedByDatabase(end: EarlyEnd, failure?: Failure): Error {
    const options = failure && { cause: failure.error };
    if (end === "rolled-back") {
      return (this.terminalError ??= new UnexpectedRollbackError(
        `The transaction of ${this.name} was lost, and all its work with it, when this happened: ` +
          `${describe(failure?.error)}. Catching that error does not bring it back.`,
        options,
      ));
    }
    // Doubt outranks an earlier timeout or rollback, which would tell the caller that nothing was written.
    if (this.terminalError instanceof TransactionOutcomeUnknownError) return this.terminalError;
    return (this.terminalError = new TransactionOutcomeUnknownError(
      `A statement ended the transaction of ${this.name} before the method did, so the work up to it may be ` +
        `committed. Do not send COMMIT or ROLLBACK yourself, nor, on MySQL, BEGIN or a statement that commits ` +
        `implicitly, such as a schema change. Give such work the propagation NOT_SUPPORTED.`,
      options,
    ));
  }
}

/**
 * Work that is kept or undone as a whole: a transaction, or a savepoint in one. Its statements and its savepoints
 * take turns, and a savepoint keeps the turn until it ends, so rolling it back can undo nobody else's work.
 */
export class Unit {
  readonly lock = new Lock();
  /** A `closing` unit takes no new work, but finishes what it was given. */
  state: "open" | "closing" | "undone" = "open";
  /** Left by a call that joined this unit and has ended. */
  mark: Mark | undefined;
  /** Asked for by a call that joined this unit and may still be running. */
  pendingMark: Mark | undefined;
  /** The first statement that failed. On PostgreSQL it is the reason why nothing works after it. */
  failure: Failure | undefined;
  underWay: CallsUnderWay | undefined;
  /** What the engine's `observe` gave for a savepoint. It hears of the savepoint's own end. */
  observer: TransactionSynchronization | undefined;

  constructor(
    readonly transaction: Transaction,
    readonly parent: Unit | undefined,
    readonly name: string,
  ) {}

  get undone(): boolean {
    return this.state === "undone" || (this.parent?.undone ?? false);
  }

  /** The mark on this unit or on one around it. */
  get marked(): Mark | undefined {
    return this.mark ?? this.parent?.marked;
  }

  /** Why `what` may not start in this unit, if it may not. */
  refusal(what: string): Error | undefined {
    return this.state === "open" ? this.interruption(what) : this.#tooLate(what);
  }

  /** Why `what`, which was accepted earlier, may not go on. */
  interruption(what: string): Error | undefined {
    return this.undone ? this.#tooLate(what) : this.transaction.checkTerminalError();
  }

  /** Why the unit cannot be kept, now that its method wants it to be. */
  obstacle(): Error | undefined {
    const interruption = this.interruption("The end of a NESTED call");
    const mark = this.mark ?? this.pendingMark ?? this.underWay?.overlooked;
    if (interruption || !mark) return interruption;
    const why = mark.failure ? `failed (${describe(mark.failure.error)})` : "called setRollbackOnly()";
    return new UnexpectedRollbackError(
      `The ${this.#title} was rolled back, because ${mark.by} joined it and ${why}. ` +
        `To go on after a call that fails, give that call the propagation NESTED or REQUIRES_NEW.`,
      mark.failure && { cause: mark.failure.error },
    );
  }

  /** The error for a unit that the database would not keep. */
  rejected(reason: Failure | undefined): Error {
    const failure = this.failure ?? reason;
    if (!failure) {
      return new UnexpectedRollbackError(
        `The ${this.#title} was rolled back by the database before the commit, as when its connection is lost.`,
      );
    }
    return new UnexpectedRollbackError(
      `The ${this.#title} was rolled back by the database, after this error: ${describe(failure.error)}. ` +
        `To go on after a statement that fails, let its error leave a method with the propagation NESTED.`,
      { cause: failure.error },
    );
  }

  /** Makes the unit roll back. If it is a savepoint that was already kept, its work is now its parent's. */
  setMark(mark: Mark): void {
    if (this.state === "undone") return;
    this.mark ??= mark;
    if (this.state === "closing") this.parent?.setMark(mark);
  }

  undo(): void {
    this.state = "undone";
    this.underWay?.clear();
    if (this.lock.contended) this.lock.refuseAll(this.#tooLate("A statement or NESTED call"));
    this.transaction.loan?.recallIfUndone();
  }

  /** Lets the work that was handed in finish, and with it every call that it is a part of. */
  async drain(): Promise<void> {
    do {
      if (this.underWay?.any) await this.underWay.ended(this.#title, this.transaction.definition.engine.acquireTimeout);
      if (!this.lock.tryTake()) await this.waitForLock();
      this.lock.give();
    } while (this.underWay?.any);
  }

  /** Drains the unit and takes its last turn. Gives the `obstacle`, if there is one. */
  async close(): Promise<Error | undefined> {
    // A call may join as `drain` returns, so the last look and the closing must be in one tick.
    for (let busy = this.busy; ; busy = this.underWay?.any ?? false) {
      const obstacle = this.obstacle();
      if (obstacle) return obstacle;
      if (!busy) break;
      await this.drain();
    }
    this.state = "closing";
    if (!this.lock.tryTake()) await this.waitForLock();
    return this.obstacle();
  }

  /** Whether `drain` has anything to wait for. */
  get busy(): boolean {
    return this.lock.busy || (this.underWay?.any ?? false);
  }

  /** Waits for the turn, after `lock.tryTake` has failed. */
  waitForLock(): Promise<void> {
    const { transaction } = this;
    if (transaction.loan?.isCurrent) {
      throw new IllegalTransactionStateError(
        `Work in the ${this.#title} was started inside withConnection(), or in a hook of a running query, and would ` +
          `wait for it for ever. Use the connection that was lent, or do the work afterwards.`,
      );
    }
    const seconds = transaction.definition.engine.acquireTimeout;
    const progress = (): number => transaction.commands + (transaction.monitor?.traffic ?? 0);
    let seen = progress();
    const stalled = (): Error | undefined => {
      const streaming = transaction.loan?.awaitsReader ?? false;
      const moving = (transaction.connectionLock.busy && !streaming) || seen !== progress();
      seen = progress();
      if (moving) return undefined;
      const holder = streaming
        ? `a stream from which no row was read for ${seconds} s. A stream has the connection to itself, so do not ` +
          `query in its loop, and read it to its end or close it.`
        : `a NESTED call that has run no statement for ${seconds} s. While a savepoint is open, the rest of its ` +
          `transaction waits, so a NESTED call must not await its caller's other work.`;
      return new IllegalTransactionStateError(`Work in the ${this.#title} waited for ${holder}`);
    };
    return this.lock.wait({ seconds, stalled });
  }

  get #title(): string {
    return this.parent
      ? `savepoint of ${this.name} in the transaction of ${this.transaction.name}`
      : `transaction of ${this.name}`;
  }

  #tooLate(what: string): Error {
    const { terminalError, outcome } = this.transaction;
    const ended = this.undone ? "was rolled back" : outcome === "committed" ? "was committed" : "ended";
    return new IllegalTransactionStateError(
      `${what} came after the ${this.#title} ${ended}, and was refused. Await all work before the method returns. ` +
        `Start work that should outlive the transaction with detach() from "weftly/tx".`,
      terminalError && { cause: terminalError },
    );
  }
}
