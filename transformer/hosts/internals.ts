// Everything that Weftly uses of the compiler beyond its public API. The tests run each on every supported version.
import type TS from "typescript";

interface ProgramInternals {
  getProgramDiagnostics(file: TS.SourceFile): readonly TS.Diagnostic[];
  getBuildInfo?: () => object;
  getCommonSourceDirectory(): string;
}

interface SourceFileInternals {
  version?: string;
  scriptSnapshot?: unknown;
}

const internalsOf = (program: TS.Program): ProgramInternals => program as unknown as ProgramInternals;
const fileInternalsOf = (file: TS.SourceFile): SourceFileInternals => file as SourceFileInternals;

export function assertSupported(ts: typeof TS, program: TS.Program): void {
  if (typeof internalsOf(program).getProgramDiagnostics === "function") return;
  throw new Error(
    `Weftly cannot report its errors through TypeScript ${ts.version}, so a broken build would pass. ` +
      "Use TypeScript 5.9 or 6.0.",
  );
}

/** The folder whose layout the output repeats. */
export const commonSourceDirectoryOf = (program: TS.Program): string => internalsOf(program).getCommonSourceDirectory();

/** Whether a language service (an editor, ts-node, ts-jest, ts-loader) made this program. */
export function belongsToLanguageService(program: TS.Program): boolean {
  return program.getSourceFiles().some((file) => fileInternalsOf(file).scriptSnapshot !== undefined);
}

/** Whether a builder (`--incremental`, `--watch`, `-b`) will emit only the files whose versions changed. */
export function isVersioned(program: TS.Program): boolean {
  const versioned = program.getSourceFiles().some((file) => fileInternalsOf(file).version !== undefined);
  return versioned && !belongsToLanguageService(program);
}

/** Adds to the diagnostics that a builder asks for on every build. It caches the checker's, which would go stale. */
export function addUncachedDiagnostics(program: TS.Program, of: (file: TS.SourceFile) => TS.Diagnostic[]): void {
  const internals = internalsOf(program);
  const own = internals.getProgramDiagnostics;
  internals.getProgramDiagnostics = (file) => [...own(file), ...of(file)];
}

const stampMark = "+weftly:";

/** Makes a builder emit the file again when `stamp` changes. Watch mode reuses files, so an old stamp is replaced. */
export function stampVersion(file: TS.SourceFile, stamp: string): void {
  const internals = fileInternalsOf(file);
  const [own] = internals.version?.split(stampMark) ?? [];
  if (own !== undefined) internals.version = stamp ? own + stampMark + stamp : own;
}

/** Adds fields to the `.tsbuildinfo` file. The builder assigns `getBuildInfo` after plugins have run. */
export function extendBuildInfo(program: TS.Program, fields: object): void {
  let own: ProgramInternals["getBuildInfo"];
  Object.defineProperty(program, "getBuildInfo", {
    configurable: true,
    get: () => own && (() => ({ ...own?.(), ...fields })),
    set: (value: typeof own) => (own = value),
  });
}

/** The function that makes `--watch` look at its program again. `-b --watch` has none. */
export function rebuildTriggerOf(host: TS.CompilerHost | undefined): (() => void) | undefined {
  return (host as { onInvalidatedResolution?: () => void } | undefined)?.onInvalidatedResolution;
}

/** As `emitOnlyDtsFiles`, it spares the work of printing declarations. A compiler that ignores it reads `false`. */
export const onlyJavaScript = 0 as unknown as boolean;

interface FixRegistry {
  registerCodeFix?(fix: { errorCodes: readonly number[]; getCodeActions(): undefined }): void;
}

/** Editors ask for quick fixes only for the codes on tsserver's global list, which no plugin API reaches. */
export function announceFixes(ts: typeof TS, errorCodes: readonly number[]): void {
  (ts as { codefix?: FixRegistry }).codefix?.registerCodeFix?.({ errorCodes, getCodeActions: () => undefined });
}
