// Loads a project and compiles it, for the commands that look at it and write nothing.
import type TS from "typescript";
import type { Compilation } from "../compile.js";
import { compileProgram } from "./compile-program.js";
import { pluginEntryOf } from "./plugin-entry.js";
import { type Config, findConfig, readConfig, withReferences } from "./tsconfig.js";

export interface Project {
  readonly ts: typeof TS;
  readonly config: Config;
  readonly program: TS.Program;
  readonly compilation: Compilation;
}

/** Like tsc, and unlike an editor, a build need not parse doc comments, which make up much of a declaration file. */
export function skippingDocComments<Host extends { jsDocParsingMode?: TS.JSDocParsingMode }>(
  ts: typeof TS,
  host: Host,
): Host {
  return Object.assign(host, { jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors });
}

export function programOf(config: Config, given?: TS.CompilerHost, oldProgram?: TS.Program): TS.Program {
  const { ts, fileNames: rootNames, options, projectReferences, errors: configFileParsingDiagnostics } = config;
  const host = skippingDocComments(ts, given ?? ts.createCompilerHost(options));
  return ts.createProgram({ rootNames, options, projectReferences, configFileParsingDiagnostics, host, oldProgram });
}

/** The same, from a compiler that ts-patch may have patched, but with only the other libraries' plugins applied. */
export function plainProgramOf(config: Config, host?: TS.CompilerHost, oldProgram?: TS.Program): TS.Program {
  const ours = pluginEntryOf(config.options);
  const plugins = (config.options.plugins as TS.PluginImport[] | undefined)?.filter((entry: object) => entry !== ours);
  // `configFile` is not enumerable, and diagnostics need it for their places.
  const options = { ...config.options, configFile: config.options.configFile, plugins };
  return programOf({ ...config, options }, host, oldProgram);
}

export function compileProject(config: Config): Project {
  const program = plainProgramOf(config);
  const compilation = compileProgram(config.ts, program, pluginEntryOf(config.options));
  return { ts: config.ts, config, program, compilation };
}

/**
 * Compiles the project at `location` (a tsconfig or its folder; by default the nearest), after those it references.
 * @throws SetupError when there is no tsconfig to read.
 */
export function loadProjects(location?: string): Project[] {
  return withReferences(readConfig(findConfig(location))).map(compileProject);
}
