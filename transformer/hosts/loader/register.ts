// `node --import weftly/register src/main.ts` runs a project from its sources.
import Module from "node:module";
import { loadAll, resolve } from "./hooks.js";
import { hookRequire } from "./require-hook.js";

process.setSourceMapsEnabled(true);

// Node 22 and 24 have `registerHooks` too, but only their late releases can mix it with other tools' hooks.
if (Number.parseInt(process.versions.node) >= 25) {
  (Module as unknown as { registerHooks(hooks: object): void }).registerHooks({ resolve, load: loadAll });
} else {
  Module.register("./hooks.js", import.meta.url);
  hookRequire();
}
