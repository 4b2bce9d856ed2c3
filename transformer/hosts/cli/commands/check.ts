import { Command } from "commander";
import { attach } from "../../attach.js";
import { pluginEntryOf } from "../../plugin-entry.js";
import { programOf } from "../../project.js";
import { findConfig, readConfig, withReferences } from "../../tsconfig.js";
import { noCheckOption, prettyOption, projectOption } from "../options.js";
import { errorsOf, report } from "../report.js";

interface Flags {
  project?: string;
  noCheck?: true;
  pretty?: true;
}

function run({ project, ...overrides }: Flags): void {
  for (const config of withReferences(readConfig(findConfig(project)))) {
    const { ts, options } = config;
    Object.assign(options, overrides, { noEmit: true });
    report(ts, errorsOf(attach(ts, programOf(config), { entry: pluginEntryOf(options) })), options);
  }
  if (!process.exitCode) console.log("No errors.");
}

export function check(): Command {
  return new Command("check")
    .description("report type errors and Weftly's errors, and write nothing")
    .addOption(projectOption())
    .addOption(noCheckOption())
    .addOption(prettyOption())
    .action(run);
}
