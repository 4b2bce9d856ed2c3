// The compilation of the text that the editor holds, made again only when that, or a bean file, has changed.
import path from "node:path";
import type TS from "typescript";
import type { Compilation } from "../../compile.js";
import { inspect, type Inspection } from "../../inspect/inspection.js";
import type { Finding } from "../../messages/finding.js";
import { hostMessages } from "../../messages/hosts.js";
import { once } from "../../once.js";
import { compileProgram } from "../compile-program.js";
import { stampOf } from "../live/disk-state.js";
import { placeInConfig, pluginEntryOf, transformerName } from "../plugin-entry.js";

export interface Compiled {
  readonly ts: typeof TS;
  readonly program: TS.Program;
  readonly folder: string;
  readonly findings: readonly Finding[];
  /** Absent if compiling failed. */
  readonly compilation?: Compilation;
  readonly inspection: () => Inspection | undefined;
  /** A file's name as places have it. */
  readonly pathOf: (fileName: string) => string;
}

/**
 * The editor reads a referenced project's sources, but the build reads its declarations, which hold a library's
 * metadata. So such a project gets a program of its own, which shares every other file with the editor's.
 */
function asBuilt(ts: typeof TS, served: TS.Program, old: TS.Program | undefined): [TS.Program, read: string[]] {
  const projectReferences = served.getProjectReferences();
  if (!projectReferences?.length) return [served, []];
  const options = served.getCompilerOptions();
  const host = ts.createCompilerHost(options, true);
  const { getSourceFile, fileExists } = host;
  const servedFile = (name: string): TS.SourceFile | undefined => {
    const file = served.getSourceFile(name);
    return file?.fileName === name ? file : undefined;
  };
  const read: string[] = [];
  host.fileExists = (name) => !!servedFile(name) || fileExists(name);
  host.getDefaultLibLocation = () => path.dirname(ts.getDefaultLibFilePath(options));
  host.getSourceFile = (name, ...rest) => {
    const shared = servedFile(name);
    if (shared) return shared;
    read.push(name);
    const known = old?.getSourceFile(name);
    return known && known.text === ts.sys.readFile(name) ? known : getSourceFile(name, ...rest);
  };
  return [ts.createProgram({ rootNames: served.getRootFileNames(), options, projectReferences, host }), read];
}

/** For each referenced project, the declaration files that building it writes. */
function referencedDeclarations(ts: typeof TS, served: TS.Program): string[][] {
  return (served.getResolvedProjectReferences() ?? []).map((reference) => {
    const sources = reference?.commandLine.fileNames.filter((name) => !/\.d\.[cm]?ts$/.test(name)) ?? [];
    const outputs = sources.flatMap((name) => ts.getOutputFileNames(reference!.commandLine, name, false));
    return outputs.filter((name) => /\.d\.[cm]?ts$/.test(name));
  });
}

function compileServed(ts: typeof TS, served: TS.Program, old?: TS.Program): [Compiled, inputs: readonly string[]] {
  const options = served.getCompilerOptions();
  const folder = path.resolve(served.getCurrentDirectory(), String(options.configFilePath ?? "tsconfig.json"), "..");
  const pathOf = (fileName: string): string => path.relative(folder, fileName).replaceAll(path.sep, "/");
  const nothing = { ts, program: served, folder, pathOf, findings: [], inspection: () => undefined };
  try {
    const outputs = referencedDeclarations(ts, served);
    // Until a referenced project is built, every bean of it would seem to be missing.
    if (outputs.some((files) => files.length > 0 && !files.some(ts.sys.fileExists))) return [nothing, outputs.flat()];
    const [program, read] = asBuilt(ts, served, old);
    const compilation = compileProgram(ts, program, pluginEntryOf(options));
    // Whether other transformers run is a question about the compiler that builds, which this one is not.
    const findings = compilation.findings.filter(({ id }) => id !== hostMessages.transformerNotRun.entry.id);
    const inspection = once(() => inspect(compilation.model, compilation.graph, { withTests: true }));
    return [{ ...nothing, program, findings, compilation, inspection }, [...compilation.inputs, ...read]];
  } catch (error) {
    if (error instanceof ts.OperationCanceledException) throw error;
    const stack = String((error as Error | undefined)?.stack ?? error);
    const failure = hostMessages.internalError({ at: placeInConfig(options, transformerName), stack });
    return [{ ...nothing, findings: [failure] }, []];
  }
}

export function compilerFor(ts: typeof TS, service: TS.LanguageService, log: (line: string) => void): () => Compiled {
  let last: { served: TS.Program; compiled: Compiled; inputs: readonly string[]; stamp: string } | undefined;
  return () => {
    const served = service.getProgram();
    if (!served) throw new Error("the language service has no program");
    if (last?.served !== served || last.stamp !== last.inputs.map(stampOf).join()) {
      const began = performance.now();
      const [compiled, inputs] = compileServed(ts, served, last?.compiled.program);
      last = { served, compiled, inputs, stamp: inputs.map(stampOf).join() };
      log(`compiled in ${Math.round(performance.now() - began)} ms`);
    }
    return last.compiled;
  };
}
