// `node --import weftly/register src/main.ts` runs a project from its sources.
import Module from "node:module";
import { registerWithBun } from "../bun/plugin.js";
import { loadAll, resolve } from "./hooks.js";
import { reportToNodeWatch } from "./node-watch.js";
import { hookRequire } from "./require-hook.js";

function registerWithNode(): void {
  process.setSourceMapsEnabled(true);
  reportToNodeWatch();
  // Node 22 and 24 have `registerHooks` too, but only their late releases can mix it with other tools' hooks.
  if (Number.parseInt(process.versions.node) >= 25) {
    (Module as unknown as { registerHooks(hooks: object): void }).registerHooks({ resolve, load: loadAll });
  } else {
    Module.register("./hooks.js", import.meta.url);
    hookRequire();
  }
}

// Bun claims a version of Node, but has none of its module hooks.
if (process.versions.bun) registerWithBun();
else registerWithNode();
