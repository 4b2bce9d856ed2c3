import fs from "node:fs";
import path from "node:path";
import { Command } from "commander";
import { SetupError } from "../../setup-error.js";
import { findConfig, readConfig, withReferences } from "../../tsconfig.js";
import { addExample, installPackages, packageManagerOf } from "../init/example.js";
import { JsonFile } from "../init/json-file.js";
import { remainingSteps } from "../init/remaining-steps.js";
import { addPlugins, starterConfig } from "../init/set-up-config.js";
import { setUpJest } from "../init/set-up-jest.js";
import { patchCompiler, setUpNest, usesNestCli } from "../init/set-up-nest.js";
import { setUpNewProject } from "../init/set-up-new-project.js";
import { useWeftlyInScripts } from "../init/set-up-scripts.js";
import { sourcesIn } from "../init/sources.js";
import type { TextFile } from "../init/text-file.js";

interface Flags {
  project?: string;
  dryRun?: true;
  example?: true;
  install: boolean;
}

function save(files: readonly TextFile[], dryRun: boolean): void {
  const changed = files.filter(({ changes }) => changes.length > 0);
  for (const file of changed) {
    if (!dryRun) file.save();
    for (const change of file.changes) console.log(`${path.relative(process.cwd(), file.path)}: ${change}`);
  }
  if (changed.length === 0) console.log("Already set up: nothing changed.");
  else if (dryRun) console.log("This was a dry run: nothing was written.");
}

function run({ project, dryRun, example, install }: Flags): void {
  const main = new JsonFile(project === undefined ? path.resolve("tsconfig.json") : findConfig(project));
  const folder = path.dirname(main.path);
  const manifest = new JsonFile(path.join(folder, "package.json"));
  const root = main.exists ? readConfig(findConfig(main.path)) : undefined;
  const configs = root ? withReferences(root) : [];
  const sources = [...sourcesIn(folder), ...configs.flatMap(({ fileNames }) => fileNames)];
  const isNew = sources.length === 0 && !root?.projectReferences?.length;
  if (example && !isNew) {
    const has = sources[0] ? path.relative(process.cwd(), sources[0]) : "references";
    throw new SetupError(`The example is for a project with no sources, but this one has ${has}. Nothing was changed.`);
  }

  const configFiles = root ? configs.map(addPlugins) : [starterConfig(main)];
  if (isNew) setUpNewProject(manifest, configFiles[0]!, root);
  const exampleFiles = example ? addExample(manifest, configFiles[0]!) : [];
  const emits = !root || configs.some(({ options }) => !options.noEmit);
  const leftAlone = (manifest.exists || isNew) && emits ? useWeftlyInScripts(manifest, main.path) : [];
  const isNest = usesNestCli(manifest);
  const nestSteps = isNest ? setUpNest(manifest) : [];
  const jest = setUpJest(manifest);

  // Nothing is written until every file has been read without a problem.
  save([...configFiles, manifest, ...jest.files, ...exampleFiles], dryRun ?? false);
  const manager = packageManagerOf(folder);
  const steps = [...leftAlone, ...nestSteps, ...jest.steps, ...remainingSteps(manifest, configs, sources)];
  if (example && !dryRun && install) installPackages(folder);
  if (isNest && !dryRun) steps.push(...patchCompiler(folder, install));
  if (isNest && !sources.some((file) => fs.readFileSync(file, "utf8").includes("weftly/nest")))
    steps.push('Write an @Application() class in src/, and import WeftlyModule.forRoot(ThatClass) from "weftly/nest".');
  if (example && !install) steps.push(`Run "${manager} install".`);
  if (example) steps.push(`Start the example with "${manager} run dev", and test it with "${manager} run test".`);
  if (steps.length > 0)
    console.log(["", "Left for you to do:", ...[...new Set(steps)].map((step) => `- ${step}`)].join("\n"));
}

export function init(): Command {
  return new Command("init")
    .description("set up a new or an existing project: its tsconfig, its scripts and Jest")
    .option("-p, --project <path>", "a tsconfig or its folder (default: the current folder)")
    .option("--example", "in a project with no sources, also write a small service and install what it needs")
    .option("--no-install", "only list new packages in package.json")
    .option("--dry-run", "say what would change, and write nothing")
    .action(run);
}
