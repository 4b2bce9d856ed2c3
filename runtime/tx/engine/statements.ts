// Runs a statement in the current transaction, or on a connection of its own, and then learns what it did to either.
import { isThenable } from "../../core/step.js";
import type { Awaitable } from "../driver.js";
import { IllegalTransactionStateError, type Failure } from "../errors.js";
import type { ConnectionMonitor, EarlyEnd } from "../monitors/monitor.js";
import type { ConnectionSource } from "./connection-source.js";
import type { Engine } from "./engine.js";
import { Loan } from "./loan.js";
import { CallFrame, storage } from "./call-frame.js";
import type { Transaction, Unit } from "./transaction.js";
import { noteWork } from "./under-way.js";

type Work<T> = (connection: unknown) => T;

const STATEMENT = "A query";
const OUTSIDE = "a query outside the transaction";

function unitFor(engine: Engine, frame: CallFrame | undefined): Unit | undefined {
  const own = frame?.of(engine);
  if (own?.unit?.state === "open" && !own.hasWorked) noteWork(own);
  return own?.unit;
}

/** Runs `work` on the current transaction's connection or, outside one, on a borrowed connection. */
export function runStatement<T>(engine: Engine, work: Work<Awaitable<T>>): Promise<T> {
  const frame = storage.getStore();
  const unit = unitFor(engine, frame);
  return unit ? runInUnit(frame, unit, work) : runAlone(engine, frame, work);
}

// Statements wait here and not in the driver's queue, where they would autocommit if the one before them made the
// database end the transaction.
async function runInUnit<T>(frame: CallFrame | undefined, unit: Unit, work: Work<Awaitable<T>>): Promise<T> {
  const { transaction, lock } = unit;
  const { connection, connectionLock, monitor } = transaction;
  try {
    const refusal = unit.refusal(STATEMENT);
    if (refusal) throw refusal;
    if (!lock.tryTake()) await unit.waitForLock();
    // Only a rollback takes the connection without the unit's lock, and that is an interruption.
    const interruption = unit.interruption(STATEMENT);
    if (interruption) {
      lock.give();
      throw interruption;
    }
  } catch (error) {
    transaction.retireConnection();
    throw error;
  }
  connectionLock.tryTake();
  transaction.commands++;
  if (monitor) monitor.failure = undefined;
  const loan = (transaction.loan = new Loan(frame, unit));
  let result: unknown;
  let failure: Failure | undefined;
  try {
    result = await loan.enter(work, connection, []);
  } catch (error) {
    failure = { error };
    unit.failure ??= failure;
  }
  loan.hasReturned = true;
  loan.stopStream = undefined;

  let end: Error | undefined;
  if (monitor?.running && !transaction.released) {
    // The work may have returned a stream, so its caller must go on. The transaction's other work waits.
    if (failure) loan.recall(new Error("The work that opened this stream has failed.", { cause: failure.error }));
    void monitor.whenIdle()!.then(() => {
      learnState(unit, result, failure);
      loan.end();
    });
    loan.recallIfUndone();
  } else {
    const answered = transaction.released ? undefined : monitor?.whenIdle();
    if (answered) await answered;
    const state = learnState(unit, result, failure);
    end = isThenable(state) ? await state : state;
    loan.end();
  }
  if (transaction.released) throw transaction.terminalError ?? failure?.error ?? unit.refusal(STATEMENT);
  if (failure) throw failure.error;
  // The reader of a cursor that was closed under it must not take the rows so far for all of them.
  if (end ?? loan.recalled) throw end ?? loan.recalled;
  return result as T;
}

/** Gives the error for a transaction that the statement has ended, if it has. */
function learnState(unit: Unit, result: unknown, failure: Failure | undefined): Awaitable<Error | undefined> {
  const { transaction } = unit;
  const { monitor, driver, connection } = transaction;
  if (transaction.released) return undefined;
  if (monitor) {
    unit.failure ??= monitor.failure;
    return monitor.ended && transaction.endedByDatabase(monitor.ended, failure ?? monitor.failure);
  }
  if (failure) return stateAfterError(transaction, failure);
  return driver.inTransaction?.(connection, result) === false ? transaction.endedByDatabase("unknown") : undefined;
}

/** For a driver without a monitor. */
function stateAfterError(transaction: Transaction, failure: Failure): Awaitable<Error | undefined> {
  const note = (state: "open" | EarlyEnd = "open"): Error | undefined =>
    state === "open" ? undefined : transaction.endedByDatabase(state, failure);
  // A connection that cannot even answer has lost its transaction.
  const lost = (): Error | undefined => note("rolled-back");
  try {
    const state = transaction.driver.stateAfterError?.(transaction.connection, failure.error);
    return isThenable(state) ? Promise.resolve(state).then(note, lost) : note(state);
  } catch {
    return lost();
  }
}

async function runAlone<T>(engine: Engine, frame: CallFrame | undefined, work: Work<Awaitable<T>>): Promise<T> {
  const { driver, primary: source } = engine;
  engine.calls.enter();
  try {
    const connection = await source.acquire(frame, OUTSIDE);
    const monitor = driver.monitor?.(connection);
    if (monitor) monitor.failure = undefined;
    const holder = { name: "withConnection()", source, released: false };
    // After an error, nobody knows what state the work left the connection in.
    let broken = true;
    try {
      const result = await CallFrame.beside(frame, [holder]).enter(work, connection, []);
      const answered = monitor?.running ? undefined : monitor?.whenIdle();
      if (answered) await answered;
      const isStray = monitor ? monitor.inTransaction && !monitor.running : driver.inTransaction?.(connection, result);
      if (isStray) throw strayTransaction();
      broken = false;
      return result as T;
    } finally {
      holder.released = true;
      if (monitor?.running && (!broken || source.lock)) {
        void releaseWhenIdle(engine, source, connection, monitor);
      } else {
        if (monitor?.streaming) monitor.closeStreams?.(new Error("The work that opened this stream has failed."));
        const released = source.release(connection, broken);
        if (released) await released;
      }
    }
  } finally {
    engine.calls.leave();
  }
}

/** Keeps a connection from the pool's next user while a statement or a stream that was left on it is still moving. */
async function releaseWhenIdle(
  { calls, acquireTimeout }: Engine,
  source: ConnectionSource,
  connection: unknown,
  monitor: ConnectionMonitor,
): Promise<void> {
  calls.enter();
  let timer: NodeJS.Timeout | undefined;
  const isAbandoned = await new Promise<boolean>((resolve) => {
    let seen = monitor.traffic;
    const look = (): void => {
      if (monitor.streaming && seen === monitor.traffic) resolve(true);
      seen = monitor.traffic;
    };
    timer = setInterval(look, acquireTimeout * 1000).unref();
    void monitor.whenIdle()!.then(() => resolve(false));
  });
  clearInterval(timer);
  if (isAbandoned) {
    const message = "A cursor or stream was left open by withConnection() and nobody read it, so it was closed.";
    monitor.closeStreams?.(new IllegalTransactionStateError(message));
    process.emitWarning(message, "TransactionWarning");
  }
  await source.release(connection, isAbandoned || monitor.inTransaction);
  calls.leave();
}

/** Like `runStatement`, for a synchronous driver with one connection. What would have to wait is refused. */
export function runStatementNow<T>(engine: Engine, work: () => T): T {
  const frame = storage.getStore();
  const unit = unitFor(engine, frame);
  return unit ? runNowInUnit(engine, unit, work) : runNowAlone(engine, frame, work);
}

function runNowInUnit<T>({ driverName }: Engine, unit: Unit, work: () => T): T {
  const { transaction } = unit;
  const monitor = transaction.monitor!;
  const refusal = unit.refusal(STATEMENT);
  if (refusal) throw refusal;
  if (unit.lock.busy) {
    throw new IllegalTransactionStateError(
      `A query in the transaction of ${transaction.name} came while a NESTED call was running beside it, whose ` +
        `rollback would undo it. ${driverName} is synchronous, so the query cannot wait: await the NESTED call first.`,
    );
  }
  transaction.commands++;
  monitor.failure = undefined;
  const learn = (failure?: Failure): unknown => (void monitor.whenIdle(), learnState(unit, undefined, failure));
  let result: T;
  try {
    result = work();
  } catch (error) {
    unit.failure ??= { error };
    learn({ error });
    throw error;
  }
  const end = learn();
  if (end) throw end;
  return result;
}

function runNowAlone<T>(engine: Engine, frame: CallFrame | undefined, work: () => T): T {
  const { driver, driverName, primary } = engine;
  const held = frame?.heldFrom(primary);
  if (held?.length) throw primary.starvation(held, OUTSIDE);
  if (primary.lock?.busy) {
    throw new IllegalTransactionStateError(
      `A query outside a transaction came while another caller's transaction had the only connection. ${driverName} ` +
        `is synchronous, so the query cannot wait. Mark its method @Transactional, and it will wait its turn.`,
    );
  }
  const connection = driver.acquire?.();
  try {
    const result = work();
    if (driver.inTransaction?.(connection, result)) throw strayTransaction();
    return result;
  } catch (error) {
    driver.release?.(connection, true);
    throw error;
  }
}

export function strayTransaction(): Error {
  return new IllegalTransactionStateError(
    "A query began a transaction on a shared connection, where other callers' work would land in it. " +
      "It was rolled back. Use @Transactional or a TransactionTemplate in place of BEGIN.",
  );
}
