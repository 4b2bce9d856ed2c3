import type { Class } from "../core/table.js";
import { hasAdviceMethod, type AdviceMethods, type CustomAdvice } from "./advice.js";
import { adapterFor } from "./advisor-adapters.js";
import { isIntroductionAdvisor, type AnyAdvisor, type PointcutAdvisor } from "./advisors.js";
import { callOf, withoutLeak, type CallSetting, type ProxyCall, type ResultRule } from "./call.js";
import { chainOf, type AppliedAdvice, type CallStep } from "./chain.js";
import { AopConfigError, AopInvocationError } from "./errors.js";
import { HOT_AFTER, hotBody } from "./hot-steps.js";
import type { TargetFacts } from "./class-description.js";
import type { IntroducedMembers } from "./introductions.js";
import { classOf, isAsyncFunction, type MemberKey, type MethodBody } from "./members.js";
import { factsOf, methodInfo, type MethodInfo } from "./method-info.js";
import { fitsPattern } from "./name-pattern.js";
import { verdictOf } from "./pointcuts/pointcut.js";

/** The key of the method that stands for calling a target which is itself a function. */
export const CALL = Symbol("call");

/** What a method's chain is made from. */
export interface ChainSetting extends CallSetting {
  readonly targetClass: Class;
  readonly facts: TargetFacts;
  readonly advisors: readonly AnyAdvisor[];
  readonly introductions: ReadonlyMap<AnyAdvisor, IntroducedMembers>;
  readonly asyncMethods: readonly string[];
}

/** One method of one proxy. Its chain is made by the first call, and kept until the advisors change. */
export class ProxiedMethod {
  /** The function that callers get. */
  readonly entry: MethodBody;
  #call!: ProxyCall;
  /** For a target that is a function: its call with a `this`. */
  #callOn: ((receiver: unknown) => ProxyCall) | undefined;
  /** Set once the field has been assigned another function, so that a kept `entry` goes on calling the old one. */
  #pinned: MethodBody | undefined;

  constructor(
    private readonly setting: () => ChainSetting,
    private readonly key: MemberKey,
    private readonly original: MethodBody,
    /** The object that serves an introduced method. */
    private readonly delegate?: object,
  ) {
    this.entry =
      key === CALL
        ? passingThis((receiver, args) => (receiver === undefined ? this.#call : this.#boundTo(receiver))(args))
        : (...args) => this.#call(args);
    Object.defineProperty(this.entry, "name", { value: original.name });
    Object.defineProperty(this.entry, "length", { value: original.length });
    // Members such as a debounced function's `cancel` stay within reach.
    if (key !== CALL && Object.keys(original).length > 0) Object.setPrototypeOf(this.entry, original);
    else if (isAsyncFunction(original)) Object.setPrototypeOf(this.entry, Object.getPrototypeOf(original) as object);
    this.reset();
  }

  reset(): void {
    this.#call = (args) => (this.#call = this.#compose())(args);
    this.#callOn = undefined;
  }

  pin(body: MethodBody): void {
    this.#pinned = body;
    this.reset();
  }

  get pinned(): MethodBody | undefined {
    return this.#pinned;
  }

  #boundTo(receiver: unknown): ProxyCall {
    if (!this.#callOn) this.#call = this.#compose();
    return this.#callOn!(receiver);
  }

  #compose(): ProxyCall {
    const setting = this.setting();
    const { key, original, delegate } = this;
    const name = key === CALL ? original.name : String(key);
    const isAsync = isAsyncFunction(original) || setting.asyncMethods.some((pattern) => fitsPattern(pattern, name));
    const method = delegate
      ? methodInfo(classOf(delegate), name, isAsync, { beanName: setting.facts.beanName })
      : methodInfo(setting.targetClass, name, isAsync, setting.facts);
    // Protocols such as iteration and disposal have no name for a pointcut to match.
    const applied = typeof key === "string" || key === CALL ? adviceFor(method, setting) : [];
    if (key === CALL) {
      // Steps hand on only the target and the arguments, and advice may proceed much later: so each call has its own.
      this.#callOn = (receiver) => {
        const body: CallStep = (target, args) => Reflect.apply(target as MethodBody, receiver, args);
        return callOf(setting, method, chainOf(applied, method, body, false));
      };
    }
    const primitive = applied.length > 0 ? factsOf(method)?.primitive : undefined;
    const call = (hot: boolean): ProxyCall => {
      const result = { primitive, targetGaveNothing: false };
      const body = this.#body(method, setting.proxy, result, hot);
      return callOf(setting, method, chainOf(applied, method, body, hot), result, hot);
    };
    const cold = call(false);
    let calls = 0;
    return (args) => {
      if (++calls === HOT_AFTER) this.#call = call(true);
      return cold(args);
    };
  }

  #body(method: MethodInfo, proxy: object, rule: ResultRule, hot: boolean): CallStep {
    const { key, delegate } = this;
    const pinned = this.#pinned;
    if (key === CALL) return (target, args) => (target as MethodBody)(...args);
    const body: CallStep = (target, args) => {
      // Looked up in every call: targets may differ, and tests replace methods.
      const found = pinned ?? (target as Record<MemberKey, unknown>)[key];
      if (typeof found !== "function")
        throw new AopInvocationError(`The proxy's current target has no method '${method.name}'.`);
      const result: unknown = found.apply(target, args);
      if (result === undefined || result === null) rule.targetGaveNothing = true;
      return result;
    };
    if (delegate) return (_, args) => withoutLeak(body(delegate, args), delegate, proxy);
    return (hot && !pinned && hotBody(key, rule, body)) || body;
  }
}

/** A function that sees its `this`, but like an arrow has no `prototype` to hide the target's. */
function passingThis(call: (receiver: unknown, args: unknown[]) => unknown): MethodBody {
  return {
    entry(this: unknown, ...args: unknown[]): unknown {
      return call(this, args);
    },
  }.entry;
}

function adviceFor(method: MethodInfo, { advisors, introductions, targetClass }: ChainSetting): AppliedAdvice[] {
  return advisors.flatMap((advisor): AppliedAdvice[] => {
    if (isIntroductionAdvisor(advisor)) {
      const advice = introductions.get(advisor)?.interceptor;
      return advice ? [{ advice }] : [];
    }
    const verdict = advisor.advice && verdictOf(advisor.pointcut, method, targetClass);
    return verdict ? [{ advice: adviceMethodsOf(advisor), when: verdict === true ? undefined : verdict }] : [];
  });
}

function adviceMethodsOf(advisor: PointcutAdvisor): AdviceMethods {
  const advice = advisor.advice!;
  if (typeof advice === "function") return { invoke: advice };
  const adapter = adapterFor(advice);
  if (adapter) return adapter.getInterceptor(advisor as PointcutAdvisor & { advice: object });
  if (hasAdviceMethod(advice)) return advice as AdviceMethods;
  throw new AopConfigError(
    `No adapter takes the advice ${(advice as CustomAdvice).adviceType ?? classOf(advice).name}. Register an ` +
      `AdvisorAdapter with GlobalAdvisorAdapterRegistry, or declare it and an AdvisorAdapterRegistrationManager as beans.`,
  );
}
