// Closures of one function share what the engine has learnt about their calls, so with many methods and interceptors
// it can inline none. A method that is called often gets private copies of the steps that matter. Their text is
// fixed: no name or value of the user's is ever part of it.
import type { MethodInterceptor } from "../weaving/join-point.js";
import type { ProxyCall, ResultRule } from "./call.js";
import type { CallStep } from "./chain.js";
import { invocationOf, isUsedInPlace, LeanInvocation } from "./invocation.js";
import type { MemberKey } from "./members.js";
import type { MethodInfo } from "./method-info.js";

/** How many calls make a method worth the copies. */
export const HOT_AFTER = 1000;

let copies = 0;
let isForbidden = false;

function copyOf<Step = CallStep>(step: string, scope: Record<string, unknown>): Step | undefined {
  if (isForbidden) return undefined;
  try {
    // The number keeps the engine from handing back an earlier copy.
    const text = `"use strict"; const { ${Object.keys(scope).join()} } = scope; return ${step}; // ${++copies}`;
    return new Function("scope", text)(scope) as Step;
  } catch {
    // A content security policy forbids it. The shared closures do the same, more slowly.
    isForbidden = true;
    return undefined;
  }
}

/** Starts a call on a fixed target. `finish` takes the results that may need checking or replacing. */
export function hotCall(
  chain: CallStep,
  target: object,
  finish: (result: unknown, target: object) => unknown,
): ProxyCall | undefined {
  const step = `(args) => {
    const result = chain(target, args);
    return typeof result === "object" || result === undefined || result === target ? finish(result, target) : result;
  }`;
  return copyOf<ProxyCall>(step, { chain, target, finish });
}

/** Calls an interceptor. `general` takes over if its `invoke` is replaced. */
export function hotInterceptor(
  interceptor: MethodInterceptor,
  method: MethodInfo,
  next: CallStep,
  general: CallStep,
): CallStep | undefined {
  const { invoke } = interceptor;
  const invocation = isUsedInPlace(invoke) ? "new LeanInvocation" : "invocationOf";
  const step = `(target, args) => interceptor.invoke === invoke
    ? interceptor.invoke(${invocation}(next, method, target, args))
    : general(target, args)`;
  return copyOf(step, { LeanInvocation, invocationOf, interceptor, invoke, method, next, general });
}

/** Calls the target's method. `general` takes the calls that are not the usual few. */
export function hotBody(key: MemberKey, rule: ResultRule, general: CallStep): CallStep | undefined {
  const step = `(target, args) => {
    if (typeof target[key] !== "function" || args.length > 3) return general(target, args);
    const result = args.length === 0 ? target[key]()
      : args.length === 1 ? target[key](args[0])
      : args.length === 2 ? target[key](args[0], args[1])
      : target[key](args[0], args[1], args[2]);
    if (result === undefined || result === null) rule.targetGaveNothing = true;
    return result;
  }`;
  return copyOf(step, { key, rule, general });
}
