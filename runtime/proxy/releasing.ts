// Gives a borrowed target back when the work of its call is over, which may be long after the method has returned.
import { whenDone } from "../weaving/advice.js";
import type { CallStep } from "./chain.js";
import { isObject } from "./members.js";
import type { TargetSource } from "./targets/target-source.js";

type AnyGenerator = Record<"next" | "return" | "throw", (value?: unknown) => unknown>;

function isGenerator(value: unknown): value is AnyGenerator {
  return isObject(value) && /^\[object (Async)?Generator\]$/.test(Object.prototype.toString.call(value));
}

/** A generator's body runs in its steps, so it needs its target until one of those ends it. */
function whenFinished(generator: AnyGenerator, release: () => unknown): AnyGenerator {
  let isHeld = true;
  const end = (): unknown => isHeld && ((isHeld = false), release());
  const stepped = (step: unknown): unknown => (step as IteratorResult<unknown>).done && end();
  for (const name of ["next", "return", "throw"] as const) {
    const step = generator[name];
    const value = (given?: unknown): unknown => whenDone(() => step.call(generator, given), stepped, end);
    Object.defineProperty(generator, name, { value, writable: true, configurable: true });
  }
  return generator;
}

export function releasing(source: TargetSource, run: CallStep): CallStep {
  return (target, args) => {
    const release = (): unknown => source.releaseTarget?.(target);
    const returned = (result: unknown): unknown => (isGenerator(result) ? whenFinished(result, release) : release());
    return whenDone(() => run(target, args), returned, release);
  };
}
