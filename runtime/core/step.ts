// Runs nested work on a stack of its own. So one piece of code serves synchronous and asynchronous beans,
// spends a promise only where user code returns one, and is not bounded by the call stack.
import type { AsyncLocalStorage } from "node:async_hooks"; // eslint-disable-line @typescript-eslint/no-restricted-imports
import type { Container } from "./container.js";
import type { Creation } from "./entry.js";
import { AsyncBeanError } from "./errors.js";

/** A generator that yields values or steps, and gets back what they come to. It may return a step too. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- what comes back depends on what was yielded
export type Work = Generator<unknown, any, any>;

/** User code that the container is waiting for. */
export interface Callback {
  container?: object;
  creation?: Creation;
}

/** The creation whose step is running. */
export let current: Creation | undefined;
/** The stack of steps that is running. */
export let task: Step[] | undefined;
/** Whether the running steps were started by a caller that cannot wait. */
export let hurried = false;

let callback: Callback | undefined;
let storage: AsyncLocalStorage<Callback> | undefined;
let unfinished = 0;

/** A value that takes work or waiting. Unlike a promise or a generator, it cannot be mistaken for a bean. */
export class Step {
  readonly #brand = true;

  constructor(
    readonly work: Work | Promise<unknown>,
    readonly creation: Creation | undefined = current,
  ) {}

  /** Unlike `instanceof`, it does not wake a proxy. */
  static is(value: unknown): value is Step {
    return typeof value === "object" && !!value && #brand in value && value.#brand;
  }
}

/** Runs a step as far as it goes now, and the rest later. It returns the step that it had to wait for, if any. */
export function drive(first: Step, settle: (failed: boolean, value: unknown) => void, hurry = false): Step | void {
  const stack: Step[] = [];
  const resume = (failed: boolean, value: unknown, hurry = false): Step | void => {
    const outer = [current, task, hurried] as const;
    task = stack;
    hurried = hurry;
    try {
      for (;;) {
        if (Step.is(value)) {
          if (value.work instanceof Promise) {
            value.work.then(
              (result) => resume(false, result),
              (error) => resume(true, error),
            );
            return value;
          }
          stack.push(value);
          value = undefined;
        }
        const top = stack[stack.length - 1];
        if (!top) break;
        current = top.creation;
        try {
          const work = top.work as Work;
          const result: IteratorResult<unknown> = failed ? work.throw(value) : work.next(value);
          if (result.done) stack.pop();
          value = result.value;
          failed = false;
        } catch (error) {
          stack.pop();
          value = error;
          failed = true;
        }
      }
    } finally {
      [current, task, hurried] = outer;
    }
    // While it is enabled, every promise in the process is slower.
    if (!--unfinished) storage?.disable();
    settle(failed, value);
  };
  unfinished++;
  return resume(false, first, hurry);
}

/** What a value or step comes to, at once. If it has to wait, it throws, and what was started goes on alone. */
export function now(value: unknown): unknown {
  if (!Step.is(value)) return value;
  let failure = false;
  const blocked = drive(value, (failed, result) => void ((failure = failed), (value = result)), true);
  if (blocked) throw new AsyncBeanError(blocked.creation);
  if (failure) throw value;
  return value;
}

/** Runs work that has no result. */
export function perform(work: Work): Promise<void> {
  return new Promise((resolve, reject) =>
    drive(new Step(work), (failed, error) => (failed ? reject(error) : resolve())),
  );
}

/** What a step comes to, as a promise. Never chain on it inside the container: that would unwrap a thenable bean. */
export function later<T>(start: () => unknown): Promise<T> {
  return new Promise((resolve, reject) => {
    const settle = (failed: boolean, value: unknown): void => {
      try {
        if (failed) throw value;
        if (!isThenable(value)) return resolve(value as T);
        // A promise reads `then` once, as it is resolved, so hiding it for that instant keeps the bean whole.
        const own = Object.getOwnPropertyDescriptor(value, "then");
        Reflect.defineProperty(value, "then", { value: undefined, configurable: own?.configurable ?? true });
        if (isThenable(value)) throw new TypeError("A promise cannot hold this thenable bean. Use getBean().");
        resolve(value as T);
        if (own) Object.defineProperty(value, "then", own);
        else Reflect.deleteProperty(value, "then");
      } catch (error) {
        reject(error);
      }
    };
    const value = start();
    if (Step.is(value)) drive(value, settle);
    else settle(false, value);
  });
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/**
 * Calls user code, and gives a step if it returns a promise (other than `bean` itself).
 * If that code can reach the container, it is followed across its awaits where the platform allows,
 * so that what it asks for is known to be part of the same creation and does not wait for itself.
 */
export function call(
  container: Pick<Container, "reachable" | "settled">,
  code: () => unknown,
  bean?: unknown,
): unknown {
  const outer = callback;
  // In a running context, nothing of the container's waits for a callback unless it is part of a creation.
  const isAwaited = !container.settled || !!current;
  const own: Callback = { container, creation: current };
  if (isAwaited) callback = own;
  const end = (): void => void (own.container = own.creation = undefined);
  let waiting: Step | undefined;
  try {
    const hooks = isAwaited && container.reachable && !hurried && globalThis.process?.getBuiltinModule?.("async_hooks");
    const result = hooks ? (storage ??= new hooks.AsyncLocalStorage()).run(own, code) : code();
    if (result === bean || !isThenable(result)) return result;
    const promise = Promise.resolve(result);
    promise.then(end, end);
    return (waiting = new Step(promise));
  } finally {
    callback = outer;
    if (!waiting) end();
  }
}

/** The callback that the running code is part of. */
export function enclosingCallback(): Callback | undefined {
  return callback ?? storage?.getStore();
}

/** The creation that the running code is part of. */
export function caller(): Creation | undefined {
  return current ?? enclosingCallback()?.creation;
}

/** Applies `next` to a value, or to what a step comes to. */
export function after<T>(value: unknown, next: (value: T) => unknown): unknown {
  function* work(): Work {
    return next(yield value);
  }
  return Step.is(value) ? new Step(work()) : next(value as T);
}

/** A step that gives the array of what `get` comes to for each item, taken one after another. */
export function each<T>(items: Iterable<T>, get: (item: T) => unknown): Step {
  function* work(): Work {
    const values: unknown[] = [];
    for (const item of items) values.push(yield get(item));
    return values;
  }
  return new Step(work());
}
