// One compilation of a project, and the means to tell whether the disk has moved on since.
import path from "node:path";
import type TS from "typescript";
import { compileForBuild, type Outcome } from "../compile-program.js";
import { diagnosticsOf, formatDiagnostics, isUnresolvedName } from "../diagnostics.js";
import type { PluginEntry } from "../plugin-entry.js";
import { plainProgramOf } from "../project.js";
import type { Config } from "../tsconfig.js";
import { type Emit, uncheckedEmitOf } from "../unchecked-emit.js";
import { changedFiles, type DiskState, exists, hasSameLookups, isUnchanged, stampOf } from "./disk-state.js";

export interface Snapshot extends DiskState {
  readonly config: Config;
  readonly program: TS.Program;
  readonly compilation: Outcome;
  readonly emit: Emit;
  /** As tsc prints them; "" for none. */
  readonly errors: string;
  readonly warnings: string;
  /** Whether every import that the snapshot before it had still means the same file. */
  readonly resolvesAsBefore: boolean;
}

export function hasSameOptions(one: Config, other: Config): boolean {
  return JSON.stringify(one.options) === JSON.stringify(other.options);
}

export function isCurrent(snapshot: Snapshot, config: Config): boolean {
  return (
    hasSameOptions(snapshot.config, config) &&
    snapshot.config.fileNames.join("\n") === config.fileNames.join("\n") &&
    isUnchanged(snapshot)
  );
}

interface Recording {
  readonly stamps: Map<string, string>;
  readonly lookups: Map<string, boolean>;
}

/** The files of `previous` that need not be parsed again. */
function unchangedSources({ program }: Snapshot, changed: readonly string[]): Map<string, TS.SourceFile> {
  // A second copy of a package is represented by a stand-in for the first, which only its own program can use.
  const kept = program.getSourceFiles().filter((file) => !changed.includes(file.fileName) && !("redirectInfo" in file));
  return new Map(kept.map((file) => [file.fileName, file]));
}

/** A host that notes all that it learns from the disk. It must not hold on to the previous snapshot. */
function recordingHost(
  config: Config,
  { stamps, lookups }: Recording,
  parsed: Map<string, TS.SourceFile>,
): TS.CompilerHost {
  const host = config.ts.createCompilerHost(config.options);
  const { getSourceFile, readFile, fileExists, directoryExists } = host;
  const lookingUp =
    (ask: (file: string) => boolean) =>
    (file: string): boolean => {
      if (!lookups.has(file)) lookups.set(file, exists(file));
      return ask(file);
    };
  host.fileExists = lookingUp(fileExists);
  host.directoryExists = lookingUp(directoryExists!);
  host.readFile = (file) => {
    stamps.set(file, stampOf(file));
    return readFile(file);
  };
  host.getSourceFile = (file, language, ...rest) => {
    const known = parsed.get(file);
    const format = typeof language === "object" ? language.impliedNodeFormat : undefined;
    return known && known.impliedNodeFormat === format ? known : getSourceFile(file, language, ...rest);
  };
  return host;
}

function programFor(
  config: Config,
  previous: Snapshot | undefined,
): Recording & Pick<Snapshot, "program" | "resolvesAsBefore"> {
  const recording: Recording = { stamps: new Map(), lookups: new Map() };
  if (!previous || !hasSameOptions(previous.config, config)) {
    const program = plainProgramOf(config, recordingHost(config, recording, new Map()));
    return { ...recording, program, resolvesAsBefore: false };
  }
  const changed = changedFiles(previous);
  const parsed = unchangedSources(previous, changed);
  // The compiler trusts the old program's resolved imports, which hold while sources were only edited.
  const isEdit = (file: string): boolean => previous.program.getSourceFile(file) !== undefined && exists(file);
  const resolvesAlike = changed.every(isEdit) && hasSameLookups(previous);
  for (const [file, stamp] of previous.stamps) {
    if (parsed.has(file) || (resolvesAlike && !changed.includes(file))) recording.stamps.set(file, stamp);
  }
  if (resolvesAlike) for (const [file, wasThere] of previous.lookups) recording.lookups.set(file, wasThere);
  const host = recordingHost(config, recording, parsed);
  const program = plainProgramOf(config, host, resolvesAlike ? previous.program : undefined);
  return { ...recording, program, resolvesAsBefore: resolvesAlike };
}

/** Packages' names are part of the keys of types, so the manifests around the sources are read too. */
function manifestsAround(program: TS.Program): string[] {
  const folders = new Set<string>();
  for (const { fileName } of program.getSourceFiles().filter((file) => !file.isDeclarationFile)) {
    for (let folder = path.posix.dirname(fileName); !folders.has(folder); folder = path.posix.dirname(folder)) {
      folders.add(folder);
    }
  }
  return [...folders].map((folder) => path.posix.join(folder, "package.json"));
}

/** A project's program, with all that was learnt from the disk in making it. */
export function recordedProgramOf(config: Config, previous?: Snapshot): ReturnType<typeof programFor> {
  const recorded = programFor(config, previous);
  for (const file of manifestsAround(recorded.program)) {
    if (exists(file)) recorded.stamps.set(file, stampOf(file));
    else recorded.lookups.set(file, false);
  }
  return recorded;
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
  const { program, stamps, lookups, resolvesAsBefore } = recordedProgramOf(config, previous);
  const compilation = compileForBuild(ts, program, entry);
  const extended = (config.options.configFile as TS.TsConfigSourceFile).extendedSourceFiles ?? [];
  for (const file of [config.path, ...extended, ...compilation.inputs]) stamps.set(file, stampOf(file));

  const print = (diagnostics: readonly TS.Diagnostic[]): string =>
    formatDiagnostics(ts, ts.sortAndDeduplicateDiagnostics(diagnostics)).trimEnd();
  // The compiler emits something for a file that it could not parse, and what we find in it is noise.
  const syntaxErrors = program
    .getSourceFiles()
    .flatMap((file) => (file.isDeclarationFile ? [] : program.getSyntacticDiagnostics(file)));
  const errors = print([
    ...config.errors,
    ...(syntaxErrors.length > 0 ? syntaxErrors : withCauses(program, diagnosticsOf(ts, program, compilation, "error"))),
  ]);
  const [emit, warnings] = [uncheckedEmitOf(ts, program), print(diagnosticsOf(ts, program, compilation, "warning"))];
  return { config, program, compilation, emit, stamps, lookups, resolvesAsBefore, errors, warnings };
}
