// Following a property path such as `home.tags[0]` through objects.
import { BeanDefinitionStoreError } from "./problem.js";

/** A field or accessor, a getter or setter method (`spread` if that takes a rest parameter), or an element. */
export type Step =
  | { readonly member: string }
  | { readonly call: string; readonly spread?: boolean }
  | { readonly key: string | number | boolean };

type Holder = Record<string, unknown>;

function holder(value: unknown, steps: readonly Step[], index: number, at: string): Holder {
  if (value !== null && value !== undefined) return value as Holder;
  const path = steps
    .slice(0, index)
    .map((step) => ("key" in step ? `[${step.key}]` : `.${"call" in step ? `${step.call}()` : step.member}`));
  throw new BeanDefinitionStoreError(
    "unknown-property",
    `${at}: bean${path.join("")} is ${value}, so the path ends there.`,
  );
}

/** `at` is where the path was written. An element is only ever an own property, so no path reaches a prototype. */
export function readPath(start: unknown, steps: readonly Step[], at: string): unknown {
  return steps.reduce((value, step, index) => {
    const object = holder(value, steps, index, at);
    if ("member" in step) return object[step.member];
    if ("call" in step) return (object[step.call] as () => unknown)();
    if (object instanceof Map) return object.get(step.key);
    return Object.hasOwn(object, String(step.key)) ? object[String(step.key)] : undefined;
  }, start);
}

export function writePath(start: unknown, steps: readonly Step[], value: unknown, at: string): unknown {
  const step = steps.at(-1)!;
  const object = holder(readPath(start, steps.slice(0, -1), at), steps, steps.length - 1, at);
  if ("member" in step) object[step.member] = value;
  else if ("call" in step) {
    return (object[step.call] as (...args: unknown[]) => unknown)(...(step.spread ? (value as unknown[]) : [value]));
  } else if (object instanceof Map) object.set(step.key, value);
  else Object.defineProperty(object, String(step.key), { value, writable: true, enumerable: true, configurable: true });
}
