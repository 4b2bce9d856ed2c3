// The compiler's watch modes know nothing of bean files, so those are watched here.
import fs from "node:fs";
import type TS from "typescript";
import { rebuildTriggerOf } from "./internals.js";

interface Watch {
  readonly listeners: Map<string, (now: fs.Stats, before: fs.Stats) => void>;
  rebuild(): void;
}

// By tsconfig, and never holding a program: each rebuild makes a new one.
const watches = new Map<string, Watch>();

/** `-b --watch` can only be woken through a file that it watches. */
function toucher(file: string): () => void {
  return () => fs.utimesSync(file, new Date(), new Date());
}

/** Rebuilds the project whenever one of `inputs` changes, appears or disappears. Replaces the earlier list. */
export function watchInputs(configPath: string, inputs: readonly string[], host: TS.CompilerHost | undefined): void {
  const rebuild = rebuildTriggerOf(host) ?? toucher(configPath);
  const watch = watches.get(configPath) ?? { listeners: new Map(), rebuild };
  watches.set(configPath, Object.assign(watch, { rebuild }));
  for (const [file, listener] of watch.listeners) {
    if (inputs.includes(file)) continue;
    fs.unwatchFile(file, listener);
    watch.listeners.delete(file);
  }
  for (const file of inputs.filter((input) => !watch.listeners.has(input))) {
    const listener = (now: fs.Stats, before: fs.Stats): void => {
      if (now.mtimeMs !== before.mtimeMs) watch.rebuild();
    };
    // Polling sees a file that does not exist yet, or that an editor replaces by renaming.
    fs.watchFile(file, { interval: 250, persistent: false }, listener);
    watch.listeners.set(file, listener);
  }
}
