import type { MethodInterceptor, MethodInvocation } from "../weaving/join-point.js";
import type { Class } from "../core/table.js";
import { adapterFor } from "./advisor-adapters.js";
import { AopConfigError } from "./errors.js";
import { isClass, isObject } from "./members.js";
import type { MethodInfo } from "./method-info.js";

/** Runs before a method. A throw keeps the method from running. */
export interface MethodBeforeAdvice {
  before(method: MethodInfo, args: readonly unknown[], target: object): unknown;
}

/** Runs when a method has returned, or its promise is fulfilled. */
export interface AfterReturningAdvice {
  afterReturning(result: unknown, method: MethodInfo, args: readonly unknown[], target: object): unknown;
}

/** Runs when a method has thrown, or its promise is rejected. The error goes on, unless the advice throws another. */
export interface ThrowsAdvice<Thrown = unknown> {
  /** Limits the advice to errors of these classes. */
  readonly errorType?: Class<Thrown> | readonly Class<Thrown>[];
  afterThrowing(error: Thrown, method: MethodInfo, args: readonly unknown[], target: object): unknown;
}

/** Runs when a method has ended, or its promise has settled, either way. */
export interface AfterAdvice {
  after(method: MethodInfo, args: readonly unknown[], target: object): unknown;
}

/** Advice of a kind of your own, which an `AdvisorAdapter` turns into an interceptor. */
export interface CustomAdvice {
  /** Names the kind, for its adapter to know it by. */
  readonly adviceType: string;
}

/** Any advice that a proxy takes. A function is an interceptor's `invoke`. One object may be of several kinds. */
export type ProxyAdvice =
  | MethodInterceptor
  | ((invocation: MethodInvocation) => unknown)
  | MethodBeforeAdvice
  | AfterReturningAdvice
  | ThrowsAdvice
  | AfterAdvice
  | CustomAdvice;

/** An advice object, seen as all the kinds that it may be. */
export type AdviceMethods = Partial<
  MethodInterceptor & MethodBeforeAdvice & AfterReturningAdvice & ThrowsAdvice & AfterAdvice
>;

const KINDS = ["invoke", "before", "after", "afterReturning", "afterThrowing"] as const;

export function isAdvice(value: unknown): value is ProxyAdvice {
  if (typeof value === "function") return !isClass(value);
  return isObject(value) && (hasAdviceMethod(value) || "adviceType" in value || adapterFor(value) !== undefined);
}

export function hasAdviceMethod(advice: object): boolean {
  return KINDS.some((kind) => typeof (advice as AdviceMethods)[kind] === "function");
}

export function checkAdvice(value: unknown, what: string): asserts value is ProxyAdvice {
  if (isAdvice(value)) return;
  throw new AopConfigError(
    isClass(value)
      ? `${what} is the class ${value.name}. Pass an instance: new ${value.name}().`
      : `${what} is not advice. Pass a function, or an object with one of the methods ${KINDS.join(", ")}. ` +
          "For another kind, register an AdvisorAdapter.",
  );
}
