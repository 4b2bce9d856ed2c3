import type { TimeoutError } from "./errors.js";

/** The time that one call has. It passes with the deadline of the call around it, if that comes first. */
export class Deadline {
  /** Set once the deadline has passed. */
  error: TimeoutError | undefined;
  /** The call has ended in time. Work that it left running is no longer bound. */
  wasMet = false;
  readonly #at: number;
  readonly #timer: NodeJS.Timeout;
  readonly #listeners = new Set<(error: TimeoutError) => void>();
  readonly #leaveOuter: (() => void) | undefined;
  #controller: AbortController | undefined;

  constructor(
    duration: number,
    readonly outer: Deadline | undefined,
    private readonly newError: () => TimeoutError,
  ) {
    this.#at = performance.now() + duration;
    this.#timer = setTimeout(() => this.#pass(newError()), duration);
    this.#leaveOuter = outer?.onPassed((error) => this.#pass(error));
  }

  /** Made on demand, as a signal costs more than all the rest. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.error) this.#controller.abort(this.error);
    return this.#controller.signal;
  }

  /** Gives a function that removes the listener. */
  onPassed(listener: (error: TimeoutError) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Throws if the time is up. It reads the clock, as synchronous work keeps the timer from firing. */
  check(): void {
    if (this.wasMet) return this.outer?.check();
    this.outer?.check();
    if (!this.error && performance.now() >= this.#at) this.#pass(this.newError());
    if (this.error) throw this.error;
  }

  /** The call has ended. */
  end(): void {
    this.wasMet = !this.error;
    clearTimeout(this.#timer);
    this.#leaveOuter?.();
  }

  #pass(error: TimeoutError): void {
    if (this.error) return;
    this.error = error;
    this.end();
    for (const listener of this.#listeners) listener(error);
    this.#controller?.abort(error);
  }
}
