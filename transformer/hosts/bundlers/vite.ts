import { createVitePlugin } from "unplugin";
import type { Plugin, ViteDevServer } from "vite";
import { watchedFiles, watchedFolders } from "../live/watched.js";
import type { Workspace } from "../live/workspace.js";
import { compilerPath } from "../tsconfig.js";
import type { WeftlyPluginOptions } from "./options.js";
import { sharedHooks, watchEverything, workspaceFor } from "./plugin.js";

export type { WeftlyPluginOptions };

/** A file whose output changed is announced as edited, so that the dev server reloads it and Vitest runs its tests. */
function announceStaleFiles(server: ViteDevServer, workspace: Workspace): void {
  server.watcher.on("all", (_event, changed) => {
    const file = compilerPath(changed);
    const wasRead = workspace.projects.some(({ snapshot }) => snapshot.stamps.has(file));
    if (!wasRead && !/\.[cm]?[jt]sx?$/.test(file)) return;
    try {
      for (const stale of workspace.refresh()) if (stale !== file) server.watcher.emit("change", stale);
    } catch (error) {
      // Such as a tsconfig that is gone for a moment. The next change tries again.
      server.config.logger.error(`[weftly] ${(error as Error).message}`);
    }
  });
}

/** The plugin for Vite and Vitest. */
export default function weftly(options?: WeftlyPluginOptions): Plugin {
  let server: ViteDevServer | undefined;
  const form = {
    consumer: "vite" as const,
    // The dev server and Vitest are where people debug and measure coverage.
    get plain() {
      return server !== undefined;
    },
  };
  const workspace = workspaceFor(form, options);
  const hooks = sharedHooks(workspace, {
    watch(context, snapshot, isFirst) {
      // The dev server would take `addWatchFile` for an import. It watches its own root already.
      if (!server) return watchEverything(context, snapshot, isFirst);
      if (!isFirst) return;
      const inside = `${server.config.root}/`;
      const all = [...watchedFiles(snapshot), ...watchedFolders(snapshot)];
      server.watcher.add(all.filter((file) => !compilerPath(file).startsWith(inside)));
    },
    failsEveryFile: () => server !== undefined,
  });
  const vite: Partial<Plugin> = {
    // Vite scans the sources for packages, so it would bundle `weftly` but not the entries that only output imports.
    config: () => ({ optimizeDeps: { exclude: ["weftly"] } }),
    configureServer(started) {
      server = started;
      announceStaleFiles(started, workspace);
    },
  };
  return createVitePlugin(() => ({ ...hooks, vite }))(undefined) as Plugin;
}
