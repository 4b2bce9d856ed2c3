import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { compilerFor, hasNativeTypeScript } from "./compiler.js";
import { formatDiagnostics } from "./diagnostics.js";
import { SetupError } from "./setup-error.js";

/** A tsconfig, read by the compiler that will build it. */
export interface Config extends TS.ParsedCommandLine {
  readonly ts: typeof TS;
  /** Absolute, with forward slashes, like the compiler's own file names. */
  readonly path: string;
  readonly folder: string;
}

export function compilerPath(file: string): string {
  return path.resolve(file).replaceAll(path.sep, "/");
}

export function nearestConfig(folder: string): string | undefined {
  const file = path.join(folder, "tsconfig.json");
  if (fs.existsSync(file)) return compilerPath(file);
  return path.dirname(folder) === folder ? undefined : nearestConfig(path.dirname(folder));
}

export function noConfigError(file: string): SetupError {
  return new SetupError(`Weftly found no tsconfig.json above ${file}. Run "weftly init" in the project's folder.`);
}

/** The tsconfig that `location` (a file or a folder) names, or else the nearest one above the current folder. */
export function findConfig(location?: string): string {
  if (location === undefined) {
    const nearest = nearestConfig(process.cwd());
    if (nearest) return nearest;
    throw new SetupError(`There is no tsconfig.json in ${process.cwd()} or above. Run "weftly init" to make one.`);
  }
  const isFolder = fs.statSync(location, { throwIfNoEntry: false })?.isDirectory();
  const file = isFolder ? path.join(location, "tsconfig.json") : location;
  if (!fs.existsSync(file)) throw new SetupError(`There is no ${path.resolve(file)}.`);
  return compilerPath(fs.realpathSync(file));
}

const unknownOption = new Set([5023, 5025]);

/** A project on a newer TypeScript may use options that our compiler never heard of. Its own tsc judges those. */
export function withoutNewerOptions(errors: readonly TS.Diagnostic[], folder: string): TS.Diagnostic[] {
  return errors.filter(({ code }) => !unknownOption.has(code) || !hasNativeTypeScript(folder));
}

/** `errors` holds what is wrong with the file, its syntax included. */
export function readConfig(
  configPath: string,
  overrides: TS.CompilerOptions = {},
  ts: typeof TS = compilerFor(path.dirname(configPath)),
): Config {
  const folder = path.posix.dirname(configPath);
  const onUnRecoverableConfigFileDiagnostic = (error: TS.Diagnostic): never => {
    throw new SetupError(formatDiagnostics(ts, [error]).trimEnd());
  };
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic };
  const parsed = ts.getParsedCommandLineOfConfigFile(configPath, overrides, host) as TS.ParsedCommandLine;
  const errors = withoutNewerOptions(ts.getConfigFileParsingDiagnostics(parsed), folder);
  return { ...parsed, errors, ts, path: configPath, folder };
}

/** This project and all that it references, each once and after those it depends on. Bare lists are left out. */
export function withReferences(config: Config, seen = new Set([config.path])): Config[] {
  const referenced = (config.projectReferences ?? []).flatMap((reference) => {
    const file = config.ts.resolveProjectReferencePath(reference);
    if (seen.has(file)) return [];
    seen.add(file);
    return withReferences(readConfig(file, {}, config.ts), seen);
  });
  const isBareList = config.fileNames.length === 0 && config.projectReferences?.length;
  return isBareList ? referenced : [...referenced, config];
}
