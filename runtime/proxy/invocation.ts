// What an interceptor is handed. As in woven code, the full object is made only where it may escape.
import { oncePer } from "../core/maps.js";
import { MethodCall } from "../weaving/advice.js";
import type { MethodInvocation } from "../weaving/join-point.js";
import type { CallStep } from "./chain.js";
import type { MethodInfo } from "./method-info.js";

/** The engine makes a literal in place, where `slice` is a call. */
function copyOf(args: readonly unknown[]): unknown[] {
  const { length } = args;
  return length === 0 ? [] : length === 1 ? [args[0]] : length === 2 ? [args[0], args[1]] : args.slice();
}

/** An object that can be spread, and whose `proceed` works when it is taken off. */
export function invocationOf(
  next: CallStep,
  signature: MethodInfo,
  target: object,
  args: readonly unknown[],
): MethodInvocation {
  return new MethodCall(signature, target, copyOf(args), (changed) => next(target, changed ? [...changed] : args));
}

/** Needs no closure and no copy, so the engine can do away with it. It serves only where `isUsedInPlace`. */
export class LeanInvocation implements MethodInvocation {
  // Class fields would be written twice in every call.
  declare readonly target: object;
  declare readonly signature: MethodInfo;
  declare private readonly next: CallStep;
  declare private readonly given: readonly unknown[];
  declare private copy: unknown[] | undefined;

  constructor(next: CallStep, signature: MethodInfo, target: object, args: readonly unknown[]) {
    this.target = target;
    this.signature = signature;
    this.next = next;
    this.given = args;
    this.copy = undefined;
  }

  get args(): readonly unknown[] {
    return (this.copy ??= this.given.slice());
  }

  proceed(args?: readonly unknown[]): unknown {
    return this.next(this.target, args ? Array.from(args) : this.given);
  }
}

const ONE_PARAMETER = /^(?:async\s+)?(?:function\s+)?(?:[\w$]*\s*\(\s*([\w$]+)\s*\)|([\w$]+)\s*=>)/;
const PLAIN_USE = /^\.(?:proceed\(|(?:args|signature|target)(?![\w$]|\s*[?|&]{0,2}=[^=]))/;

/** Whether a function's text shows that it only calls `proceed` on its parameter and reads its parts. In doubt: no. */
export const isUsedInPlace = /* @__PURE__ */ oncePer((invoke: (invocation: MethodInvocation) => unknown): boolean => {
  const text = Function.prototype.toString.call(invoke);
  const [head, inParentheses, name = inParentheses] = ONE_PARAMETER.exec(text) ?? [];
  if (!head || /\b(?:arguments|eval)\b|\\u/.test(text)) return false;
  const body = text.slice(head.length);
  return [...body.matchAll(/[\w$]+/g)].every(
    ({ 0: word, index }) => word !== name || PLAIN_USE.test(body.slice(index + word.length, index + word.length + 40)),
  );
});
