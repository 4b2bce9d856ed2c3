// A build for when another process checks the types, or nobody does. It starts from what the last one left in the
// cache, and emits only what an edit can have changed. It reports no errors: in any doubt, the full build is made.
import type TS from "typescript";
import type { Memory } from "../../rebuild.js";
import { compileForBuild, memoryOf, type Outcome, replaceMemory } from "../compile-program.js";
import { formatDiagnostics, isPretty, toDiagnostic } from "../diagnostics.js";
import { DiskCache } from "../file-compiler/disk-cache.js";
import { type DiskState, stampOf } from "../live/disk-state.js";
import { hasSameOutline } from "../live/outline.js";
import { recordedProgramOf } from "../live/snapshot.js";
import { pluginEntryOf } from "../plugin-entry.js";
import type { Config } from "../tsconfig.js";
import { errorsOf } from "./report.js";

/** What was written for one source: how it was woven, and each output with its stamp. */
interface Written {
  readonly plan: string;
  readonly outputs: readonly (readonly [file: string, stamp: string])[];
}

interface LastBuild extends DiskState {
  readonly memory: Memory;
  readonly written: ReadonlyMap<string, Written>;
}

type Draft = readonly [file: string, text: string, hasByteOrderMark: boolean];

const KEY = "build";

/** An incremental build keeps records of its own, and a patched compiler runs other transformers that may need types. */
export function canBuildQuickly({ ts, options }: Config): boolean {
  return !options.incremental && !options.composite && !options.outFile && !("originalCreateProgram" in ts);
}

/** Whether nothing differs from the last build but the text of sources, so that every import means what it did. */
function hasOnlyEdits(last: LastBuild, now: DiskState, program: TS.Program): boolean {
  const isSame = ([file, stamp]: [string, string]): boolean =>
    last.stamps.has(file) && (last.stamps.get(file) === stamp || program.getSourceFile(file) !== undefined);
  return (
    last.stamps.size === now.stamps.size &&
    [...now.stamps].every(isSame) &&
    [...now.lookups].every(([file, isThere]) => last.lookups.get(file) === isThere)
  );
}

/** The sources whose outputs on the disk are what emitting them would give. */
function stillWritten(ts: typeof TS, program: TS.Program, outcome: Outcome, last: LastBuild): Map<string, Written> {
  const { texts } = last.memory;
  const edited = program.getSourceFiles().filter(({ fileName, text }) => texts.get(fileName) !== text);
  const options = program.getCompilerOptions();
  if (!edited.every((file) => hasSameOutline(ts, texts.get(file.fileName) ?? "", file, options))) return new Map();
  const isCurrent = ([name, { plan, outputs }]: [string, Written]): boolean =>
    texts.get(name) === program.getSourceFile(name)?.text &&
    plan === outcome.planHash(name) &&
    outputs.every(([file, stamp]) => stampOf(file) === stamp);
  return new Map([...last.written].filter(isCurrent));
}

/** Each source's outputs, in memory, or `undefined` if emitting met an error. */
function draftsOf(
  program: TS.Program,
  outcome: Outcome,
  kept: ReadonlyMap<string, Written>,
): Map<string, Draft[]> | undefined {
  const drafts = new Map<string, Draft[]>();
  const write: TS.WriteFileCallback = (file, text, hasByteOrderMark, _onError, sources) => {
    const name = sources![0]!.fileName;
    drafts.set(name, [...(drafts.get(name) ?? []), [file, text, hasByteOrderMark]]);
  };
  const changed = program.getSourceFiles().filter((file) => !file.isDeclarationFile && !kept.has(file.fileName));
  const results = (kept.size === 0 ? [undefined] : changed).map((file) =>
    program.emit(file, write, undefined, false, outcome.transformers),
  );
  return results.every(({ diagnostics }) => diagnostics.length === 0) ? drafts : undefined;
}

/**
 * Builds, unless there is an error. Returns the step that writes the outputs and prints the warnings, so that a caller
 * can wait for the type check first. `config` must have `noCheck`.
 */
export function prepareQuickBuild(config: Config): (() => void) | undefined {
  const { ts, options } = config;
  const cache = new DiskCache(config.folder, [KEY, ts.version, { ...options, configFile: undefined }]);
  const { program, ...state } = recordedProgramOf(config);
  if (errorsOf(program).length > 0) return undefined;
  const stored = cache.read<LastBuild>(KEY);
  const last = stored && hasOnlyEdits(stored, state, program) ? stored : undefined;
  replaceMemory(config.path, last?.memory);
  const outcome = compileForBuild(ts, program, pluginEntryOf(options));
  const memory = memoryOf(config.path);
  if (!memory || outcome.findings.some(({ severity }) => severity === "error")) return undefined;
  const written = last ? stillWritten(ts, program, outcome, last) : new Map<string, Written>();
  const drafts = draftsOf(program, outcome, written);
  if (!drafts) return undefined;
  return () => {
    const pretty = isPretty(options);
    const warnings = outcome.findings.map((each) =>
      toDiagnostic(ts, program, outcome.folder, each, pretty ? "apart" : "inline"),
    );
    if (warnings.length > 0) ts.sys.write(formatDiagnostics(ts, warnings, pretty));
    for (const [name, files] of drafts) {
      for (const draft of files) ts.sys.writeFile(...draft);
      written.set(name, { plan: outcome.planHash(name), outputs: files.map(([file]) => [file, stampOf(file)]) });
    }
    cache.write(KEY, { ...state, memory, written } satisfies LastBuild);
  };
}
