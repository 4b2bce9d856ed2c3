import type { Plugin, PluginBuild } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import type { Snapshot } from "../live/snapshot.js";
import { watchedFiles, watchedFolders, withSubfolders } from "../live/watched.js";
import type { WeftlyPluginOptions } from "./options.js";
import { sharedHooks, workspaceFor } from "./plugin.js";
import { embedFiles, keepModuleUrl } from "./single-file.js";

export type { WeftlyPluginOptions };

interface EsbuildPluginOptions extends WeftlyPluginOptions {
  /** Globs of files below the source root, such as settings, to write into the bundle. `classpath:` finds them there. */
  embed?: string[];
}

/** unplugin has no way to watch a folder in esbuild, so folders are added to what its loader returns. */
function watchingFolders(build: PluginBuild, folders: () => string[]): PluginBuild {
  const onLoad: PluginBuild["onLoad"] = (filter, load) =>
    build.onLoad(filter, async (file) => {
      const loaded = await load(file);
      return loaded && { ...loaded, watchDirs: folders() };
    });
  return { ...build, onLoad };
}

/** The esbuild plugin. */
export default function weftly({ embed, ...options }: EsbuildPluginOptions = {}): Plugin {
  const unwatched: Snapshot[] = [];
  const hooks = sharedHooks(workspaceFor({ consumer: "bundler" }, options), {
    watch(context, snapshot, isFirst) {
      if (!isFirst) return;
      for (const file of watchedFiles(snapshot)) context.addWatchFile(file);
      unwatched.push(snapshot);
    },
  });
  // esbuild knows `./x.js` and `paths` itself. Through unplugin a file would be bundled twice, in two namespaces.
  const { name, setup } = createEsbuildPlugin(() => ({ ...hooks, resolveId: undefined }))(undefined);
  const folders = (): string[] =>
    unwatched
      .splice(0)
      .flatMap(watchedFolders)
      .flatMap((folder) => withSubfolders(folder));
  return {
    name,
    setup(build) {
      keepModuleUrl(build);
      if (embed !== undefined) embedFiles(build, embed, options);
      return setup(watchingFolders(build, folders));
    },
  };
}
