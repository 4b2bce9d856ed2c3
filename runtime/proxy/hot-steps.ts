// Closures of one function share what the engine has learnt about their calls, so with many methods and interceptors
// it can inline none. A method that is called often gets private copies of the two steps that matter. Their text is
// fixed: no name or value of the user's is ever part of it.
import type { MethodInterceptor, MethodInvocation } from "../core/join-point.js";
import type { CallStep } from "./chain.js";
import type { MemberKey } from "./members.js";
import type { MethodInfo } from "./method-info.js";

/** How many calls make a method worth the copies. */
export const HOT_AFTER = 1000;

type InvocationClass = new (next: CallStep, method: MethodInfo, target: object, args: unknown[]) => MethodInvocation;

let copies = 0;
let isForbidden = false;

function copyOf(step: string, scope: Record<string, unknown>): CallStep | undefined {
  if (isForbidden) return undefined;
  try {
    // The number keeps the engine from handing back an earlier copy.
    const make = new Function(...Object.keys(scope), `"use strict"; return ${step}; // ${++copies}`);
    return make(...Object.values(scope)) as CallStep;
  } catch {
    // A content security policy forbids it. The shared closures do the same, more slowly.
    isForbidden = true;
    return undefined;
  }
}

export function hotInterceptor(
  Invocation: InvocationClass,
  interceptor: MethodInterceptor,
  method: MethodInfo,
  next: CallStep,
): CallStep | undefined {
  const step = "(target, args) => interceptor.invoke(new Invocation(next, method, target, args))";
  return copyOf(step, { Invocation, interceptor, method, next });
}

/** Calls the target's method. `general` takes the calls that are not the usual few. */
export function hotBody(key: MemberKey, general: CallStep): CallStep | undefined {
  const step = `(target, args) => {
    if (typeof target[key] === "function") {
      if (args.length === 0) return target[key]();
      if (args.length === 1) return target[key](args[0]);
      if (args.length === 2) return target[key](args[0], args[1]);
      if (args.length === 3) return target[key](args[0], args[1], args[2]);
    }
    return general(target, args);
  }`;
  return copyOf(step, { key, general });
}
