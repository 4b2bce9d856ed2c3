// One compilation of a project, and the means to tell whether the disk has moved on since.
import fs from "node:fs";
import type TS from "typescript";
import { compileForBuild, type Outcome } from "../compile-program.js";
import { formatDiagnostics, isUnresolvedName, toDiagnostic } from "../diagnostics.js";
import { onlyJavaScript } from "../internals.js";
import type { PluginEntry } from "../plugin-entry.js";
import { plainProgramOf } from "../project.js";
import type { Config } from "../tsconfig.js";

export interface Snapshot {
  readonly config: Config;
  readonly program: TS.Program;
  readonly compilation: Outcome;
  /** As tsc prints them; "" for none. */
  readonly errors: string;
  readonly warnings: string;
  /** Every file that was read, with its state at that time. */
  readonly stamps: ReadonlyMap<string, string>;
}

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface Output {
  readonly code: string;
  readonly map: SourceMap;
}

function stampOf(file: string): string {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats ? `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}` : "absent";
}

export function hasSameOptions(one: Config, other: Config): boolean {
  return JSON.stringify(one.options) === JSON.stringify(other.options);
}

export function isCurrent(snapshot: Snapshot, config: Config): boolean {
  return (
    hasSameOptions(snapshot.config, config) &&
    snapshot.config.fileNames.join("\n") === config.fileNames.join("\n") &&
    [...snapshot.stamps].every(([file, stamp]) => stampOf(file) === stamp)
  );
}

/** Unchanged files are not parsed again. Nothing else is taken from `previous`, and nothing keeps it alive. */
function hostFor(config: Config, stamps: Map<string, string>, previous: Snapshot | undefined): TS.CompilerHost {
  const host = config.ts.createCompilerHost(config.options);
  const { getSourceFile, readFile } = host;
  const parsed = new Map<string, TS.SourceFile>();
  for (const file of previous && hasSameOptions(previous.config, config) ? previous.program.getSourceFiles() : []) {
    const stamp = stampOf(file.fileName);
    // A second copy of a package is represented by a stand-in for the first, which only its own program can use.
    if (stamp !== previous?.stamps.get(file.fileName) || "redirectInfo" in file) continue;
    parsed.set(file.fileName, file);
  }
  return Object.assign(host, reusing(parsed, stamps, getSourceFile, readFile));
}

// Apart from `hostFor`, so that these closures cannot hold on to the previous snapshot.
function reusing(
  parsed: Map<string, TS.SourceFile>,
  stamps: Map<string, string>,
  getSourceFile: TS.CompilerHost["getSourceFile"],
  readFile: TS.CompilerHost["readFile"],
): Pick<TS.CompilerHost, "getSourceFile" | "readFile"> {
  return {
    readFile: (file) => {
      stamps.set(file, stampOf(file));
      return readFile(file);
    },
    getSourceFile: (file, language, ...rest) => {
      const known = parsed.get(file);
      const format = typeof language === "object" ? language.impliedNodeFormat : undefined;
      if (!known || known.impliedNodeFormat !== format) return getSourceFile(file, language, ...rest);
      stamps.set(file, stampOf(file));
      return known;
    },
  };
}

/** Types are not checked here, but an import that does not resolve is the likely cause of our errors in its file. */
function withCauses(program: TS.Program, errors: readonly TS.Diagnostic[]): TS.Diagnostic[] {
  const files = program.getSourceFiles().filter((source) => errors.some(({ file }) => file === source));
  const options = program.getCompilerOptions();
  options.noCheck = false;
  try {
    return [...files.flatMap((file) => program.getSemanticDiagnostics(file)).filter(isUnresolvedName), ...errors];
  } finally {
    options.noCheck = true;
  }
}

export function takeSnapshot(config: Config, entry: PluginEntry, previous: Snapshot | undefined): Snapshot {
  const { ts } = config;
  const stamps = new Map<string, string>();
  const program = plainProgramOf(config, hostFor(config, stamps, previous));
  const compilation = compileForBuild(ts, program, entry);
  const extended = (config.options.configFile as TS.TsConfigSourceFile).extendedSourceFiles ?? [];
  for (const file of [config.path, ...extended, ...compilation.inputs]) stamps.set(file, stampOf(file));

  const found = (severity: string): TS.Diagnostic[] =>
    compilation.findings
      .filter((finding) => finding.severity === severity)
      .map((finding) => toDiagnostic(ts, program, compilation.folder, finding, "inline"));
  const print = (diagnostics: readonly TS.Diagnostic[]): string =>
    formatDiagnostics(ts, ts.sortAndDeduplicateDiagnostics(diagnostics)).trimEnd();
  // The compiler emits something for a file that it could not parse, and what we find in it is noise.
  const syntaxErrors = program
    .getSourceFiles()
    .flatMap((file) => (file.isDeclarationFile ? [] : program.getSyntacticDiagnostics(file)));
  const errors = print([
    ...config.errors,
    ...(syntaxErrors.length > 0 ? syntaxErrors : withCauses(program, found("error"))),
  ]);
  return { config, program, compilation, stamps, errors, warnings: print(found("warning")) };
}

export function emitFile({ program, compilation }: Snapshot, file: TS.SourceFile): Output {
  const written = { code: "", map: "{}" };
  const write = (name: string, text: string): void => {
    if (!/\.d\.[cm]?ts$/.test(name)) written[name.endsWith(".map") ? "map" : "code"] = text;
  };
  program.emit(file, write, undefined, onlyJavaScript, compilation.transformers);
  const { version = 3, names = [], mappings = "" } = JSON.parse(written.map) as Partial<SourceMap>;
  return {
    code: written.code.replace(/\/\/# sourceMappingURL=.*$/, ""),
    map: { version, sources: [file.fileName], sourcesContent: [file.text], names, mappings },
  };
}
