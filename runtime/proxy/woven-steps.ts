// What `<aop:config>` weaves in where it asks for something that only proxies had.
import { getOrAdd } from "../core/maps.js";
import type { Link } from "../core/table.js";
import { behindProxies } from "../features/behind-proxy.js";
import type { MethodInterceptor, Signature } from "../weaving/join-point.js";
import type { AdviceMethods } from "./advice.js";
import { exposedProxies } from "./aop-context.js";
import { chainOf } from "./chain.js";
import { classOf, isAsyncFunction } from "./members.js";
import { methodInfo, type MethodInfo } from "./method-info.js";

/** `expose-proxy="true"`: a woven bean is its own proxy, unless a real one that exposes itself stands around it. */
export function exposing(_container: unknown, next: Link): Link {
  const storage = exposedProxies();
  return (target: object, ...args) => {
    const current = storage.getStore();
    return current && behindProxies(current) === target
      ? next(target, ...args)
      : storage.run(target, next, target, ...args);
  };
}

/** The `<aop:advisor>` of before, after-returning, throws or after advice. It runs by the rules of a proxy's. */
export function interceptorOf(advice: AdviceMethods): MethodInterceptor {
  const methods = new WeakMap<Signature, MethodInfo>();
  return {
    invoke(invocation) {
      const { signature, target, args } = invocation;
      const method = getOrAdd(methods, signature, ({ name }) =>
        methodInfo(classOf(target), name, isAsyncFunction(Reflect.get(target, name))),
      );
      return chainOf([{ advice }], method, () => invocation.proceed(), false)(target, args);
    },
  };
}
