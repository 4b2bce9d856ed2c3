import type { Command } from "commander";
import { build } from "./commands/build.js";
import { check } from "./commands/check.js";
import { init } from "./commands/init.js";

/** In the order of `weftly --help`. */
export const commands: readonly (() => Command)[] = [init, build, check];
