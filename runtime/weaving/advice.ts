// The few things that emitted chains cannot say in straight-line code.
import type { JoinPoint, ProceedingJoinPoint, Signature } from "./join-point.js";
import type { Link } from "../core/table.js";
import { withKindOf } from "./woven-methods.js";

type Outcome = (resultOrError: unknown) => unknown;
type Methods = Record<PropertyKey, (...args: unknown[]) => unknown>;

export function signature(
  name: string,
  declaringType: string,
  declaringTypeName: string,
  parameterNames: string[],
): Signature {
  const parts = { name, declaringType, declaringTypeName, parameterNames: Object.freeze(parameterNames) };
  const text = `${declaringType}.${name}(${parameterNames.join(", ")})`;
  return Object.freeze(Object.defineProperty(parts, "toString", { value: () => text }));
}

/** A join point whose parts are its own properties, so that it can be spread. */
export class MethodCall implements JoinPoint {
  // Class fields would be written twice in every call.
  declare readonly target: object;
  declare readonly args: readonly unknown[];
  declare readonly signature: Signature;
  declare readonly proceed: ProceedingJoinPoint["proceed"];

  constructor(
    signature: Signature,
    target: object,
    args: readonly unknown[],
    proceed?: ProceedingJoinPoint["proceed"],
  ) {
    this.target = target;
    this.args = args;
    this.signature = signature;
    if (proceed) this.proceed = proceed;
  }

  toString(): string {
    return `execution(${this.signature})`;
  }
}

/** The join point as an object, for advice that lets it escape. `proceed` works when it is taken off the object. */
export function joinPoint(
  signature: Signature,
  target: object,
  args: unknown[],
  next?: Link,
): JoinPoint | ProceedingJoinPoint {
  if (!next) return new MethodCall(signature, target, args);
  return new MethodCall(signature, target, [...args], (changed) => next(target, ...(changed ?? args)));
}

const originals = /* @__PURE__ */ new WeakMap<object, Methods>();

/** Notes, right after an aspect's declaration, the advice that its copies were made from. */
export function copied({ prototype }: { prototype: Methods }, names: string[]): void {
  originals.set(prototype, Object.fromEntries(names.map((name) => [name, prototype[name]!])));
}

/** Whether Node was started for a debugger or for coverage. Deno would ask the user before it shows the environment. */
function isObserved(): boolean {
  const { process } = globalThis;
  if (!process?.env || process.versions?.deno) return false;
  const { NODE_V8_COVERAGE, VSCODE_INSPECTOR_OPTIONS, NODE_OPTIONS } = process.env;
  return !!(NODE_V8_COVERAGE || VSCODE_INSPECTOR_OPTIONS) || /--inspect/.test(`${process.execArgv} ${NODE_OPTIONS}`);
}

/**
 * The object whose `copy` method a chain calls for one piece of advice. That is the aspect, unless something replaced
 * the advice at run time: then the copy is out of date, and a stand-in calls the replacement with a real join point.
 * The stand-in also calls advice that was compiled without copies, and all advice while a debugger or a coverage tool
 * watches, since those follow only the advice as it is written.
 */
export function adviceOf(
  aspect: Methods | undefined,
  method: PropertyKey,
  copy: symbol,
  proceeds: boolean,
  bound: number,
): object | undefined {
  if (!aspect) return undefined;
  let holder: Methods | null = aspect;
  while (holder && !Object.prototype.hasOwnProperty.call(holder, copy))
    holder = Object.getPrototypeOf(holder) as Methods | null;
  if (holder && (originals.get(holder) ?? holder)[method] === aspect[method] && !isObserved()) return aspect;
  return {
    [copy](...parts: unknown[]): unknown {
      const next = proceeds ? (parts.shift() as Link) : undefined;
      const [site, target, ...rest] = parts;
      return aspect[method]!(
        joinPoint(site as Signature, target as object, rest.slice(bound), next),
        ...rest.slice(0, bound),
      );
    },
  };
}

/** A subclass, or a promise with members such as `cancel`, is worth more to the caller as it is. */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise && value.constructor === Promise && Object.keys(value).length === 0;
}

/** Promises that other code holds too. Their rejections are that code's to handle, so a caller may ignore them. */
const keptPromises = /* @__PURE__ */ new WeakSet<object>();

/** The body of a method that may keep the promise that it returns. */
export function keeping(body: Link): Link {
  return (target, ...args) => {
    const result: unknown = body(target, ...args);
    if (result instanceof Promise) keptPromises.add(result);
    return result;
  };
}

/**
 * After-advice for a method whose type does not say whether it returns a promise, or which may keep its promise.
 * Advice that `onlyObserves` cannot change the outcome, so the caller gets such a promise itself.
 */
export function whenDone(run: () => unknown, returned?: Outcome, threw?: Outcome, onlyObserves?: boolean): unknown {
  const result = attempt(run, threw);
  if (!isPlainPromise(result) || (onlyObserves && keptPromises.has(result)))
    return watch(() => result, returned, threw);
  const fail = async (error: unknown): Promise<never> => {
    await threw?.(error);
    // What the advice itself throws is news to the keeper, and stays unhandled.
    if (keptPromises.has(result)) {
      keptPromises.add(outcome);
      outcome.catch(() => {});
    }
    throw error;
  };
  const outcome = result.then(async (value) => (await returned?.(value), value), fail);
  return outcome;
}

/**
 * After-advice for a result that callers must get as it is. A subclass of `Promise` is watched from the side. Any other
 * thenable counts as a value, because calling its `then` may be what starts it.
 */
export function watch(run: () => unknown, returned?: Outcome, threw?: Outcome): unknown {
  const result = attempt(run, threw);
  if (result instanceof Promise) void result.then(returned, threw ?? (() => {}));
  else returned?.(result);
  return result;
}

function attempt(run: () => unknown, threw?: Outcome): unknown {
  try {
    return run();
  } catch (error) {
    threw?.(error);
    throw error;
  }
}

/** A chain whose order is known only when its aspects exist. Each step is given the link inside it. */
export function ordered(body: Link, steps: [order: number | undefined, step: (next: Link) => Link][]): Link {
  return steps.sort(([a = 0], [b = 0]) => a - b).reduceRight((next, [, step]) => step(next), body);
}

/** A function field's wrapper, with the name, the length and the kind of what the user wrote. */
export function shaped(name: string, length: number, wrapper: object, body?: object): object {
  if (body) withKindOf(body, wrapper);
  return Object.defineProperties(wrapper, { name: { value: name }, length: { value: length } });
}

let directCall: { readonly target: unknown; readonly name: string } | undefined;

/**
 * `super.method` in a member that is not its override, so that no advice is running around it yet.
 * `receiver` is given where the method is called at once, as this function's result would lose its `this`.
 */
export function directly(name: string, method: Methods[string] | undefined, receiver?: object): unknown {
  if (typeof method !== "function") return method;
  const call = function (this: unknown, ...args: unknown[]): unknown {
    const target = receiver ?? this;
    directCall = { target, name };
    try {
      return method.apply(target, args);
    } finally {
      directCall = undefined;
    }
  };
  return receiver ? call : shaped(method.name, method.length, call, method);
}

/** The chain of a method with overrides: all its advice when it is called `directly`, and otherwise what those lack. */
export function overridden(name: string, underOverride: Link, direct = underOverride): Link {
  return (target, ...args) => {
    const isDirect = directCall?.name === name && directCall.target === target;
    if (isDirect) directCall = undefined;
    return (isDirect ? direct : underOverride)(target, ...args);
  };
}
