// A call that joined and that nobody awaits may be half done when the method around it returns.
import { UnexpectedRollbackError } from "../errors.js";
import type { CallFrame } from "./call-frame.js";
import type { Mark } from "./transaction.js";
import { Lock } from "./lock.js";

type Call = Pick<CallFrame, "method">;

/** The unfinished calls that have joined a unit and begun their work, and its events that are being delivered. */
export class CallsUnderWay {
  readonly #calls = new Set<Call>();
  readonly #failures: (readonly [Mark, { readonly seen: boolean }])[] = [];
  #wait: Lock | undefined;

  get any(): boolean {
    return this.#calls.size > 0;
  }

  add(call: Call): void {
    this.#calls.add(call);
  }

  delete(call: Call): void {
    if (this.#calls.delete(call) && !this.any) this.#wait?.give();
  }

  /** Records a failure that rolls the unit back unless somebody has seen it by then. */
  failed(mark: Mark, promise: { readonly seen: boolean }): void {
    this.#failures.push([mark, promise]);
  }

  get overlooked(): Mark | undefined {
    return this.#failures.find(([, { seen }]) => !seen)?.[0];
  }

  /** The unit is undone, so there is nothing to wait for. */
  clear(): void {
    this.#calls.clear();
    this.#wait?.give();
  }

  /** Waits until there are none, for `seconds` at most. */
  ended(title: string, seconds: number): Promise<void> {
    const stalled = (): Error =>
      new UnexpectedRollbackError(
        `The ${title} was rolled back, because ${[...this.#calls][0]!.method} joined it and was still half done ` +
          `${seconds} s after the method returned. Await that call, or start it with detach() from "weftly/tx".`,
      );
    return (this.#wait = new Lock()).wait({ seconds, stalled });
  }
}

/** Notes a statement or a callback with every call in its transaction that led to it. */
export function noteWork(innermost: CallFrame): void {
  const { engine, unit } = innermost;
  let frame: CallFrame | undefined = innermost;
  for (; frame?.unit?.transaction === unit!.transaction && !frame.hasWorked; frame = frame.parent?.of(engine!)) {
    frame.hasWorked = true;
    if (frame.mayWrite) (frame.unit.underWay ??= new CallsUnderWay()).add(frame);
  }
}
