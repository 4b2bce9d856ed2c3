import type { Class } from "../../core/table.js";
import { AopConfigError } from "../errors.js";
import { isClass, isObject } from "../members.js";
import type { MethodInfo } from "../method-info.js";

/** Decides which classes a pointcut or an introduction applies to. */
export interface ClassFilter {
  matches(targetClass: Class): boolean;
}

/** Decides which methods a pointcut applies to. */
export interface MethodMatcher {
  /** Asked once for each method; the answer is cached. */
  matches(method: MethodInfo, targetClass: Class): boolean;
  /** If present, asked in every call of a method that `matches`. */
  matchesCall?(method: MethodInfo, targetClass: Class, args: readonly unknown[], target: object): boolean;
}

/** A class filter, a predicate, or a class, which stands for itself and its subclasses. */
export type ClassFilterLike = ClassFilter | Class | ((targetClass: Class) => boolean);

/** Where advice applies. A part that is absent accepts everything. */
export interface ProxyPointcut {
  readonly classFilter?: ClassFilterLike;
  readonly methodMatcher?: MethodMatcher | MethodMatcher["matches"];
}

/** A pointcut, a method matcher, or a predicate on methods. */
export type PointcutLike = ProxyPointcut | MethodMatcher | MethodMatcher["matches"];

/** A pointcut's answer for one method: never, always, or a test for each call. */
export type PointcutVerdict = boolean | ((args: readonly unknown[], target: object) => boolean);

/** Accepts a class and its subclasses. */
export class RootClassFilter implements ClassFilter {
  constructor(readonly root: Class) {}

  matches(targetClass: Class): boolean {
    return targetClass === this.root || targetClass.prototype instanceof this.root;
  }
}

/** Extend it for a pointcut that looks only at the method and the class. */
export abstract class StaticMethodMatcherPointcut implements ProxyPointcut, MethodMatcher {
  classFilter?: ClassFilterLike;

  get methodMatcher(): MethodMatcher {
    return this;
  }

  abstract matches(method: MethodInfo, targetClass: Class): boolean;
}

/** Extend it for a pointcut that looks at each call. Override `matches` too, to spare the methods that never match. */
export abstract class DynamicMethodMatcherPointcut extends StaticMethodMatcherPointcut {
  matches(_method: MethodInfo, _targetClass: Class): boolean {
    return true;
  }

  abstract matchesCall(method: MethodInfo, targetClass: Class, args: readonly unknown[], target: object): boolean;
}

export function acceptsClass(filter: ClassFilterLike | undefined, targetClass: Class): boolean {
  if (filter === undefined) return true;
  if (isClass(filter)) return new RootClassFilter(filter).matches(targetClass);
  return typeof filter === "function" ? filter(targetClass) : filter.matches(targetClass);
}

export function checkPointcut(value: unknown): asserts value is PointcutLike {
  if (typeof value === "function" && !isClass(value)) return;
  if (isObject(value) && ("methodMatcher" in value || "classFilter" in value || "matches" in value)) return;
  throw new AopConfigError(
    typeof value === "string"
      ? `The text ${JSON.stringify(value)} is not a pointcut. Wrap it in new AspectJExpressionPointcut(...) or ` +
          `new NameMatchMethodPointcut(...).`
      : "A pointcut is a predicate on methods, or an object with classFilter, methodMatcher or matches.",
  );
}

export function verdictOf(pointcut: PointcutLike | undefined, method: MethodInfo, type: Class): PointcutVerdict {
  if (pointcut === undefined) return true;
  if (typeof pointcut === "function") return Boolean(pointcut(method, type));
  if (pointcut instanceof RootClassFilter) return pointcut.matches(type);
  const { classFilter, methodMatcher } = pointcut as ProxyPointcut;
  if (!acceptsClass(classFilter, type)) return false;
  const matcher = methodMatcher ?? ("matches" in pointcut ? pointcut : undefined);
  if (typeof matcher !== "object") return verdictOf(matcher, method, type);
  if (matcher instanceof DecidingPointcut) return matcher.decide(method, type);
  if (!matcher.matches(method, type)) return false;
  const { matchesCall } = matcher;
  return matchesCall ? (args, target) => matchesCall.call(matcher, method, type, args, target) : true;
}

/** A pointcut that needs a test in each call for some methods only. */
export abstract class DecidingPointcut extends DynamicMethodMatcherPointcut {
  /** What proxies ask, in place of `matches` and `matchesCall`. */
  abstract decide(method: MethodInfo, targetClass: Class): PointcutVerdict;

  override matches(method: MethodInfo, targetClass: Class): boolean {
    return this.decide(method, targetClass) !== false;
  }

  matchesCall(method: MethodInfo, targetClass: Class, args: readonly unknown[], target: object): boolean {
    const verdict = this.decide(method, targetClass);
    return typeof verdict === "boolean" ? verdict : verdict(args, target);
  }
}
