import { setTimeout as sleep } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";

/**
 * How many of these `WeakRef`s outlive garbage collection. It tries again while more than `allowed` do, as the
 * optimiser holds some objects while it compiles in the background.
 */
export async function survivors(references, allowed = 0) {
  v8.setFlagsFromString("--expose-gc");
  const collect = vm.runInNewContext("gc");
  for (let attempt = 1; ; attempt++) {
    // A WeakRef holds its target until the current job ends.
    await sleep(attempt * 10);
    collect();
    const count = references.filter((reference) => reference.deref()).length;
    if (count <= allowed || attempt === 15) return count;
  }
}
