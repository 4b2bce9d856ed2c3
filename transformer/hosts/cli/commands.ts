import type { Command } from "commander";
import { build } from "./commands/build.js";
import { check } from "./commands/check.js";
import { dev } from "./commands/dev.js";
import { explain } from "./commands/explain.js";
import { graph } from "./commands/graph.js";
import { init } from "./commands/init.js";
import { match } from "./commands/match.js";
import { report } from "./commands/report.js";

/** In the order of `weftly --help`. */
export const commands: readonly (() => Command)[] = [init, dev, build, check, explain, match, report, graph];
