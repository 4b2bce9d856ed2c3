import type { Plugin, PluginBuild } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import type { Snapshot } from "../live/snapshot.js";
import { watchedFiles, watchedFolders, withSubfolders } from "../live/watched.js";
import type { WeftlyPluginOptions } from "./options.js";
import { sharedHooks, workspaceFor } from "./plugin.js";

export type { WeftlyPluginOptions };

/** The esbuild plugin. */
export default function weftly(options?: WeftlyPluginOptions): Plugin {
  const workspace = workspaceFor("bundler", options);
  const unwatched: Snapshot[] = [];
  const hooks = sharedHooks(workspace, {
    watch(context, snapshot, isFirst) {
      if (!isFirst) return;
      for (const file of watchedFiles(snapshot)) context.addWatchFile(file);
      unwatched.push(snapshot);
    },
  });
  // unplugin has no way to watch a folder in esbuild, but a resolver may name some and leave the resolving to others.
  const setup = (build: PluginBuild): void => {
    build.onResolve({ filter: /^/ }, () => ({
      watchDirs: unwatched.splice(0).flatMap(watchedFolders).flatMap(withSubfolders),
    }));
  };
  // esbuild knows `./x.js` and `paths` itself. Through unplugin a file would be bundled twice, in two namespaces.
  return createEsbuildPlugin(() => ({ ...hooks, resolveId: undefined, esbuild: { setup } }))(undefined);
}
