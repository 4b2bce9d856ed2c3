import { createWebpackPlugin } from "unplugin";
import type { WebpackPluginInstance } from "webpack";
import type { Snapshot } from "../live/snapshot.js";
import { watchedFiles, watchedFolders } from "../live/watched.js";
import type { WeftlyPluginOptions } from "./options.js";
import { type LoadContext, sharedHooks, workspaceFor } from "./plugin.js";

export type { WeftlyPluginOptions };

function watch(context: LoadContext, snapshot: Snapshot, isFirst: boolean): void {
  const native = context.getNativeBuildContext?.();
  const loader = native?.framework === "webpack" ? native.loaderContext : undefined;
  // webpack would keep a module, even on disk, until its own file changes. Unchanged output is cached on our side.
  loader?.cacheable(false);
  if (!isFirst) return;
  for (const file of watchedFiles(snapshot)) loader?.addDependency(file);
  for (const folder of watchedFolders(snapshot)) loader?.addContextDependency(folder);
}

/** The webpack plugin. It compiles the project's TypeScript, so it takes the place of ts-loader. */
export default function weftly(options?: WeftlyPluginOptions): WebpackPluginInstance {
  const hooks = (): ReturnType<typeof sharedHooks> =>
    sharedHooks(workspaceFor({ consumer: "bundler" }, options), { watch, absoluteSources: true });
  return createWebpackPlugin<undefined, false>(hooks)();
}
