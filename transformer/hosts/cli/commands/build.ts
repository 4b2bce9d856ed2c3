import path from "node:path";
import { Command } from "commander";
import type TS from "typescript";
import { SetupError } from "../../setup-error.js";
import { compilerPath, findConfig, readConfig, withReferences } from "../../tsconfig.js";
import { buildOnce, buildSolution, watchProject } from "../builders.js";
import { noCheckOption, prettyOption, projectOption } from "../options.js";

interface Flags {
  project?: string;
  watch?: true;
  outDir?: string;
  noCheck?: true;
  pretty?: true;
}

function run({ project, outDir, ...flags }: Flags): void {
  const config = readConfig(findConfig(project));
  const name = path.relative(process.cwd(), config.path);
  if (config.projectReferences?.length) {
    if (outDir) throw new SetupError(`${name} has references, so each project's tsconfig must give its own outDir.`);
    if (withReferences(config).every(({ options }) => options.noEmit)) {
      throw new SetupError(`Every project of ${name} sets noEmit. Remove it, or run "weftly check" to write nothing.`);
    }
    return buildSolution(config, flags);
  }
  if (config.options.noEmit && !outDir && !config.options.outDir) {
    throw new SetupError(`${name} sets noEmit and no outDir. Give --outDir, or run "weftly check" to write nothing.`);
  }
  // A tsconfig says `noEmit` to keep plain tsc from writing untransformed code.
  const overrides: TS.CompilerOptions = { ...flags, noEmit: false, ...(outDir && { outDir: compilerPath(outDir) }) };
  if (flags.watch) watchProject(config, overrides);
  else buildOnce(readConfig(config.path, overrides, config.ts));
}

export function build(): Command {
  return new Command("build")
    .description("compile the project, and those it references, with no patched compiler")
    .addOption(projectOption())
    .option("-w, --watch", "build again whenever a source or a bean file changes")
    .option("--outDir <folder>", "write here instead of the tsconfig's outDir")
    .addOption(noCheckOption())
    .addOption(prettyOption())
    .action(run);
}
