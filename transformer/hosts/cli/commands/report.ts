import fs from "node:fs";
import path from "node:path";
import { Option, type Command } from "commander";
import { overviewOf } from "../../../inspect/overview.js";
import { changesBetween, reportOf, reportText } from "../../../inspect/report.js";
import { SetupError } from "../../setup-error.js";
import { findConfig } from "../../tsconfig.js";
import { EXIT, inspectProjects, print, Tool, writeFile, type ToolFlags } from "../tool.js";

interface Flags extends ToolFlags {
  write?: string | true;
  check?: string | true;
}

const USUAL_FILE = "weftly-report.txt";

function fileOf(given: string | true, { project }: Flags): string {
  return given === true ? path.relative(".", path.join(findConfig(project), "..", USUAL_FILE)) : given;
}

function check(file: string, text: string, flags: Flags): void {
  if (!fs.existsSync(file)) throw new SetupError(`There is no ${file}. Make it with "weftly report --write".`);
  const changes = changesBetween(fs.readFileSync(file, "utf8"), text);
  const differences = [
    `The weave differs from ${file}.`,
    ...changes.flatMap(({ lines }) => ["", ...lines]),
    "",
    "If that is intended, run this again with --write in place of --check, and commit the file.",
  ];
  print(flags, { file, changes }, changes.length > 0 ? differences : [`The weave is as ${file} says.`]);
  if (changes.length > 0) process.exitCode = EXIT.no;
}

function run(flags: Flags): void {
  // A pointcut with an error advises nothing, which must never be recorded as the weave.
  const report = reportOf(inspectProjects(flags, { application: true, noErrors: true }).flatMap(overviewOf));
  const text = reportText(report);
  if (flags.check !== undefined) return check(fileOf(flags.check, flags), text, flags);
  if (flags.write === undefined) return print(flags, report, text.trimEnd().split("\n"));
  const file = fileOf(flags.write, flags);
  writeFile(file, text);
  print(flags, { file, ...report }, [`Wrote ${file}.`]);
}

export function report(): Command {
  return new Tool("report", "--check finds a change")
    .description("list every advised method with its chain, and the beans that nothing uses")
    .option("--write [file]", `save the report (default: ${USUAL_FILE}, beside the tsconfig)`)
    .addOption(new Option("--check [file]", "compare the weave with a saved report").conflicts("write"))
    .action(run);
}
