import { setTimeout as delay } from "node:timers/promises";
import { edit, edits } from "./shop.js";

const patience = 40;

/**
 * Makes each edit under a running watcher, and waits for a build that shows it.
 * `start(built)` starts the watcher, calls `built(errors)` after every build and returns a function that stops it.
 * `prints()` runs the last build.
 */
export async function followEdits(folder, start, prints, steps = edits) {
  const builds = [];
  const stop = await start((errors) => builds.push(errors));
  try {
    for (const step of steps) {
      edit(folder, step.files);
      let seen = "no build";
      for (let waited = 0; ; waited++) {
        if (builds.length > 0) {
          const errors = builds.splice(0).at(-1);
          seen = /error/i.test(errors) ? errors : await prints();
          if (step.fails ? step.fails.test(seen) : seen === step.prints) break;
        }
        if (waited > patience * 20) throw new Error(`After ${step.what}, wanted ${step.prints ?? step.fails}: ${seen}`);
        await delay(50);
      }
      // Watchers take a moment after a build to begin watching what it read.
      await delay(300);
    }
  } finally {
    await stop();
  }
}
