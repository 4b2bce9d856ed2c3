// Runs nested work on a stack of its own. So one piece of code serves synchronous and asynchronous beans,
// spends a promise only where user code returns one, and is not bounded by the call stack.
import type { Creation } from "./entry.js";
import { AsyncBeanError } from "./errors.js";

/** A generator that yields values or steps, and gets back their results. It may return a step too. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- what comes back depends on what was yielded
export type Work = Generator<unknown, any, any>;

/** Steps of which each waits for the next. */
export interface Stack {
  readonly steps: Step[];
  /** The creation that the running step is part of. */
  creation: Creation | undefined;
  callerCannotAwait: boolean;
}

let running: Stack | undefined;

export function runningStack(): Stack | undefined {
  return running;
}

/** Whether the running step was started by a synchronous call, such as `getBean`. */
export function callerCannotAwait(): boolean {
  return running?.callerCannotAwait === true;
}

/** A value that takes work or waiting. Unlike a promise or a generator, it cannot be mistaken for a bean. */
export class Step {
  readonly #brand = true;

  constructor(
    readonly work: Work | Promise<unknown>,
    readonly creation: Creation | undefined = running?.creation,
  ) {}

  /** Unlike `instanceof`, this calls no trap of a proxy, and so does not create a lazy bean. */
  static is(value: unknown): value is Step {
    return typeof value === "object" && !!value && #brand in value && value.#brand;
  }
}

type Settle = (failed: boolean, value: unknown) => void;

/** Hands a result or an error to the stack's top step, and goes on until the stack is empty or meets a promise. */
function resume(stack: Stack, settle: Settle, failed: boolean, value: unknown): Step | void {
  const { steps } = stack;
  const outer = running;
  running = stack;
  try {
    for (;;) {
      if (Step.is(value)) {
        if (value.work instanceof Promise) {
          stack.callerCannotAwait = false;
          value.work.then(
            (result) => resume(stack, settle, false, result),
            (error) => resume(stack, settle, true, error),
          );
          return value;
        }
        steps.push(value);
        value = undefined;
      }
      const top = steps[steps.length - 1];
      if (!top) break;
      stack.creation = top.creation;
      try {
        const work = top.work as Work;
        const result: IteratorResult<unknown> = failed ? work.throw(value) : work.next(value);
        if (result.done) steps.pop();
        value = result.value;
        failed = false;
      } catch (error) {
        steps.pop();
        value = error;
        failed = true;
      }
    }
  } finally {
    running = outer;
  }
  settle(failed, value);
}

/** Runs a step on a new stack, as far as it goes now and the rest later. It returns the step that it waits for, if any. */
export function runStep(step: Step, settle: Settle, callerCannotAwait = false): Step | void {
  return resume({ steps: [], creation: undefined, callerCannotAwait }, settle, false, step);
}

/** Starts a step on a new stack at once. It gives the result or, if there is none yet, a step that waits for it. */
export function fork(step: Step, cannotAwait = callerCannotAwait()): unknown {
  let outcome: Parameters<Settle>;
  let wake: (() => void) | undefined;
  const settle: Settle = (...given) => {
    outcome = given;
    wake?.();
  };
  const result = (): unknown => {
    const [failed, value] = outcome;
    if (failed) throw value;
    return value;
  };
  const blocked = runStep(step, settle, cannotAwait);
  if (!blocked) return result();
  const ended = new Step(new Promise<void>((resolve) => (wake = resolve)), blocked.creation);
  return new Step(then(ended, result), blocked.creation);
}

/** The result of a value or step, at once. If the step has to wait, this throws, and the step goes on alone. */
export function runSync(value: unknown): unknown {
  const result = Step.is(value) ? fork(value, true) : value;
  if (Step.is(result)) throw new AsyncBeanError(result.creation);
  return result;
}

/** The result of a step, as a promise. Never chain on it inside the container: that would unwrap a thenable bean. */
export function runAsync<T>(start: () => unknown): Promise<T> {
  return new Promise((resolve, reject) => {
    const settle: Settle = (failed, value) => {
      try {
        if (failed) throw value;
        resolveWithoutUnwrapping(resolve, value as T);
      } catch (error) {
        reject(error);
      }
    };
    const value = start();
    if (Step.is(value)) runStep(value, settle);
    else settle(false, value);
  });
}

/** A promise reads `then` once, as it is resolved, so hiding it for that instant keeps a thenable bean whole. */
function resolveWithoutUnwrapping<T>(resolve: (bean: T) => void, bean: T): void {
  if (!isThenable(bean)) return resolve(bean);
  const own = Object.getOwnPropertyDescriptor(bean, "then");
  Reflect.defineProperty(bean, "then", { value: undefined, configurable: own?.configurable ?? true });
  if (isThenable(bean)) throw new TypeError("A promise cannot hold this thenable bean. Use getBean().");
  resolve(bean);
  if (own) Object.defineProperty(bean, "then", own);
  else Reflect.deleteProperty(bean, "then");
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** A step that waits for the value if it is a promise, and otherwise the value. Other thenables may be beans. */
export function awaited(value: unknown): unknown {
  return value instanceof Promise ? new Step(value) : value;
}

function* then<T>(step: Step, next: (value: T) => unknown): Work {
  return next(yield step);
}

/** Applies `next` to a value, or to the result of a step. */
export function after<T>(value: unknown, next: (value: T) => unknown): unknown {
  return Step.is(value) ? new Step(then(value, next)) : next(value as T);
}

/** A step that gives the array of the results of `get` for each item, taken one after another. */
export function each<T>(items: Iterable<T>, get: (item: T) => unknown): Step {
  function* work(): Work {
    const values: unknown[] = [];
    for (const item of items) values.push(yield get(item));
    return values;
  }
  return new Step(work());
}
