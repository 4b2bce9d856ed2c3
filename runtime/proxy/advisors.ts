import { checkAdvice, isAdvice, type ProxyAdvice } from "./advice.js";
import { AopConfigError } from "./errors.js";
import { DefaultIntroductionAdvisor, DelegatingIntroductionInterceptor } from "./introductions.js";
import { isObject } from "./members.js";
import type { NameList } from "./name-pattern.js";
import { NameMatchMethodPointcut } from "./pointcuts/name-match.js";
import { checkPointcut, type ClassFilterLike, type PointcutLike } from "./pointcuts/pointcut.js";
import { RegexpMethodPointcut, type MethodPatterns } from "./pointcuts/regexp.js";

/** What a proxy's list holds: a `PointcutAdvisor` or an `IntroductionAdvisor`. */
export interface ProxyAdvisor {
  /** Auto-proxy creators put lower orders further out. A `ProxyFactory` keeps the order in which you add. */
  readonly order?: number;
}

/** Advice, and where it applies. */
export interface PointcutAdvisor extends ProxyAdvisor {
  readonly advice: ProxyAdvice | undefined;
  /** Every method, when absent. */
  readonly pointcut?: PointcutLike;
}

/** Adds members to a proxy. */
export interface IntroductionAdvisor extends ProxyAdvisor {
  readonly classFilter?: ClassFilterLike;
  /** Called once for each proxy: the object whose methods and fields the proxy gains. */
  getDelegate(): object;
  /** Limits the introduction to these members of the delegate. */
  readonly members?: readonly string[];
}

/** Either kind of advisor. */
export type AnyAdvisor = PointcutAdvisor | IntroductionAdvisor;

/** Pairs any pointcut with any advice. */
export class DefaultPointcutAdvisor implements PointcutAdvisor {
  pointcut?: PointcutLike;
  advice: ProxyAdvice | undefined;
  order?: number;

  constructor(pointcut?: PointcutLike, advice?: ProxyAdvice);
  constructor(advice: ProxyAdvice);
  constructor(first?: PointcutLike | ProxyAdvice, advice?: ProxyAdvice) {
    const alone = advice === undefined && isAdvice(first);
    this.pointcut = alone ? undefined : (first as PointcutLike | undefined);
    this.advice = alone ? first : advice;
  }
}

/** Applies advice to methods by name. See `NameMatchMethodPointcut`. */
export class NameMatchMethodPointcutAdvisor implements PointcutAdvisor {
  readonly pointcut: NameMatchMethodPointcut;
  advice: ProxyAdvice | undefined;
  order?: number;

  constructor(mappedNames?: NameList, advice?: ProxyAdvice);
  constructor(advice: ProxyAdvice);
  constructor(first: NameList | ProxyAdvice = [], advice?: ProxyAdvice) {
    this.pointcut = new NameMatchMethodPointcut(isAdvice(first) ? [] : first);
    this.advice = isAdvice(first) ? first : advice;
  }

  set mappedName(name: string) {
    this.pointcut.mappedName = name;
  }

  set mappedNames(names: string[]) {
    this.pointcut.mappedNames = names;
  }

  set classFilter(filter: ClassFilterLike) {
    this.pointcut.classFilter = filter;
  }
}

/** Applies advice to methods by regular expression. See `RegexpMethodPointcut`. */
export class RegexpMethodPointcutAdvisor implements PointcutAdvisor {
  readonly pointcut: RegexpMethodPointcut;
  advice: ProxyAdvice | undefined;
  order?: number;

  constructor(patterns?: MethodPatterns, advice?: ProxyAdvice);
  constructor(advice: ProxyAdvice);
  constructor(first: MethodPatterns | ProxyAdvice = [], advice?: ProxyAdvice) {
    this.pointcut = new RegexpMethodPointcut(isAdvice(first) ? [] : first);
    this.advice = isAdvice(first) ? first : advice;
  }

  set pattern(pattern: string) {
    this.pointcut.pattern = pattern;
  }

  set patterns(patterns: readonly (string | RegExp)[]) {
    this.pointcut.patterns = patterns;
  }
}

export function isIntroductionAdvisor(value: unknown): value is IntroductionAdvisor {
  return isObject(value) && "getDelegate" in value && typeof value.getDelegate === "function";
}

export function isAdvisor(value: unknown): value is AnyAdvisor {
  return isIntroductionAdvisor(value) || (isObject(value) && "advice" in value && !isAdvice(value));
}

/** Checks an advisor, or makes one that applies advice to every method. `what` names the value in errors. */
export function toAdvisor(value: unknown, what: string): AnyAdvisor {
  if (isIntroductionAdvisor(value)) return value;
  if (value instanceof DelegatingIntroductionInterceptor) return new DefaultIntroductionAdvisor(value);
  if (!isAdvisor(value)) {
    checkAdvice(value, what);
    return new DefaultPointcutAdvisor(value);
  }
  const { advice, pointcut } = value as PointcutAdvisor;
  if (advice === undefined) throw new AopConfigError(`${what} has no advice. Set its advice property.`);
  if (advice instanceof DelegatingIntroductionInterceptor) {
    throw new AopConfigError(`${what} gives an introduction a pointcut. Use a DefaultIntroductionAdvisor.`);
  }
  checkAdvice(advice, `${what} holds something that`);
  if (pointcut !== undefined) checkPointcut(pointcut);
  return value;
}
