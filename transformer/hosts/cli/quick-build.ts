// A build for when another process checks the types, or nobody does. It starts from what the last one left in the
// cache, and emits only what an edit can have changed. It reports no errors: in any doubt, the full build is made.
import type TS from "typescript";
import { rebuildPart } from "../../rebuild.js";
import { buildAfter, tryBuild, type Outcome } from "../compile-program.js";
import { printWarnings } from "../diagnostics.js";
import { DiskCache } from "../file-compiler/disk-cache.js";
import { stampOf } from "../live/disk-state.js";
import { recordedProgramOf } from "../live/snapshot.js";
import { pluginEntryOf } from "../plugin-entry.js";
import type { Config } from "../tsconfig.js";
import { uncheckedEmitOf } from "../unchecked-emit.js";
import { editedPartOf, frameOf, hasOnlyEdits, type LastBuild, stillWritten, type Written } from "./last-build.js";
import { errorsOf } from "./report.js";

type Draft = readonly [file: string, text: string, hasByteOrderMark: boolean];

/** A build that is ready to be written. `state.written` lacks what `drafts` will add. */
interface Prepared {
  readonly program: TS.Program;
  readonly outcome: Outcome;
  /** By source. */
  readonly drafts: ReadonlyMap<string, readonly Draft[]>;
  readonly state: LastBuild;
}

const KEY = "build";

/** An incremental build keeps records of its own, and a patched compiler runs other transformers that may need types. */
export function canBuildQuickly({ ts, options }: Config): boolean {
  return !options.incremental && !options.composite && !options.outFile && !("originalCreateProgram" in ts);
}

/** The outputs of these sources, in memory, or `undefined` if there is an error. */
function draftsOf(
  ts: typeof TS,
  program: TS.Program,
  outcome: Outcome,
  sources: readonly TS.SourceFile[],
): Prepared["drafts"] | undefined {
  if (outcome.findings.some(({ severity }) => severity === "error")) return undefined;
  const emit = uncheckedEmitOf(ts, program);
  const drafts = new Map<string, Draft[]>();
  for (const source of sources) {
    const own: Draft[] = [];
    const write: TS.WriteFileCallback = (file, text, hasByteOrderMark) => void own.push([file, text, hasByteOrderMark]);
    if (emit(source, write, false, outcome.transformers).diagnostics.length > 0) return undefined;
    if (own.length > 0) drafts.set(source.fileName, own);
  }
  return drafts;
}

/** After no edit, or one inside a body. */
function preparePart(config: Config, last: LastBuild): Prepared | undefined {
  const { ts } = config;
  const part = editedPartOf(config, last);
  if (!part) return undefined;
  const { program, edited, ...disk } = part;
  if (edited.some((file) => program.getSyntacticDiagnostics(file).length > 0)) return undefined;
  const entry = pluginEntryOf(config.options);
  const next = tryBuild(ts, program, entry, (options) => rebuildPart(ts, program, options, last.memory));
  const drafts = next && draftsOf(ts, program, next.outcome, edited);
  // How a declaration names an inferred type can depend on any file of the program.
  const redeclares = ([file, text]: Draft): boolean => /\.d\.[cm]?ts$/.test(file) && ts.sys.readFile(file) !== text;
  if (!drafts || [...drafts.values()].flat().some(redeclares)) return undefined;
  return { program, outcome: next.outcome, drafts, state: { ...last, ...disk, memory: next.memory } };
}

function prepareWhole(config: Config, stored: LastBuild | undefined): Prepared | undefined {
  const { ts } = config;
  const { program, stamps, lookups } = recordedProgramOf(config);
  if (errorsOf(program).length > 0) return undefined;
  const last = stored && hasOnlyEdits(stored, { stamps, lookups }, program) ? stored : undefined;
  const entry = pluginEntryOf(config.options);
  const next = tryBuild(ts, program, entry, (options) => buildAfter(ts, program, options, last?.memory));
  if (!next) return undefined;
  const { outcome, memory } = next;
  const written = last ? stillWritten(ts, program, outcome, last) : new Map<string, Written>();
  const sources = program.getSourceFiles().filter((file) => !file.isDeclarationFile && !written.has(file.fileName));
  const drafts = draftsOf(ts, program, outcome, sources);
  const frame = frameOf(config, program);
  return drafts && { program, outcome, drafts, state: { stamps, lookups, frame, memory, written } };
}

/**
 * Builds, unless there is an error. Returns the step that writes the outputs and prints the warnings, so that a caller
 * can wait for the type check first. `config` must have `noCheck`.
 */
export function prepareQuickBuild(config: Config): (() => void) | undefined {
  const { ts, options } = config;
  if (config.errors.length > 0) return undefined;
  const cache = new DiskCache(config.folder, [KEY, ts.version, { ...options, configFile: undefined }]);
  const last = cache.read<LastBuild>(KEY);
  const prepared = (last && preparePart(config, last)) ?? prepareWhole(config, last);
  if (!prepared) return undefined;
  const { program, outcome, drafts, state } = prepared;
  return () => {
    printWarnings(ts, program, outcome);
    const written = new Map(state.written);
    for (const [name, files] of drafts) {
      for (const draft of files) ts.sys.writeFile(...draft);
      written.set(name, { plan: outcome.planHash(name), outputs: files.map(([file]) => [file, stampOf(file)]) });
    }
    cache.write(KEY, { ...state, written } satisfies LastBuild);
  };
}
