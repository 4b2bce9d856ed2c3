#!/usr/bin/env node
import Module from "node:module";
import { Command } from "commander";
import { SetupError } from "../setup-error.js";
import { version } from "../../own-package.js";
import { commands } from "./commands.js";
import { cacheCompilerCode } from "./compile-cache.js";

// This spares compiling TypeScript itself on each run. Of the commands, only `build` may write to the project's cache.
const { enableCompileCache } = Module as { enableCompileCache?(): void };
if (enableCompileCache) enableCompileCache();
else if (process.argv[2] === "build") cacheCompilerCode(process.cwd());

const weftly = new Command("weftly")
  .description("Sets up, builds, checks and explains TypeScript projects that use Weftly.")
  .version(version)
  .showHelpAfterError("Add --help to see the usage.");
for (const command of commands) weftly.addCommand(command().copyInheritedSettings(weftly));

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await weftly.parseAsync();
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
