import { isThenable, type Awaitable } from "../driver.js";
import { IllegalTransactionStateError } from "../errors.js";
import type { Engine } from "./engine.js";
import { Loan } from "./loan.js";
import { storage, type Scope } from "./scope.js";
import type { Unit } from "./transaction.js";
import { noteWork } from "./under-way.js";

type Work<T> = (connection: unknown) => T;

const STATEMENT = "A query";

function unitFor(engine: Engine, scope: Scope | undefined): Unit | undefined {
  const own = scope?.of(engine);
  if (own?.unit?.state === "open" && !own.hasWorked) noteWork(own);
  return own?.unit;
}

/** Runs `work` on the current transaction's connection or, outside one, on a borrowed connection. */
export function runStatement<T>(engine: Engine, work: Work<Awaitable<T>>): Promise<T> {
  const scope = storage.getStore();
  const unit = unitFor(engine, scope);
  return unit ? runInUnit(engine, scope, unit, work) : runAlone(engine, scope, work);
}

// Statements wait here and not in the driver's queue, where they would autocommit if the one before them made the
// database end the transaction.
async function runInUnit<T>(
  { driver }: Engine,
  scope: Scope | undefined,
  unit: Unit,
  work: Work<Awaitable<T>>,
): Promise<T> {
  const { transaction, lock } = unit;
  const { connection, connectionLock } = transaction;
  const refusal = unit.refusal(STATEMENT);
  if (refusal) throw refusal;
  if (!lock.tryTake()) await unit.waitForLock();
  // Only a rollback takes the connectionLock without the turn, and that is an interruption.
  const interruption = unit.interruption(STATEMENT);
  if (interruption) {
    lock.give();
    throw interruption;
  }
  connectionLock.tryTake();
  transaction.commands++;
  try {
    let result: T;
    try {
      result = (await (transaction.loan = new Loan(scope, unit)).enter(work, connection, [])) as T;
    } catch (error) {
      unit.failure ??= { error };
      if (transaction.released) throw transaction.terminalError ?? error;
      const state = await stateAfter(unit, error);
      if (state !== "open") transaction.endedByDatabase(state, { error });
      throw error;
    }
    if (transaction.released) throw transaction.terminalError;
    if (driver.inTransaction?.(connection, result) === false) throw transaction.endedByDatabase("unknown");
    return result;
  } finally {
    transaction.loan = undefined;
    connectionLock.give();
    lock.give();
  }
}

async function stateAfter({ transaction }: Unit, error: unknown): Promise<"open" | "rolled-back" | "unknown"> {
  try {
    return (await transaction.definition.engine.driver.stateAfterError?.(transaction.connection, error)) ?? "open";
  } catch {
    // A connection that cannot even answer has lost its transaction.
    return "rolled-back";
  }
}

async function runAlone<T>(engine: Engine, scope: Scope | undefined, work: Work<Awaitable<T>>): Promise<T> {
  const { driver } = engine;
  engine.calls.enter();
  try {
    const connection = await engine.acquire(scope, "a query outside the transaction");
    // After an error, nobody knows what state the work left the connection in.
    let broken = true;
    try {
      const result = await work(connection);
      if (driver.inTransaction?.(connection, result)) throw strayTransaction();
      broken = false;
      return result;
    } finally {
      const released = engine.release(connection, broken);
      if (released) await released;
    }
  } finally {
    engine.calls.leave();
  }
}

/** Like `runStatement`, for a synchronous driver with one connection. What would have to wait is refused. */
export function runStatementNow<T>(engine: Engine, work: () => T): T {
  const scope = storage.getStore();
  const unit = unitFor(engine, scope);
  return unit ? runNowInUnit(engine, unit, work) : runNowAlone(engine, scope, work);
}

function runNowInUnit<T>({ driver, driverName }: Engine, unit: Unit, work: () => T): T {
  const { transaction } = unit;
  const refusal = unit.refusal(STATEMENT);
  if (refusal) throw refusal;
  if (unit.lock.busy) {
    throw new IllegalTransactionStateError(
      `A query in the transaction of ${transaction.name} came while a NESTED call was running beside it, whose ` +
        `rollback would undo it. ${driverName} is synchronous, so the query cannot wait: await the NESTED call first.`,
    );
  }
  transaction.commands++;
  let result: T;
  try {
    result = work();
  } catch (error) {
    unit.failure ??= { error };
    const state = driver.stateAfterError?.(transaction.connection, error) ?? "open";
    if (!isThenable(state) && state !== "open") transaction.endedByDatabase(state, { error });
    throw error;
  }
  if (driver.inTransaction?.(transaction.connection, result) === false) throw transaction.endedByDatabase("unknown");
  return result;
}

function runNowAlone<T>(engine: Engine, scope: Scope | undefined, work: () => T): T {
  const { driver, driverName, lock } = engine;
  const held = scope?.transactionsOf(engine);
  if (held?.length) throw engine.starvation(held, "a query outside the transaction");
  if (lock?.busy) {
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

function strayTransaction(): Error {
  return new IllegalTransactionStateError(
    "A query began a transaction on a shared connection, where other callers' work would land in it. " +
      "It was rolled back. Use @Transactional or a TransactionTemplate in place of BEGIN.",
  );
}
