import type { AsyncLocalStorage } from "node:async_hooks";
import { ambient } from "../core/ambient.js";
import { AopConfigError, AopInvocationError } from "./errors.js";

let storage: AsyncLocalStorage<object> | undefined;

/** Loaded on first use, so that proxies which do not expose themselves also run in a browser. */
export function exposedProxies(): AsyncLocalStorage<object> {
  if (storage) return storage;
  const hooks = globalThis.process?.getBuiltinModule?.("node:async_hooks");
  if (!hooks) {
    throw new AopConfigError(
      "exposeProxy needs AsyncLocalStorage, which this platform lacks. Hand the proxy to its target, or weave it.",
    );
  }
  return (storage = ambient(new hooks.AsyncLocalStorage<object>()));
}

/** Lets a target reach its own proxy, so that a call on itself is advised. */
export const AopContext = {
  /** The innermost proxy with `exposeProxy` whose call led here, also after an `await`. Throws if there is none. */
  currentProxy<T = unknown>(): T {
    const proxy = storage?.getStore();
    if (proxy) return proxy as T;
    throw new AopInvocationError(
      "AopContext.currentProxy() was called outside any call of an exposed proxy. " +
        "Set exposeProxy on the proxy, and call the method through it.",
    );
  },
};
