import type { Class } from "../../core/table.js";
import { AopConfigError } from "../errors.js";
import { classOf, isObject } from "../members.js";

/** Gives a proxy the object that serves each call. */
export interface TargetSource<T extends object = object> {
  /** What the proxy is an instance of, and where it finds its methods without asking for a target. */
  readonly targetClass: Class<T> | undefined;
  /** The target never changes, so the proxy asks once. */
  readonly isStatic?: boolean;
  /** The target for one call. */
  getTarget(): T;
  /** Asked in place of `getTarget` by calls of async methods, which can wait. */
  getTargetAsync?(): T | Promise<T>;
  /** Takes a target back when its call has ended and, if it returned a promise or a generator, when that has too. */
  releaseTarget?(target: T): unknown;
}

export function checkTarget<T>(target: T, what: string): T & object {
  if (target instanceof Promise) throw new AopConfigError(`${what} is a promise. Await it, and proxy its value.`);
  if (isObject(target)) return target;
  throw new AopConfigError(`${what} is ${String(target)}, but only an object can be proxied.`);
}

/** One fixed target: what a proxy has unless it is given another source. */
export class SingletonTargetSource<T extends object = object> implements TargetSource<T> {
  readonly isStatic: boolean = true;
  readonly #target: T;

  constructor(target: T) {
    this.#target = checkTarget(target, "The target");
  }

  get targetClass(): Class<T> {
    return classOf(this.#target) as Class<T>;
  }

  getTarget(): T {
    return this.#target;
  }
}

/** A target that can be replaced while callers keep their proxy. A call in progress ends on the old one. */
export class HotSwappableTargetSource<T extends object = object> implements TargetSource<T> {
  #target: T;

  constructor(initialTarget: T) {
    this.#target = checkTarget(initialTarget, "The initial target");
  }

  get targetClass(): Class<T> {
    return classOf(this.#target) as Class<T>;
  }

  getTarget(): T {
    return this.#target;
  }

  /** Replaces the target, and returns the old one. */
  swap(newTarget: T): T {
    const old = this.#target;
    this.#target = checkTarget(newTarget, "The new target");
    return old;
  }
}
