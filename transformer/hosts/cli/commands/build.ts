import path from "node:path";
import { Command } from "commander";
import type TS from "typescript";
import { hasNativeTypeScript } from "../../compiler.js";
import { SetupError } from "../../setup-error.js";
import { compilerPath, type Config, findConfig, readConfig, withReferences } from "../../tsconfig.js";
import { buildOnce, buildSolution, watchProject } from "../builders.js";
import { passesNativeCheck } from "../native-check.js";
import { noCheckOption, prettyOption, projectOption } from "../options.js";
import { canBuildQuickly, prepareQuickBuild } from "../quick-build.js";

interface Flags {
  project?: string;
  watch?: true;
  outDir?: string;
  noCheck?: true;
  pretty?: true;
}

/** TypeScript 7 checks beside the build. If it objects, Weftly's own compiler decides, and words the errors. */
async function buildBesideNativeCheck(config: Config, overrides: TS.CompilerOptions): Promise<void> {
  const passes = passesNativeCheck(config);
  const write = prepareQuickBuild(readConfig(config.path, { ...overrides, noCheck: true }, config.ts));
  if ((await passes) && write) write();
  else buildOnce(config);
}

function buildProject(config: Config, overrides: TS.CompilerOptions): void | Promise<void> {
  if (!canBuildQuickly(config)) return buildOnce(config);
  if (config.options.noCheck) return (prepareQuickBuild(config) ?? (() => buildOnce(config)))();
  return hasNativeTypeScript(config.folder) ? buildBesideNativeCheck(config, overrides) : buildOnce(config);
}

function run({ project, outDir, ...flags }: Flags): void | Promise<void> {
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
  if (flags.watch) return watchProject(config, overrides);
  return buildProject(readConfig(config.path, overrides, config.ts), overrides);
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
