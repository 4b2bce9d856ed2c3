import { registerDependency, isSingleton } from "../../core/entry.js";
import type { BeanFactory, BeanFactoryAware } from "../../context/interfaces.js";
import { currentCreation } from "../../core/user-code.js";
import type { Class } from "../../core/table.js";
import { containerBehind, instancesOf, singletonOf } from "../beans/bean-targets.js";
import { AopConfigError, AopInvocationError } from "../errors.js";
import { isClass } from "../members.js";
import { checkTarget, type TargetSource } from "./target-source.js";

/** A class that needs no arguments, or a function that makes a target. Only async methods can wait for an async one. */
export type TargetMaker<T> = (new () => T) | (() => T | Promise<T>);

/** How a source makes its targets, and gets rid of them. */
export interface TargetOptions<T> {
  create?: TargetMaker<T>;
  /** In place of `create`, for a source that is itself a bean: the bean that its targets are instances of. */
  targetBeanName?: string;
  /** The class of what a `create` function makes. Without it the proxy is an instance of nothing in particular. */
  targetClass?: Class<T>;
  /** By default, the target's `Symbol.asyncDispose` or `Symbol.dispose` method. */
  destroy?: (target: T) => unknown;
}

/** What lazy, prototype and pooled sources share: they make their own targets. */
export abstract class MakingTargetSource<T extends object> implements TargetSource<T>, BeanFactoryAware {
  /** For a source that is itself a bean: the bean that its targets are instances of. */
  targetBeanName?: string;
  #options: TargetOptions<T>;
  #targetClass: Class<T> | undefined;

  constructor(first?: TargetMaker<T> | TargetOptions<T>, options?: TargetOptions<T>) {
    this.#options = typeof first === "function" ? { ...options, create: first } : { ...first, ...options };
    const { create, targetClass, targetBeanName } = this.#options;
    this.targetBeanName = targetBeanName;
    this.#targetClass = targetClass ?? (isClass(create) ? (create as Class<T>) : undefined);
  }

  get targetClass(): Class<T> | undefined {
    return this.#targetClass;
  }

  set targetClass(type: Class<T> | undefined) {
    this.#targetClass = type;
  }

  abstract getTarget(): T;

  setBeanFactory(beanFactory: BeanFactory): void {
    if (this.targetBeanName === undefined) return;
    const entry = containerBehind(beanFactory).select({ bean: this.targetBeanName })!;
    const owner = currentCreation()?.entry;
    const perCall = "releaseTarget" in this;
    if (perCall && entry.definition.scope !== "prototype") {
      throw new AopConfigError(
        `Each call needs a target of its own, but bean '${this.targetBeanName}' is no prototype. Give it that scope.`,
      );
    }
    // So that the targets are destroyed before the beans that they were given.
    if (owner) registerDependency(owner, entry);
    const targets = isSingleton(entry.definition) || entry.customGet ? singletonOf(entry, owner) : instancesOf(entry);
    this.#options = targets as unknown as TargetOptions<T>;
    this.#targetClass ??= this.#options.targetClass;
  }

  protected makeTarget(): T | Promise<T> {
    const { create } = this.#options;
    if (!create) {
      throw new AopConfigError(
        this.targetBeanName === undefined
          ? "This target source cannot make a target. Give it a class, a function or a targetBeanName."
          : `This target source has no context to find '${this.targetBeanName}' in. Declare the source as a bean.`,
      );
    }
    const made = isClass(create) ? new (create as new () => T)() : (create as () => T | Promise<T>)();
    const checked = (target: T): T => checkTarget(target, "The target that was made");
    return made instanceof Promise ? made.then(checked) : checked(made);
  }

  protected destroyTarget(target: T): unknown {
    if (this.#options.destroy) return this.#options.destroy(target);
    const disposable = target as Partial<AsyncDisposable & Disposable>;
    return (disposable[Symbol.asyncDispose] ?? disposable[Symbol.dispose])?.call(target);
  }

  /** For a caller that cannot wait: the target if it is there. If not, `later` gets it when it comes. */
  protected withoutWaiting(target: T | Promise<T>, later?: (target: T) => unknown): T {
    if (!(target instanceof Promise)) return target;
    // The caller gets the error below. A failure to make the target shows again in the next call that can wait.
    target.then(later).catch(() => undefined);
    throw new AopInvocationError(
      `The target${this.targetClass ? ` (${this.targetClass.name})` : ""} is made asynchronously, and only a call of ` +
        `an async method can wait for it. Give the source a targetClass, so that the proxy knows its async methods, ` +
        `or make targets synchronously.`,
    );
  }
}
