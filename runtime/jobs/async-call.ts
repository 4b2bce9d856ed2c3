// The call of an @Async method.
import { setImmediate as nextTurn } from "node:timers/promises";
import { outsideAmbientScopes } from "../core/ambient.js";
import type { Tasks } from "./tasks.js";

type Report = (error: unknown) => Promise<void>;

/** A promise whose rejection, if nobody has asked for it, is reported and does not end the process. */
class AsyncResult<T> extends Promise<T> {
  #hasReader = false;
  #watch!: <U>(result: Promise<U>) => Promise<U>;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  static watching<T>(source: Promise<T>, onUnread: (report: Promise<void>) => void, report: Report): Promise<T> {
    const result: AsyncResult<T> = new AsyncResult<T>((resolve, reject) => {
      const failed = (error: unknown): void => {
        void Promise.prototype.then.call(result, undefined, () => {});
        reject(error);
        // As with an unhandled rejection, the caller has until the end of this turn to ask.
        onUnread(nextTurn().then(() => (result.#hasReader ? undefined : report(error))));
      };
      source.then(resolve, failed);
    });
    result.#watch = (derived) => AsyncResult.watching(derived, onUnread, report);
    return result;
  }

  /** A `then` with no second function, or a `finally`, only passes the rejection on, so its result is watched in turn. */
  override then<A = T, B = never>(
    fulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.#hasReader = true;
    return this.#watch(super.then(fulfilled, rejected));
  }
}

/** Runs `work` in a later turn, outside the caller's transaction and request. */
export function callApart(tasks: Tasks, name: string, work: () => unknown, report: Report): Promise<unknown> {
  return outsideAmbientScopes(() => {
    const running = nextTurn().then(work);
    const reportApart: Report = (error) => outsideAmbientScopes(() => report(error));
    const result = AsyncResult.watching(running, (reporting) => tasks.add(name, reporting), reportApart);
    tasks.add(name, running);
    return result;
  });
}
