// What runs between the start of a transaction or savepoint and its method.
import { CannotCreateTransactionError, describe } from "../errors.js";
import type { CallFrame } from "./call-frame.js";
import { runStatement } from "./statements.js";

/** Runs inside `frame`. `isTransaction` is also true for a savepoint that stands in for a transaction in a test. */
export async function runBeginHooks(frame: CallFrame, isTransaction: boolean): Promise<void> {
  const engine = frame.engine!;
  const unit = frame.unit!;
  const { onBegin, observe } = engine;
  if (onBegin && isTransaction) {
    try {
      // Nothing else can be using the connection yet, so the hook may use it and the client alike.
      await onBegin(unit.transaction.connection, frame);
      await runStatement(engine, learnState);
    } catch (cause) {
      throw new CannotCreateTransactionError(
        `Could not begin a transaction for ${unit.name}, as the manager's onBegin failed: ${describe(cause)}`,
        { cause },
      );
    }
  }
  const synchronization = await observe?.(unit);
  if (!synchronization) return;
  if (unit.parent) unit.observer = synchronization;
  else (unit.transaction.registrations ??= []).unshift({ unit, synchronization });
}

/** An empty statement, after which the manager reads the connection's state as after any other. */
function learnState(): void {}
