import type { Class } from "../core/table.js";
import type { ProxyAdvice } from "./advice.js";
import type { AnyAdvisor } from "./advisors.js";
import { AopConfigError } from "./errors.js";
import { liveProxyOf } from "./live-proxy.js";
import { classOf } from "./members.js";
import type { NameList } from "./name-pattern.js";
import type { PointcutLike } from "./pointcuts/pointcut.js";
import type { TargetSource } from "./targets/target-source.js";

/** How a proxy behaves, apart from its advice. */
export interface ProxyConfig {
  /** Once the proxy is made, its advisors cannot be changed. */
  frozen?: boolean;
  /** `getAdvised` refuses the proxy. */
  opaque?: boolean;
  /** Code that runs within a call can get the proxy from `AopContext.currentProxy()`. */
  exposeProxy?: boolean;
  /** Name patterns of methods that return a promise, where neither the `async` keyword nor the build tells so. */
  asyncMethods?: NameList;
}

/** The advice of a live proxy. A change applies from the next call on; calls in progress keep their chain. */
export interface Advised<T extends object = object> {
  /** Outermost first. */
  readonly advisors: readonly AnyAdvisor[];
  readonly targetSource: TargetSource<T>;
  readonly targetClass: Class<T> | undefined;
  readonly frozen: boolean;
  readonly opaque: boolean;
  readonly asyncMethods: NameList;
  exposeProxy: boolean;
  /** Sends later calls to another target. The proxy stays an instance of its first target's class. */
  setTargetSource(source: TargetSource<T>): this;
  /** Adds advice, innermost, for every method or for those of `pointcut`. */
  addAdvice(advice: ProxyAdvice, pointcut?: PointcutLike): this;
  /** Adds advice for every method at a position; 0 is outermost. */
  addAdvice(position: number, advice: ProxyAdvice): this;
  /** Adds an advisor, innermost. */
  addAdvisor(advisor: AnyAdvisor): this;
  /** Adds an advisor at a position; 0 is outermost. */
  addAdvisor(position: number, advisor: AnyAdvisor): this;
  /** Removes the first advisor that holds this advice. Returns whether there was one. */
  removeAdvice(advice: ProxyAdvice): boolean;
  /** Removes an advisor, or the one at a position. Returns whether it was there. */
  removeAdvisor(advisor: AnyAdvisor | number): boolean;
  /** Puts `replacement` where `advisor` is. Returns whether it was there. */
  replaceAdvisor(advisor: AnyAdvisor, replacement: AnyAdvisor): boolean;
  /** The position of an advisor, or of the first that holds this advice; -1 if there is none. */
  indexOf(advisorOrAdvice: AnyAdvisor | ProxyAdvice): number;
}

/** Whether a value is a proxy made by `weftly/proxy`. A woven bean is not one. */
export function isAopProxy(value: unknown): boolean {
  return liveProxyOf(value) !== undefined;
}

/** The controls of a live proxy. Throws if the object is no proxy, or an opaque one. */
export function getAdvised<T extends object>(proxy: T): Advised<T> {
  const advised = liveProxyOf(proxy)?.advised;
  if (advised && !advised.opaque) return advised as Advised<T>;
  throw new AopConfigError(
    advised
      ? `This proxy of ${classOf(proxy).name} is opaque: only the code that made it can see or change its advice.`
      : "getAdvised() needs a proxy made by weftly/proxy. The advice of a woven bean is fixed by the build.",
  );
}
