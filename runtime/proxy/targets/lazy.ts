import { MakingTargetSource } from "./making.js";

/** Makes its one target when the proxy is first used. If that fails, the next use tries again. */
export class LazyInitTargetSource<T extends object = object> extends MakingTargetSource<T> {
  #target: T | Promise<T> | undefined;

  /** Whether the target has been made. */
  get initialized(): boolean {
    return this.#target !== undefined && !(this.#target instanceof Promise);
  }

  getTarget(): T {
    return this.withoutWaiting(this.getTargetAsync());
  }

  getTargetAsync(): T | Promise<T> {
    if (this.#target) return this.#target;
    const made = this.makeTarget();
    if (!(made instanceof Promise)) return (this.#target = made);
    return (this.#target = made.then(
      (target: T) => (this.#target = target),
      (error: unknown) => {
        this.#target = undefined;
        throw error;
      },
    ));
  }

  /** Destroys the target, if it was made. */
  async [Symbol.asyncDispose](): Promise<void> {
    const made = this.#target;
    const target = made instanceof Promise ? await made.catch(() => undefined) : made;
    this.#target = undefined;
    if (target) await this.destroyTarget(target);
  }
}
