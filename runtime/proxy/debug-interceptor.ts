import type { MethodInterceptor, MethodInvocation } from "../weaving/join-point.js";
import { whenDone } from "../weaving/advice.js";

/** Logs the start and the end of each call, and counts the calls. It shows no arguments, which may be secret. */
export class DebugInterceptor implements MethodInterceptor {
  #count = 0;

  /** `log` is given each line. */
  constructor(private readonly log: (line: string) => void = (line) => console.debug(line)) {}

  invoke(invocation: MethodInvocation): unknown {
    const call = `${invocation.signature}; count=${++this.#count}`;
    this.log(`Entering ${call}`);
    return whenDone(
      () => invocation.proceed(),
      () => this.log(`Exiting ${call}`),
      () => this.log(`Exception thrown in ${call}`),
    );
  }

  /** How many calls it has seen. */
  getCount(): number {
    return this.#count;
  }

  resetCount(): void {
    this.#count = 0;
  }
}
