import { isThenable } from "../../core/step.js";
import type { Link } from "../../core/table.js";
import { CannotCreateTransactionError, describe } from "../errors.js";
import { runBeginHooks } from "./begin-hooks.js";
import { runsBeforeCommit } from "./callbacks.js";
import { commitFailed, commitRefused, complete, conclude } from "./completion.js";
import { answered, inTime } from "./deadline.js";
import type { Definition } from "./definition.js";
import { CallFrame } from "./call-frame.js";
import { Transaction } from "./transaction.js";

/**
 * Begins a transaction, calls the method, and ends the transaction. Promises are costly while `storage` is in use, so
 * the usual path stays in this function, and awaits only what the driver really makes it wait for.
 */
export async function runInNewTransaction(
  definition: Definition,
  outer: CallFrame | undefined,
  body: Link,
  target: unknown,
  args: readonly unknown[],
): Promise<unknown> {
  const { engine } = definition;
  engine.calls.enter();
  try {
    let transaction: Transaction | undefined;
    try {
      if (engine.replicas && definition.readOnly) transaction = await engine.replicas.begin(definition, outer);
      if (!transaction) {
        let step = engine.primary.acquire(outer, definition.name);
        transaction = new Transaction(definition, engine.primary, isThenable(step) ? await step : step);
        step = engine.driver.begin(transaction.connection, definition);
        // Without `abort`, it may be a wait for a library's own pool or lock, and would begin after we had left.
        if (isThenable(step)) await (engine.driver.abort ? answered(transaction, "BEGIN", step) : step);
      }
    } catch (error) {
      if (transaction) await transaction.release(true);
      throw cannotBegin(definition.name, error);
    }

    transaction.monitor?.guard();
    const frame = new CallFrame(engine, outer, transaction.root, true, definition.name);
    if (engine.onBegin ?? engine.observe) {
      try {
        await inTime(transaction, frame.enter(runBeginHooks as Link, frame, [true]));
      } catch (error) {
        frame.rollbackAsked = true;
        return await complete(frame, undefined, { error });
      }
    }
    let result: unknown;
    try {
      result = await inTime(transaction, frame.enter(body, target, args));
    } catch (error) {
      return await complete(frame, undefined, { error });
    }
    if (!onlyCommitIsLeft(frame, transaction)) return await complete(frame, result, undefined);

    transaction.root.state = "closing";
    transaction.monitor?.stopGuarding();
    let answer: unknown;
    try {
      answer = transaction.driver.commit(transaction.connection, false);
      if (isThenable(answer)) answer = await answered(transaction, "COMMIT", answer);
    } catch (error) {
      return await conclude(frame, result, await commitFailed(transaction, error, undefined));
    }
    if (answer === "rolled-back") return await conclude(frame, result, commitRefused(transaction, undefined));
    transaction.outcome = "committed";
    if (transaction.registrations) return await conclude(frame, result, { failure: undefined });
    const released = transaction.release(false);
    if (released) await released;
    return result;
  } finally {
    engine.calls.leave();
  }
}

function onlyCommitIsLeft({ rollbackAsked }: CallFrame, { root, registrations }: Transaction): boolean {
  return !rollbackAsked && !registrations?.some(runsBeforeCommit) && !root.failure && !root.busy && !root.obstacle();
}

function cannotBegin(name: string, cause: unknown): Error {
  if (cause instanceof CannotCreateTransactionError) return cause;
  return new CannotCreateTransactionError(`Could not begin a transaction for ${name}: ${describe(cause)}`, { cause });
}
