import type { Class } from "../../core/table.js";
import type { Propagation, TransactionOptions } from "../../decorators/transactions.js";
import type { IsolationLevel, TransactionSettings } from "../driver.js";
import { CannotCreateTransactionError } from "../errors.js";
import { assertOptions, ISOLATIONS, transactionRules, unsupportedOptions } from "../option-rules.js";
import type { Engine } from "./engine.js";

/** A method's options, checked once against its manager. */
export interface Definition extends TransactionSettings {
  readonly engine: Engine;
  readonly propagation: Propagation;
  /** The place of `isolation` among the levels, from 0, or -1 for the default. */
  readonly strength: number;
  readonly rollsBackOn: (error: unknown) => boolean;
  /** In a test's sandbox: the call gets a savepoint where it would otherwise begin a transaction. */
  readonly standsForTransaction?: boolean;
}

export function define(engine: Engine, options: TransactionOptions, name: string): Definition {
  assertOptions(options, transactionRules, name);
  const unsupported = unsupportedOptions(options, engine.driver);
  if (unsupported.length > 0) {
    throw new CannotCreateTransactionError(
      `${name} asks for ${unsupported.join(" and ")}, which ${engine.driverName} cannot honour. Remove the option.`,
    );
  }
  const {
    propagation = "REQUIRED",
    isolation = "DEFAULT",
    readOnly = false,
    timeout = engine.defaultTimeout,
  } = options;
  return {
    engine,
    name,
    propagation,
    isolation: isolation === "DEFAULT" ? undefined : (isolation.replace("_", " ") as IsolationLevel),
    strength: strengthOf(isolation),
    readOnly,
    timeout: Math.max(timeout, 0),
    rollsBackOn: rollbackRule([options.rollbackFor ?? []].flat(), [options.noRollbackFor ?? []].flat()),
  };
}

export function strengthOf(isolation: string | undefined): number {
  return (ISOLATIONS as readonly unknown[]).indexOf(isolation);
}

function rollbackRule(rollbackFor: readonly Class[], noRollbackFor: readonly Class[]): (error: unknown) => boolean {
  const verdicts = new Map<unknown, boolean>([
    ...noRollbackFor.map((type) => [type.prototype, false] as const),
    ...rollbackFor.map((type) => [type.prototype, true] as const),
  ]);
  return (error) => {
    for (let link = error; typeof link === "object" && link !== null; link = Object.getPrototypeOf(link)) {
      const verdict = verdicts.get(link);
      if (verdict !== undefined) return verdict;
    }
    return true;
  };
}
