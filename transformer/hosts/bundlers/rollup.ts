import type { Plugin } from "rollup";
import { createRollupPlugin } from "unplugin";
import type { WeftlyPluginOptions } from "./options.js";
import { sharedHooks, watchEverything, workspaceFor } from "./plugin.js";

export type { WeftlyPluginOptions };

/** An import that the build has made idle, as that of an erased decorator, is not the user's to remove. */
const onLog: Plugin["onLog"] = (_level, { code, exporter }) =>
  code !== "UNUSED_EXTERNAL_IMPORT" || exporter !== "weftly";

/** The Rollup plugin. It compiles the project's TypeScript, so it takes the place of a TypeScript plugin. */
export default function weftly(options?: WeftlyPluginOptions): Plugin {
  const hooks = sharedHooks(workspaceFor({ consumer: "bundler" }, options), { watch: watchEverything });
  return createRollupPlugin(() => ({ ...hooks, rollup: { onLog } }))(undefined) as Plugin;
}
