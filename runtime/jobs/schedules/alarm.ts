/** A timer counts neither a machine's sleep nor a change to its clock, so a long wait looks at the clock this often. */
const LONGEST_WAIT = 60_000;

/** Rings once at a time on the clock, however far away, and never early. */
export class Alarm {
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  constructor(private readonly ring: (time: number) => void) {}

  /** Replaces the time that was set before. With `undefined`, it does not ring. */
  set(time: number | undefined): void {
    clearTimeout(this.#timer);
    if (time === undefined || this.#stopped) return;
    const check = (): void => (Date.now() >= time ? this.ring(time) : this.set(time));
    this.#timer = setTimeout(check, Math.min(Math.max(time - Date.now(), 0), LONGEST_WAIT));
  }

  /** It never rings again, even if it is set. */
  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }
}
