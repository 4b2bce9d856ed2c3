import type { Link } from "../../core/table.js";
import { IllegalTransactionStateError, noteWorkKept } from "../errors.js";
import { transactions } from "../watchers.js";
import { strengthOf, type Definition } from "./definition.js";
import { runInNewTransaction } from "./new-transaction.js";
import { sandboxed } from "./sandbox.js";
import { runInSavepoint } from "./savepoint.js";
import { CallFrame, storage } from "./call-frame.js";
import type { Unit } from "./transaction.js";
import { runWatched } from "./watched.js";

/** Calls a method in the way that its propagation asks for. It never throws: it rejects. */
export function run(definition: Definition, body: Link, target: unknown, args: readonly unknown[]): Promise<unknown> {
  if (transactions.watchers.size === 0) return propagate(definition, body, target, args);
  return runWatched(definition.name, body, (watched) => propagate(definition, watched, target, args));
}

function propagate(definition: Definition, body: Link, target: unknown, args: readonly unknown[]): Promise<unknown> {
  const outer = storage.getStore();
  const unit = outer?.of(definition.engine)?.unit;
  if (unit?.transaction.sandbox) definition = sandboxed(definition, unit);
  const { engine, propagation, name } = definition;
  if (unit === undefined || propagation === "REQUIRES_NEW" || propagation === "NOT_SUPPORTED") {
    if (propagation === "REQUIRED" || propagation === "REQUIRES_NEW" || propagation === "NESTED") {
      return runInNewTransaction(definition, outer, body, target, args);
    }
    if (propagation === "MANDATORY")
      return refuse(`${name} has the propagation MANDATORY, but its caller has no transaction.`);
    return new CallFrame(engine, outer, undefined, false, name).enter(body, target, args);
  }
  // A straggler must not get a fresh transaction: its writes would outlive the rollback of the work they belong to.
  const refusal = unit.refusal(name) ?? (definition.strength < 0 ? undefined : weakerIsolation(definition, unit));
  if (refusal) return Promise.reject(refusal);
  if (propagation === "NEVER") {
    return refuse(`${name} has the propagation NEVER, but was called in the transaction of ${unit.transaction.name}.`);
  }
  if (propagation === "NESTED") return runInSavepoint(definition, outer, unit, body, target, args);

  const frame = new CallFrame(engine, outer, unit, false, name);
  frame.mayWrite = !definition.readOnly;
  return frame.enter(body, target, args).then(
    (result) => {
      if (frame.rollbackAsked) unit.setMark({ by: name });
      frame.leave();
      return result;
    },
    (error: unknown) => {
      const kept = !frame.rollbackAsked && !definition.rollsBackOn(error);
      if (!kept) unit.setMark({ by: name, failure: { error } });
      frame.leave();
      throw noteWorkKept(error, kept);
    },
  );
}

function refuse(message: string): Promise<never> {
  return Promise.reject(new IllegalTransactionStateError(message));
}

function weakerIsolation({ engine, name, isolation, strength }: Definition, { transaction }: Unit): Error | undefined {
  const begun = transaction.definition;
  const have = begun.isolation ? begun.strength : strengthOf(engine.driver.defaultIsolation);
  if (strength <= have || !engine.validateExistingTransaction) return undefined;
  return new IllegalTransactionStateError(
    `${name} asks for ${isolation}, but would join the transaction of ${begun.name}, which has ` +
      `${begun.isolation ?? "the default level"}. Ask for that level there too, or use REQUIRES_NEW. ` +
      `To join at the weaker level, as Spring does, give the manager { validateExistingTransaction: false }.`,
  );
}
