// Turns the advice of one method into nested functions, once. The rules for promises are those of woven code.
import { isThenable } from "../core/step.js";
import type { MethodInterceptor } from "../weaving/join-point.js";
import { whenDone } from "../weaving/advice.js";
import type { AdviceMethods, ThrowsAdvice } from "./advice.js";
import { AopInvocationError } from "./errors.js";
import { hotInterceptor } from "./hot-steps.js";
import { invocationOf, isUsedInPlace, LeanInvocation } from "./invocation.js";
import type { MethodInfo } from "./method-info.js";

/** The rest of a chain. Nothing changes `args`, so steps share the array. */
export type CallStep = (target: object, args: readonly unknown[]) => unknown;

/** Advice that applies to a method: always, or in the calls that `when` accepts. */
export interface AppliedAdvice {
  readonly advice: AdviceMethods;
  readonly when?: (args: readonly unknown[], target: object) => boolean;
}

/** The chain that runs `applied`, the first outermost, around `body`. */
export function chainOf(applied: readonly AppliedAdvice[], method: MethodInfo, body: CallStep, hot: boolean): CallStep {
  return applied.reduceRight<CallStep>(
    (next, { advice, when }) => {
      const advised = withAdvice(advice, method, next, hot);
      if (!when) return advised;
      return promising(method, (target, args) => (when(args.slice(), target) ? advised : next)(target, args));
    },
    promising(method, body),
  );
}

/** On an async method, whatever `step` does reaches its caller as a promise. */
export function promising(method: MethodInfo, step: CallStep): CallStep {
  if (!method.async) return step;
  return (target, args) => {
    try {
      const result = step(target, args);
      return isThenable(result) ? result : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

function withAdvice(kinds: AdviceMethods, method: MethodInfo, inner: CallStep, hot: boolean): CallStep {
  let step = inner;
  if (kinds.afterThrowing) {
    step = observed(step, undefined, (error, target, args) =>
      handles(kinds, error) ? kinds.afterThrowing?.(error, method, args.slice(), target) : undefined,
    );
  }
  if (kinds.afterReturning) {
    step = observed(step, (result, target, args) => kinds.afterReturning?.(result, method, args.slice(), target));
  }
  if (kinds.after) {
    const after: Observer = (_, target, args) => kinds.after?.(method, args.slice(), target);
    step = observed(step, after, after);
  }
  if (kinds.before) step = promising(method, preceded(kinds, method, step));
  if (kinds.invoke) step = promising(method, intercepted(kinds as MethodInterceptor, method, step, hot));
  return step;
}

function handles({ errorType }: Partial<ThrowsAdvice>, error: unknown): boolean {
  return errorType === undefined || [errorType].flat().some((type) => error instanceof type);
}

function intercepted(interceptor: MethodInterceptor, method: MethodInfo, next: CallStep, hot: boolean): CallStep {
  const { invoke } = interceptor;
  const general: CallStep = (target, args) => interceptor.invoke(invocationOf(next, method, target, args));
  const lean: CallStep = (target, args) =>
    interceptor.invoke === invoke
      ? interceptor.invoke(new LeanInvocation(next, method, target, args))
      : general(target, args);
  return (hot && hotInterceptor(interceptor, method, next, general)) || (isUsedInPlace(invoke) ? lean : general);
}

function preceded(advice: AdviceMethods, method: MethodInfo, next: CallStep): CallStep {
  return (target, args) => {
    const pending = advice.before?.(method, args.slice(), target);
    if (method.async && isThenable(pending)) return Promise.resolve(pending).then(() => next(target, args));
    if (!(pending instanceof Promise)) return next(target, args);
    // The caller is told below that the advice cannot work; its own outcome no longer matters.
    pending.catch(() => undefined);
    throw new AopInvocationError(
      `Before advice returned a promise, but ${method.declaringType}.${method.name} is not known to be async, so ` +
        `the call cannot wait for it. Make the advice synchronous, leave the method out of its pointcut or, if the ` +
        `method does return a promise, list it in the proxy's asyncMethods.`,
    );
  };
}

type Observer = (outcome: unknown, target: object, args: readonly unknown[]) => unknown;

function observed(next: CallStep, returned?: Observer, threw?: Observer): CallStep {
  return (target, args) =>
    whenDone(
      () => next(target, args),
      (value) => returned?.(value, target, args),
      (error) => threw?.(error, target, args),
    );
}
