import { AsyncLocalStorage } from "node:async_hooks";
import { ambient } from "../../core/ambient.js";
import type { Link } from "../../core/table.js";
import type { Isolation } from "../../decorators/transactions.js";
import { IllegalTransactionStateError, type TransactionOutcome } from "../errors.js";
import { ISOLATIONS } from "../option-rules.js";
import type { TransactionStatus, TransactionSynchronization } from "../status.js";
import type { ConnectionSource } from "./connection-source.js";
import type { Engine } from "./engine.js";
import type { Transaction, Unit } from "./transaction.js";
import { noteWork } from "./under-way.js";

// One for all managers: on Node 20, each storage adds to the cost of every promise in the process.
export const storage = new AsyncLocalStorage<CallFrame | undefined>();

ambient({
  getStore() {
    const frame = storage.getStore();
    // A frame that only remembers who started it binds the work to nothing.
    return frame?.engine || frame?.parent || frame?.needsPrimary ? frame : undefined;
  },
  run: (_, work) => storage.run(CallFrame.detachedFrom(storage.getStore(), false), work),
});

/** Something that has a connection: a transaction, or the work of `withConnection` outside one. */
export interface Holder {
  readonly name: string;
  readonly source: ConnectionSource;
  readonly released: boolean;
}

const NOBODY: readonly Holder[] = [];

/** One transactional call, linked to the calls around it. The code below it finds it in `storage`. */
export class CallFrame implements TransactionStatus {
  /** This call has asked for a rollback. */
  rollbackAsked = false;
  /** This call has joined, is not read-only, and has not ended. */
  mayWrite = false;
  /** This call, or one below it, has sent a statement or registered a callback. */
  hasWorked = false;
  readonly parent: CallFrame | undefined;
  /** Those that started this work and may be awaiting it, though it is no part of their transactions. */
  holders: readonly Holder[];
  /** Set inside `withPrimary()`. */
  needsPrimary: boolean;

  constructor(
    readonly engine: Engine | undefined,
    parent: CallFrame | undefined,
    /** Absent when the call runs without a transaction. */
    readonly unit: Unit | undefined,
    /** Whether the call began `unit`, and so will end it. */
    readonly owner: boolean,
    readonly method: string,
  ) {
    this.holders = parent?.holders.length ? parent.holders.filter(({ released }) => !released) : NOBODY;
    this.needsPrimary = parent?.needsPrimary ?? false;
    // A job that schedules its own next run would otherwise keep every earlier run's frame alive.
    while (parent && (!parent.engine || parent.engine === engine) && parent.isSpent) parent = parent.parent;
    this.parent = parent;
  }

  /** A frame that changes nothing about the transactions of `parent`, and adds to its `holders`. */
  static beside(parent: CallFrame | undefined, holders: readonly Holder[] = NOBODY): CallFrame {
    const frame = new CallFrame(undefined, parent, undefined, false, "");
    frame.holders = [...frame.holders, ...holders];
    return frame;
  }

  /** A frame outside every transaction of `origin`. It remembers their connections, to explain a wait for them. */
  static detachedFrom(
    origin: CallFrame | undefined,
    needsPrimary = origin?.needsPrimary ?? false,
  ): CallFrame | undefined {
    const holders = new Set(origin?.holders);
    for (let frame = origin; frame; frame = frame.parent) if (frame.unit) holders.add(frame.unit.transaction);
    const current = [...holders].filter(({ released }) => !released);
    if (current.length === 0 && !needsPrimary) return undefined;
    return Object.assign(CallFrame.beside(undefined, current), { needsPrimary });
  }

  /** Whether the frames that are made below this one can do without it. */
  get isSpent(): boolean {
    return this.unit?.transaction.released !== false;
  }

  /** Calls a method in this frame. A lazy query that it returns is started here too, where it finds the transaction. */
  enter(body: Link, target: unknown, args: readonly unknown[]): Promise<unknown> {
    return storage.run(this, start, body, target, args);
  }

  /** Ends a call that joined. */
  leave(): void {
    this.mayWrite = false;
    this.unit!.underWay?.delete(this);
  }

  /** The innermost frame of one manager. */
  of(engine: Engine): CallFrame | undefined {
    if (this.engine === engine) return this;
    let frame = this.parent;
    while (frame && frame.engine !== engine) frame = frame.parent;
    return frame;
  }

  /** The transactions of one manager that hold a connection while this call runs, innermost first. */
  transactionsOf(engine: Engine): Transaction[] {
    const held: Transaction[] = [];
    for (let frame = this.of(engine); frame; frame = frame.parent?.of(engine)) {
      const transaction = frame.unit?.transaction;
      if (transaction && !transaction.released && !held.includes(transaction)) held.push(transaction);
    }
    return held;
  }

  /** The transactions that hold a connection of `source` while this call runs, innermost first. */
  heldFrom(source: ConnectionSource): Transaction[] {
    const held = this.parent?.heldFrom(source) ?? [];
    const transaction = this.unit?.transaction;
    const isHeld = transaction?.source === source && !transaction.released && !held.includes(transaction);
    return isHeld ? [transaction, ...held] : held;
  }

  get active(): boolean {
    return this.unit?.state === "open" && !this.unit.undone && !this.unit.transaction.terminalError;
  }

  get name(): string | undefined {
    return this.unit?.transaction.name;
  }

  get isNewTransaction(): boolean {
    return this.owner && !this.unit!.parent;
  }

  get hasSavepoint(): boolean {
    return this.owner && !this.isNewTransaction;
  }

  get readOnly(): boolean {
    return this.unit?.transaction.definition.readOnly ?? false;
  }

  get isolation(): Isolation {
    return ISOLATIONS[this.unit?.transaction.definition.strength ?? -1] ?? "DEFAULT";
  }

  get isRollbackOnly(): boolean {
    return this.rollbackAsked || Boolean(this.unit && (this.unit.marked ?? this.unit.transaction.terminalError));
  }

  setRollbackOnly(): void {
    const { unit } = this;
    if (!unit || unit.undone) return;
    if (unit.state !== "open") throw unit.refusal("setRollbackOnly()");
    this.rollbackAsked = true;
    if (!this.owner) unit.pendingMark ??= { by: this.method };
  }

  registerSynchronization(synchronization: TransactionSynchronization): void {
    const { unit } = this;
    if (!unit) {
      throw new IllegalTransactionStateError(
        "A transaction callback was registered where there is no transaction, so it would never run. " +
          "Mark the method @Transactional, or test currentTransaction().active first.",
      );
    }
    if (unit.state !== "open" || unit.undone) throw unit.refusal("A callback or event");
    noteWork(this);
    (unit.transaction.registrations ??= []).push({ unit, synchronization });
  }

  beforeCommit(beforeCommit: (readOnly: boolean) => unknown): void {
    this.registerSynchronization({ beforeCommit });
  }

  beforeCompletion(beforeCompletion: () => unknown): void {
    this.registerSynchronization({ beforeCompletion });
  }

  afterCommit(afterCommit: () => unknown): void {
    this.registerSynchronization({ afterCommit });
  }

  afterRollback(afterRollback: () => unknown): void {
    this.registerSynchronization({ afterRollback });
  }

  afterCompletion(afterCompletion: (outcome: TransactionOutcome) => unknown): void {
    this.registerSynchronization({ afterCompletion });
  }
}

function start(body: Link, target: unknown, args: readonly unknown[]): Promise<unknown> {
  try {
    return Promise.resolve(body(target, ...args));
  } catch (error) {
    return Promise.reject(error);
  }
}

/** The innermost frame whose transaction is not suspended, whichever manager it belongs to. */
export function innermostTransactional(): CallFrame | undefined {
  const innermost = storage.getStore();
  let frame = innermost;
  while (frame && !(frame.unit && innermost!.of(frame.engine!) === frame)) frame = frame.parent;
  return frame;
}
