// Spring's `publishEvent` is synchronous, so its users leave out the `await`. The transaction must not commit behind
// the listeners' backs, nor overlook that one of them failed.
import { innermostTransactional } from "./call-frame.js";
import { CallsUnderWay } from "./under-way.js";

/** A promise that knows whether anybody has awaited it or given it a handler. */
class Watched extends Promise<void> {
  seen = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  override then<A = void, B = never>(
    fulfilled?: ((value: void) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.seen = true;
    return super.then(fulfilled, rejected);
  }
}

/** Makes the delivery of an event a part of the current transaction, if there is one. */
export function asPartOfTransaction(published: Promise<void>): Promise<void> {
  const unit = innermostTransactional()?.unit;
  if (unit?.state !== "open") return published;
  const calls = (unit.underWay ??= new CallsUnderWay());
  const call = { method: "a listener of publishEvent()" };
  calls.add(call);
  const watched: Watched = new Watched((resolve, reject) => {
    const failed = (error: unknown): void => {
      calls.failed({ by: call.method, failure: { error } }, watched);
      // It reaches the caller as the cause of the rollback.
      if (!unit.undone) void Promise.prototype.then.call(watched, undefined, () => {});
      calls.delete(call);
      reject(error);
    };
    published.then(() => (calls.delete(call), resolve()), failed);
  });
  return watched;
}
