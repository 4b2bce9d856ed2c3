import type { Link } from "../../core/table.js";
import { attach, CannotCreateTransactionError, describe, noteWorkKept, supersede, type Failure } from "../errors.js";
import { runBeginHooks } from "./begin-hooks.js";
import type { Definition } from "./definition.js";
import { CallFrame, storage } from "./call-frame.js";
import { Unit } from "./transaction.js";

/** Calls a `NESTED` method in a savepoint of `parent`, which does nothing else meanwhile. */
export async function runInSavepoint(
  definition: Definition,
  outer: CallFrame | undefined,
  parent: Unit,
  body: Link,
  target: unknown,
  args: readonly unknown[],
): Promise<unknown> {
  if (!parent.lock.tryTake()) await parent.waitForLock();
  const unit = new Unit(parent.transaction, parent, definition.name);
  const frame = new CallFrame(definition.engine, outer, unit, true, definition.name);
  let result: unknown;
  let failure: Failure | undefined;
  const noteFailure = (error: unknown): void => void (failure ? attach(failure.error, error) : (failure = { error }));
  const tell = async (event: "beforeCompletion" | "afterCommit" | "afterRollback"): Promise<unknown> =>
    unit.observer![event]?.();
  let keep: boolean;
  try {
    const savepoint = await create(parent, definition.name);
    let hasStarted = false;
    try {
      const { onBegin, observe } = definition.engine;
      if (onBegin ?? observe) await frame.enter(runBeginHooks as Link, frame, [definition.standsForTransaction]);
      hasStarted = true;
      result = await frame.enter(body, target, args);
    } catch (error) {
      failure = { error };
    }
    keep = hasStarted && !frame.rollbackAsked && !(failure && definition.rollsBackOn(failure.error));
    if (keep) {
      try {
        if (unit.observer) await storage.run(frame, () => unit.observer!.beforeCommit?.(frame.readOnly));
        await release(unit, savepoint);
      } catch (error) {
        failure = supersede(failure, error);
        keep = false;
      }
    }
    if (!keep) {
      unit.undo();
      if (unit.observer) await storage.run(frame, tell, "beforeCompletion").catch(noteFailure);
      const trouble = await rollBackTo(unit, savepoint);
      if (trouble) noteFailure(trouble.error);
    }
  } finally {
    parent.lock.give();
  }
  if (unit.observer) await tell(keep ? "afterCommit" : "afterRollback").catch(noteFailure);
  if (failure) throw noteWorkKept(failure.error, keep);
  return result;
}

async function create(parent: Unit, name: string): Promise<string> {
  const interruption = parent.interruption(name);
  if (interruption) throw interruption;
  const mark = parent.marked;
  if (mark) {
    throw new CannotCreateTransactionError(
      `Cannot make a savepoint for ${name}: ${mark.by} has marked the transaction of ${parent.transaction.name} rollback-only.`,
      mark.failure && { cause: mark.failure.error },
    );
  }
  const savepoint = `weftly_${parent.transaction.commands}`;
  try {
    await send(parent, `SAVEPOINT ${savepoint}`);
  } catch (cause) {
    parent.failure ??= { error: cause };
    throw new CannotCreateTransactionError(`Could not make a savepoint for ${name}: ${describe(cause)}`, { cause });
  }
  return savepoint;
}

async function release(unit: Unit, savepoint: string): Promise<void> {
  const obstacle = (await unit.close()) ?? unit.obstacle();
  if (obstacle) throw obstacle;
  try {
    await send(unit, `RELEASE SAVEPOINT ${savepoint}`);
  } catch (error) {
    throw unit.rejected({ error });
  }
}

async function rollBackTo(unit: Unit, savepoint: string): Promise<Failure | undefined> {
  const parent = unit.parent!;
  try {
    await send(parent, `ROLLBACK TO SAVEPOINT ${savepoint}`);
    await send(parent, `RELEASE SAVEPOINT ${savepoint}`);
    return undefined;
  } catch (error) {
    // The savepoint went with the work around it.
    if (parent.undone || unit.transaction.terminalError) return undefined;
    // Its work is still there, so nothing around it may commit.
    unit.transaction.endedByDatabase("rolled-back", { error });
    return { error };
  }
}

/** Sends a savepoint command, unless `unit` has been undone by the time that the connection is free. */
async function send(unit: Unit, sql: string): Promise<void> {
  const { transaction } = unit;
  if (transaction.unresponsive) throw unit.interruption(sql);
  if (!transaction.connectionLock.tryTake()) await transaction.connectionLock.wait();
  try {
    const interruption = unit.interruption(sql);
    if (interruption) throw interruption;
    transaction.commands++;
    await transaction.driver.savepoint!(transaction.connection, sql);
  } finally {
    transaction.connectionLock.give();
  }
}
