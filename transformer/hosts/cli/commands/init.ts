import path from "node:path";
import { Command } from "commander";
import { findConfig, readConfig, withReferences } from "../../tsconfig.js";
import { JsonFile } from "../init/json-file.js";
import { remainingSteps } from "../init/remaining-steps.js";
import { addPlugins, starterConfig } from "../init/set-up-config.js";
import { useWeftlyInScripts } from "../init/set-up-scripts.js";

interface Flags {
  project?: string;
  dryRun?: true;
}

function run({ project, dryRun }: Flags): void {
  const main = new JsonFile(project === undefined ? path.resolve("tsconfig.json") : findConfig(project));
  const manifest = new JsonFile(path.join(path.dirname(main.path), "package.json"));
  const configs = main.exists ? withReferences(readConfig(findConfig(main.path))) : [];
  const configFiles = main.exists ? configs.map(addPlugins) : [starterConfig(main)];
  const emits = !main.exists || configs.some(({ options }) => !options.noEmit);
  const leftAlone = manifest.exists && emits ? useWeftlyInScripts(manifest, main.path) : [];

  // Nothing is written until every file has been read without a problem.
  const changed = [...configFiles, manifest].filter(({ changes }) => changes.length > 0);
  for (const file of changed) {
    if (!dryRun) file.save();
    for (const change of file.changes) console.log(`${path.relative(process.cwd(), file.path)}: ${change}`);
  }
  if (changed.length === 0) console.log("Already set up: nothing changed.");
  else if (dryRun) console.log("This was a dry run: nothing was written.");

  const steps = [...leftAlone, ...remainingSteps(manifest, configs)];
  if (steps.length > 0) console.log(["", "Left for you to do:", ...steps.map((step) => `- ${step}`)].join("\n"));
}

export function init(): Command {
  return new Command("init")
    .description("add Weftly to the tsconfig and the build scripts of an existing project")
    .option("-p, --project <path>", "a tsconfig or its folder (default: the current folder)")
    .option("--dry-run", "say what would change, and write nothing")
    .action(run);
}
