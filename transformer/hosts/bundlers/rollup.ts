import type { Plugin } from "rollup";
import { createRollupPlugin } from "unplugin";
import type { WeftlyPluginOptions } from "./options.js";
import { sharedHooks, watchEverything, workspaceFor } from "./plugin.js";

export type { WeftlyPluginOptions };

/** The Rollup plugin. It compiles the project's TypeScript, so it takes the place of a TypeScript plugin. */
export default function weftly(options?: WeftlyPluginOptions): Plugin {
  const hooks = sharedHooks(workspaceFor("bundler", options), { watch: watchEverything });
  return createRollupPlugin(() => hooks)(undefined) as Plugin;
}
