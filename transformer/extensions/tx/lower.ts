import { argumentCode, call, CONTAINER, NEXT, runtime, SIGNATURE, type Code } from "../../lower/code.js";
import type { Lowering, Lowerings } from "../../lower/lowerings.js";
import { constantOf, option, stringOf } from "../../model/values.js";
import type { TypeKey } from "../../model/types.js";
import type { Transaction } from "./managers.js";

const internal = (name: string): Code => runtime(name, "weftly/tx/internal");

/** The function that makes a transaction's link, and its arguments. */
export function transactionCall(
  { use, manager }: Transaction,
  lower: Lowering,
  holder?: TypeKey,
): [callee: Code, ...args: Code[]] {
  const options = argumentCode(use, holder);
  return [internal("transactional"), CONTAINER, lower.supply(manager.supply), options, SIGNATURE, NEXT];
}

export const lowerings: Lowerings = {
  steps: {
    retry: ({ use, holder }) => call(internal("retryable"), argumentCode(use, holder), SIGNATURE, NEXT),
    transaction: ({ transaction, holder }, lower) => call(...transactionCall(transaction, lower, holder)),
  },
  listener({ use }) {
    if (use?.name !== "TransactionalEventListener") return undefined;
    const [options] = use.args;
    const phase = stringOf(options) ?? stringOf(option(options, "phase")) ?? "AFTER_COMMIT";
    return { deliver: call(internal("atPhase"), phase, constantOf(option(options, "fallbackExecution")) === true) };
  },
};
