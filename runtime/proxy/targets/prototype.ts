import { MakingTargetSource } from "./making.js";

/** Makes a new target for each call, and destroys it when the call has ended. */
export class PrototypeTargetSource<T extends object = object> extends MakingTargetSource<T> {
  getTarget(): T {
    return this.withoutWaiting(this.makeTarget(), (target) => this.destroyTarget(target));
  }

  getTargetAsync(): T | Promise<T> {
    return this.makeTarget();
  }

  releaseTarget(target: T): unknown {
    return this.destroyTarget(target);
  }
}
