import { setTimeout as sleep } from "node:timers/promises";

/** Waits until `look` gives something other than a falsy value or an empty array, and gives that. */
export async function until(look) {
  for (const end = Date.now() + 60_000; Date.now() < end; await sleep(20)) {
    const found = await look();
    if (found && found.length !== 0) return found;
  }
  throw new Error(`It never came true: ${look}`);
}

/** The error of a promise that must reject. */
export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error("It did not fail.")),
    (error) => error,
  );

/** A promise that stays pending until its `open` is called. */
export function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}
