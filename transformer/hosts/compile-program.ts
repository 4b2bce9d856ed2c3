import path from "node:path";
import type TS from "typescript";
import { type Compilation, compile } from "../compile.js";
import type { Finding } from "../messages/finding.js";
import { hostMessages } from "../messages/hosts.js";
import { idleTransformers, placeInConfig, type PluginEntry, readOptions, transformerName } from "./plugin-entry.js";

let compiling = false;

/** The compile step may make a program of its own to read a package, which a patched compiler then offers to us. */
export function isCompiling(): boolean {
  return compiling;
}

/** The compile step, with the options of a plugin entry. What is wrong with those options is among the findings. */
export function compileProgram(
  ts: typeof TS,
  program: TS.Program,
  entry: PluginEntry,
  hostFindings: readonly Finding[] = [],
): Compilation {
  const compilerOptions = program.getCompilerOptions();
  const { options, findings } = readOptions(entry, compilerOptions);
  const idle = idleTransformers(ts, compilerOptions).map((finding): Finding =>
    options.strict ? { ...finding, severity: "error" } : finding,
  );
  compiling = true;
  try {
    const compilation = compile(ts, program, options);
    return { ...compilation, findings: [...findings, ...idle, ...hostFindings, ...compilation.findings] };
  } finally {
    compiling = false;
  }
}

/** What a build needs of a compilation. */
export type Outcome = Omit<Compilation, "model" | "plan">;

/** A fault of ours becomes an error, so that the compiler still reports its own and a watcher stays alive. */
export function compileForBuild(...args: Parameters<typeof compileProgram>): Outcome {
  try {
    return compileProgram(...args);
  } catch (error) {
    const options = args[1].getCompilerOptions();
    const stack = String((error as Error | undefined)?.stack ?? error);
    return {
      findings: [hostMessages.internalError({ at: placeInConfig(options, transformerName), stack })],
      folder: path.resolve(String(options.configFilePath ?? "tsconfig.json"), ".."),
      transformers: {},
      planHash: () => "",
      inputs: [],
    };
  }
}
