import path from "node:path";
import type TS from "typescript";
import { underStrict } from "../check/severity.js";
import { type Compilation, compile, type WeftlyOptions } from "../compile.js";
import type { Finding } from "../messages/finding.js";
import { hostMessages } from "../messages/hosts.js";
import { type Memory, type Outcome, rebuild, type Rebuilt, remember } from "../rebuild.js";
import { idleTransformers, placeInConfig, type PluginEntry, readOptions, transformerName } from "./plugin-entry.js";
import { unresolvedWeftly } from "./unresolved-weftly.js";

export type { Outcome };

let compiling = false;

/** The compile step may make a program of its own to read a package, which a patched compiler then offers to us. */
export function isCompiling(): boolean {
  return compiling;
}

function whileCompiling<Result>(step: () => Result): Result {
  compiling = true;
  try {
    return step();
  } finally {
    compiling = false;
  }
}

/** Runs `step` with the options of a plugin entry. What is wrong with those options is among the findings. */
function withEntry<Result extends Outcome>(
  ts: typeof TS,
  program: TS.Program,
  entry: PluginEntry,
  hostFindings: readonly Finding[],
  step: (options: WeftlyOptions) => Result,
): Result {
  const compilerOptions = program.getCompilerOptions();
  const { options, findings } = readOptions(entry, compilerOptions);
  const idle = idleTransformers(ts, compilerOptions).map((finding) => underStrict(finding, options.strict));
  const result = whileCompiling(() => step(options));
  return { ...result, findings: [...findings, ...idle, ...hostFindings, ...result.findings] };
}

function compileWhole(ts: typeof TS, program: TS.Program, options: WeftlyOptions): Compilation {
  const compilation = compile(ts, program, options);
  return { ...compilation, findings: [...unresolvedWeftly(ts, program, compilation.folder), ...compilation.findings] };
}

/** The compile step, for a host that needs the model and the plan. */
export function compileProgram(ts: typeof TS, program: TS.Program, entry: PluginEntry): Compilation {
  return withEntry(ts, program, entry, [], (options) => compileWhole(ts, program, options));
}

/** The last build of each of the projects that were built last, by tsconfig. */
const memories = new Map<unknown, Memory>();
const PROJECTS_REMEMBERED = 8;

/** Starts from the `last` build if that will do, and otherwise compiles the whole program. */
export function buildAfter(ts: typeof TS, program: TS.Program, options: WeftlyOptions, last?: Memory): Rebuilt {
  const rebuilt = last && rebuild(ts, program, options, last);
  if (rebuilt) return rebuilt;
  const outcome = compileWhole(ts, program, options);
  return { outcome, memory: remember(program, options, outcome) };
}

function compileOrRebuild(ts: typeof TS, program: TS.Program, options: WeftlyOptions): Outcome {
  const project = program.getCompilerOptions().configFilePath;
  const last = memories.get(project);
  memories.delete(project);
  const { outcome, memory } = buildAfter(ts, program, options, last);
  memories.set(project, memory);
  if (memories.size > PROJECTS_REMEMBERED) memories.delete(memories.keys().next().value);
  return outcome;
}

/** Runs `step` with the options of a plugin entry, for a host that keeps the memory of its builds itself. */
export function tryBuild(
  ts: typeof TS,
  program: TS.Program,
  entry: PluginEntry,
  step: (options: WeftlyOptions) => Rebuilt | undefined,
): Rebuilt | undefined {
  try {
    const next = whileCompiling(() => step(readOptions(entry, program.getCompilerOptions()).options));
    return next && { ...next, outcome: withEntry(ts, program, entry, [], () => next.outcome) };
  } catch {
    // If the fault is real, the full build meets it too, and reports it.
    return undefined;
  }
}

/** A fault of ours becomes an error, so that the compiler still reports its own and a watcher stays alive. */
export function compileForBuild(
  ts: typeof TS,
  program: TS.Program,
  entry: PluginEntry,
  hostFindings: readonly Finding[] = [],
): Outcome {
  try {
    return withEntry(ts, program, entry, hostFindings, (options) => compileOrRebuild(ts, program, options));
  } catch (error) {
    const options = program.getCompilerOptions();
    const stack = String((error as Error | undefined)?.stack ?? error);
    return {
      findings: [hostMessages.internalError({ at: placeInConfig(options, transformerName), stack })],
      folder: path.resolve(String(options.configFilePath ?? "tsconfig.json"), ".."),
      outputs: () => new Map(),
      transformers: {},
      plainTransformers: {},
      planHash: () => "",
      inputs: [],
    };
  }
}
