// One call through a proxy: get a target, run the chain on it, give it back, and keep the target from leaking.
import { isPlainPromise } from "../weaving/advice.js";
import { exposedProxies } from "./aop-context.js";
import { promising, type CallStep } from "./chain.js";
import { AopInvocationError } from "./errors.js";
import { hotCall } from "./hot-steps.js";
import type { MethodInfo } from "./method-info.js";
import { releasing } from "./releasing.js";
import type { TargetSource } from "./targets/target-source.js";

export type ProxyCall = (args: readonly unknown[]) => unknown;

export interface CallSetting {
  readonly proxy: object;
  readonly source: TargetSource;
  /** The target of a static source. */
  readonly fixed: object | undefined;
  readonly exposeProxy: boolean;
}

/** What a method must return. */
export interface ResultRule {
  /** Its declared type, if that is one of which "nothing" would pass unseen into a sum or a condition. */
  readonly primitive: string | undefined;
  /** Set by the last step, so that advice is not blamed for what the target returned. */
  targetGaveNothing: boolean;
}

function checkNothing(rule: ResultRule, method: MethodInfo): void {
  if (rule.targetGaveNothing) return void (rule.targetGaveNothing = false);
  throw new AopInvocationError(
    `Advice returned nothing for ${method}, which is declared to return a ${rule.primitive}. ` +
      `Have the interceptor return what proceed() gives, or a value of its own.`,
  );
}

export function callOf(
  { proxy, source, fixed, exposeProxy }: CallSetting,
  method: MethodInfo,
  chain: CallStep,
  rule?: ResultRule,
  hot = false,
): ProxyCall {
  const finish = (result: unknown, target: object): unknown => {
    if ((result === undefined || result === null) && rule?.primitive) checkNothing(rule, method);
    return typeof result === "object" || result === target ? withoutLeak(result, target, proxy) : result;
  };
  const run: CallStep = (target, args) => finish(chain(target, args), target);
  const call: ProxyCall = fixed
    ? (hot && hotCall(chain, fixed, finish)) || ((args) => run(fixed, args))
    : borrowing(source, method, run);
  if (!exposeProxy) return call;
  const storage = exposedProxies();
  return (args) => storage.run(proxy, call, args);
}

/** Puts the proxy in place of `self` as a result, or as the value of a promise. */
export function withoutLeak(result: unknown, self: object, proxy: object): unknown {
  if (result === self) return proxy;
  return isPlainPromise(result) ? result.then((value) => (value === self ? proxy : value)) : result;
}

function borrowing(source: TargetSource, method: MethodInfo, run: CallStep): ProxyCall {
  const use = source.releaseTarget ? releasing(source, run) : run;
  if (!method.async) return (args) => use(source.getTarget(), args);
  const acquire = promising(method, (_, args) => {
    if (!source.getTargetAsync) return use(source.getTarget(), args);
    const target = source.getTargetAsync();
    return target instanceof Promise ? target.then((ready: object) => use(ready, args)) : use(target, args);
  });
  return (args) => acquire(source, args);
}
