import { argumentCode, call, CONTAINER, NEXT, runtime, SIGNATURE, type Code } from "../../lower/code.js";
import type { Lowering, Lowerings } from "../../lower/lowerings.js";
import { constantOf, option, stringOf } from "../../model/values.js";
import type { Transaction } from "./managers.js";

const internal = (name: string): Code => runtime(name, "weftly/tx/internal");

/** The function that makes a transaction's link, and its arguments. */
export function transactionCall({ use, manager }: Transaction, lower: Lowering): [callee: Code, ...args: Code[]] {
  return [internal("transactional"), CONTAINER, lower.supply(manager.supply), argumentCode(use), SIGNATURE, NEXT];
}

export const lowerings: Lowerings = {
  steps: {
    retry: ({ use }) => call(internal("retryable"), argumentCode(use), SIGNATURE, NEXT),
    transaction: ({ transaction }, lower) => call(...transactionCall(transaction, lower)),
  },
  listener({ use }) {
    if (use?.name !== "TransactionalEventListener") return undefined;
    const [options] = use.args;
    const phase = stringOf(options) ?? stringOf(option(options, "phase")) ?? "AFTER_COMMIT";
    return { deliver: call(internal("atPhase"), phase, constantOf(option(options, "fallbackExecution")) === true) };
  },
};
