// Pool libraries only lend asynchronously, which would turn every synchronous method into an async one.
import { LONGEST_DELAY } from "../../environment/annotation-options.js";
import { AopConfigError, AopInvocationError, PoolExhaustedError } from "../errors.js";
import { MakingTargetSource, type TargetMaker, type TargetOptions } from "./making.js";

/** How a pool makes its targets, and its limits. */
export interface TargetPoolOptions<T> extends TargetOptions<T> {
  /** How many targets may exist. Default 8. */
  maxSize?: number;
  /** How many milliseconds an async call waits for a target. Default 30,000; 0 never waits. */
  maxWait?: number;
}

interface Waiter<T> {
  /** Hands over a target or, with none, the right to make one. */
  serve(target?: T): void;
  fail(error: Error): void;
}

/** Lends each call a target of its own, from a pool that grows up to `maxSize`. Waiting calls are served in order. */
export class PooledTargetSource<T extends object = object> extends MakingTargetSource<T> {
  #maxSize = 8;
  #maxWait = 30_000;
  readonly #idle: T[] = [];
  readonly #waiting = new Set<Waiter<T>>();
  /** Lent, or being made. */
  #active = 0;
  #closed = false;

  constructor(first?: TargetMaker<T> | TargetPoolOptions<T>, options?: TargetPoolOptions<T>) {
    super(first, options);
    const limits = typeof first === "function" ? options : { ...first, ...options };
    this.maxSize = limits?.maxSize ?? this.#maxSize;
    this.maxWait = limits?.maxWait ?? this.#maxWait;
  }

  get maxSize(): number {
    return this.#maxSize;
  }

  set maxSize(size: number) {
    if (!Number.isInteger(size) || size < 1) throw new AopConfigError(`A pool's maxSize is 1 or more, not ${size}.`);
    this.#maxSize = size;
  }

  get maxWait(): number {
    return this.#maxWait;
  }

  set maxWait(milliseconds: number) {
    if (!(milliseconds >= 0 && milliseconds <= LONGEST_DELAY)) {
      throw new AopConfigError(`A pool's maxWait is from 0 to ${LONGEST_DELAY} milliseconds, not ${milliseconds}.`);
    }
    this.#maxWait = milliseconds;
  }

  /** How many targets are in use. */
  get activeCount(): number {
    return this.#active;
  }

  /** How many targets are ready to be lent. */
  get idleCount(): number {
    return this.#idle.length;
  }

  /** How many calls are waiting for a target. */
  get waitingCount(): number {
    return this.#waiting.size;
  }

  getTarget(): T {
    const target = this.#lend();
    if (!target) throw this.#exhausted("only a call of an async method can wait for one");
    return this.withoutWaiting(target, (late) => this.releaseTarget(late));
  }

  getTargetAsync(): T | Promise<T> {
    return this.#lend() ?? this.#wait();
  }

  releaseTarget(target: T): unknown {
    this.#passOn(target);
    return this.#closed ? this.destroyTarget(target) : undefined;
  }

  /** Fails the waiting calls and destroys the idle targets. Those in use are destroyed when they come back. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const waiter of this.#waiting) waiter.fail(this.#closedError());
    const outcomes = await Promise.allSettled(this.#idle.splice(0).map(async (target) => this.destroyTarget(target)));
    const errors = outcomes.flatMap((outcome) => (outcome.status === "rejected" ? [outcome.reason as unknown] : []));
    if (errors.length > 0) throw new AggregateError(errors, `${errors.length} pooled targets failed to be destroyed.`);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #lend(): T | Promise<T> | undefined {
    if (this.#closed) throw this.#closedError();
    if (this.#active >= this.#maxSize) return undefined;
    this.#active++;
    return this.#idle.pop() ?? this.#make();
  }

  /** Makes a target for a place that is already counted, and gives the place up if that fails. */
  #make(): T | Promise<T> {
    const giveUp = (error: unknown): never => {
      this.#passOn();
      throw error;
    };
    try {
      const made = this.makeTarget();
      if (!(made instanceof Promise) && "then" in made) {
        throw new AopConfigError(
          "A target with a then method cannot be pooled: waiting for it would call that method.",
        );
      }
      return made instanceof Promise ? made.catch(giveUp) : made;
    } catch (error) {
      return giveUp(error);
    }
  }

  #passOn(target?: T): void {
    const [next] = this.#waiting;
    if (next) return next.serve(target);
    this.#active--;
    if (target && !this.#closed) this.#idle.push(target);
  }

  async #wait(): Promise<T> {
    if (this.#maxWait === 0) throw this.#exhausted("maxWait is 0");
    const target = await new Promise<T | undefined>((resolve, reject) => {
      const leave = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(waiter);
      };
      const waiter: Waiter<T> = {
        serve: (served) => (leave(), resolve(served)),
        fail: (error) => (leave(), reject(error)),
      };
      const timer = setTimeout(
        () => waiter.fail(this.#exhausted(`none came back in ${this.#maxWait} ms`)),
        this.#maxWait,
      );
      this.#waiting.add(waiter);
    });
    return target ?? this.#make();
  }

  #exhausted(why: string): PoolExhaustedError {
    return new PoolExhaustedError(
      `All ${this.#maxSize} pooled targets${this.targetClass ? ` of ${this.targetClass.name}` : ""} are in use, and ` +
        `${why}. Raise maxSize, or look for a call or generator that never ends, or one that calls this proxy again.`,
    );
  }

  #closedError(): AopInvocationError {
    return new AopInvocationError("The pool of this proxy has been closed.");
  }
}
