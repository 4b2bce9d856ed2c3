import type { Link } from "../../core/table.js";
import { attach, CannotCreateTransactionError, describe, noteWorkKept, supersede, type Failure } from "../errors.js";
import type { Definition } from "./definition.js";
import { Scope } from "./scope.js";
import { Unit } from "./transaction.js";

/** Calls a `NESTED` method in a savepoint of `parent`, which does nothing else meanwhile. */
export async function runInSavepoint(
  definition: Definition,
  outer: Scope | undefined,
  parent: Unit,
  body: Link,
  target: unknown,
  args: readonly unknown[],
): Promise<unknown> {
  if (!parent.lock.tryTake()) await parent.waitForLock();
  try {
    const savepoint = await create(parent, definition.name);
    const unit = new Unit(parent.transaction, parent, definition.name);
    const scope = new Scope(definition.engine, outer, unit, true, definition.name);
    let result: unknown;
    let failure: Failure | undefined;
    try {
      result = await scope.enter(body, target, args);
    } catch (error) {
      failure = { error };
    }
    let keep = !scope.rollbackAsked && !(failure && definition.rollsBackOn(failure.error));
    if (keep) {
      try {
        await release(unit, savepoint);
      } catch (error) {
        failure = supersede(failure, error);
        keep = false;
      }
    }
    if (!keep) {
      const trouble = await rollBackTo(unit, savepoint);
      if (trouble && failure) attach(failure.error, trouble.error);
      failure ??= trouble;
    }
    if (failure) throw noteWorkKept(failure.error, keep);
    return result;
  } finally {
    parent.lock.give();
  }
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
  unit.undo();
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
  if (!transaction.connectionLock.tryTake()) await transaction.connectionLock.wait();
  try {
    const interruption = unit.interruption(sql);
    if (interruption) throw interruption;
    transaction.commands++;
    await transaction.definition.engine.driver.savepoint!(transaction.connection, sql);
  } finally {
    transaction.connectionLock.give();
  }
}
