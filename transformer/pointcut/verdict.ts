import type { Test } from "../model/advice.js";

/** Only a call could tell whether a value has the type, and there is no class to test it against. */
export interface Untestable {
  readonly kind: "untestable";
  readonly declared: string;
  readonly wanted: string;
}

/** Yes, no, or what is left to decide in each call. */
export type Verdict = boolean | Test | Untestable;

export function isUntestable(verdict: Verdict): verdict is Untestable {
  return typeof verdict === "object" && verdict.kind === "untestable";
}

function join(kind: "and" | "or", verdicts: readonly Verdict[]): Verdict {
  const decisive = kind === "or";
  if (verdicts.includes(decisive)) return decisive;
  const open = verdicts.filter((verdict) => typeof verdict === "object");
  const untestable = open.find(isUntestable);
  if (untestable) return untestable;
  const flat = (open as Test[]).flatMap((test) => (test.kind === kind ? test.operands : [test]));
  const operands = [...new Map(flat.map((test) => [JSON.stringify(test), test])).values()];
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? !decisive);
}

export function allOf(verdicts: readonly Verdict[]): Verdict {
  return join("and", verdicts);
}

export function anyOf(verdicts: readonly Verdict[]): Verdict {
  return join("or", verdicts);
}

export function negate(verdict: Verdict): Verdict {
  if (typeof verdict === "boolean") return !verdict;
  if (isUntestable(verdict)) return verdict;
  return verdict.kind === "not" ? verdict.operand : { kind: "not", operand: verdict };
}
