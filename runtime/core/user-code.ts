// Calls factories, callbacks and listeners. Such code may ask the container for a bean, or close it, while the
// container is waiting for that very code. So the container must recognise those calls, or both would wait for ever.
import type { AsyncLocalStorage } from "node:async_hooks";
import type { Container } from "./container.js";
import type { Creation } from "./entry.js";
import { BeansError } from "./errors.js";
import { callerCannotAwait, isThenable, runningStack, Step } from "./step.js";

/** User code that a container is waiting for. It is emptied when the code ends, as timers may keep it for long. */
interface Callback {
  container?: Container;
  creation?: Creation;
}

/** The callback that is running, up to its first `await`. After that, `storage` knows it, where the platform has one. */
let running: Callback | undefined;
let storage: AsyncLocalStorage<Callback> | undefined;
let unfinished = 0;
let willDisable = false;

/** An enabled storage slows every promise in the process, but switching it for each callback would be slow too. */
function disableStorageSoon(): void {
  if (willDisable || !storage) return;
  willDisable = true;
  queueMicrotask(() => {
    willDisable = false;
    if (!unfinished) storage!.disable();
  });
}

function waitForResult(result: unknown, bean: unknown): unknown {
  // A method may return `this`, and the bean may have a `then` of its own.
  return result !== bean && isThenable(result) ? new Step(Promise.resolve(result)) : result;
}

/** Calls user code, which may be a method of `bean`. It gives the result, or a step if that is a promise. */
export function callUserCode(container: Container, code: () => unknown, bean?: unknown): unknown {
  const creation = runningStack()?.creation;
  // Between starting and closing, only a creation makes the container wait.
  if (!creation && !container.isInTransition) return waitForResult(code(), bean);
  const callback: Callback = { container, creation };
  const end = (): void => {
    callback.container = callback.creation = undefined;
    if (!--unfinished) disableStorageSoon();
  };
  const outer = running;
  running = callback;
  unfinished++;
  let result: unknown;
  try {
    const asyncHooks = !callerCannotAwait() && globalThis.process?.getBuiltinModule?.("async_hooks");
    const returned = asyncHooks ? (storage ??= new asyncHooks.AsyncLocalStorage()).run(callback, code) : code();
    return (result = waitForResult(returned, bean));
  } finally {
    running = outer;
    if (Step.is(result) && result.work instanceof Promise) result.work.then(end, end);
    else end();
  }
}

function currentCallback(): Callback | undefined {
  return running ?? storage?.getStore();
}

/** Whether the container is waiting for the code that is running. */
export function isInCallbackOf(container: Container): boolean {
  return currentCallback()?.container === container;
}

/** The creation that the running code is part of. */
export function currentCreation(): Creation | undefined {
  return runningStack()?.creation ?? currentCallback()?.creation;
}

/** Calls a method that a definition names. */
export function invoke(bean: unknown, member: PropertyKey, args: readonly unknown[] = []): unknown {
  const method = (bean as Record<PropertyKey, unknown> | undefined)?.[member];
  if (typeof method !== "function") throw new BeansError(`It has no method '${String(member)}'.`);
  return method.apply(bean, args);
}
