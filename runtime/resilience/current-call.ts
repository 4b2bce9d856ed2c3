// What a guarded call hands down to the calls below it.
import { AsyncLocalStorage } from "node:async_hooks";
import { ambient } from "../core/ambient.js";
import type { Deadline } from "./deadline.js";

/** A place in a limit, or a circuit's trial call. */
export interface Permit {
  readonly grantedBy: object;
  isHeld: boolean;
}

interface Call {
  readonly deadline: Deadline | undefined;
  readonly permits: readonly Permit[];
}

// One for all three annotations: before Node 24, each storage adds to the cost of every promise in the process.
const storage = ambient(new AsyncLocalStorage<Call | undefined>());

/** The innermost deadline that can still pass, or has passed. */
export function currentDeadline(): Deadline | undefined {
  let deadline = storage.getStore()?.deadline;
  while (deadline?.wasMet) deadline = deadline.outer;
  return deadline;
}

export function holdsPermitOf(grantor: object): boolean {
  return storage.getStore()?.permits.some(({ grantedBy, isHeld }) => isHeld && grantedBy === grantor) ?? false;
}

export function withDeadline<T>(deadline: Deadline, work: () => T): T {
  return storage.run({ deadline, permits: storage.getStore()?.permits ?? [] }, work);
}

/** Runs `work` with a permit that the calls below it share, until it ends. */
export async function withPermit(grantedBy: object, work: () => unknown): Promise<unknown> {
  const permit = { grantedBy, isHeld: true };
  const held = storage.getStore()?.permits.filter(({ isHeld }) => isHeld) ?? [];
  try {
    return await storage.run({ deadline: currentDeadline(), permits: [...held, permit] }, work);
  } finally {
    permit.isHeld = false;
  }
}

export function outsideCurrentCall<T>(work: () => T): T {
  return storage.getStore() ? storage.run(undefined, work) : work();
}

/**
 * The signal that aborts when the innermost `@Timeout` around the running code passes, or one further out does.
 * Hand it to `fetch` and the like. Where there is no timeout, it never aborts.
 */
export function currentSignal(): AbortSignal {
  // A shared signal would keep every listener that is added to it.
  return currentDeadline()?.signal ?? new AbortController().signal;
}
