// Makes a program report Weftly's errors as its own and emit through Weftly's transformers, whoever drives it.
import type TS from "typescript";
import type { Finding } from "../messages/finding.js";
import { once } from "../once.js";
import { compileForBuild, type Outcome } from "./compile-program.js";
import { diagnosticsOf, isPretty, isUnresolvedName, printWarnings } from "./diagnostics.js";
import { addUncachedDiagnostics, assertSupported, extendBuildInfo, isVersioned, stampVersion } from "./internals.js";
import type { PluginEntry } from "./plugin-entry.js";
import { version } from "../own-package.js";
import { watchInputs } from "./watch-inputs.js";

export interface Attachment {
  readonly entry: PluginEntry;
  readonly host?: TS.CompilerHost;
  /** What the host itself found wrong. */
  readonly findings?: readonly Finding[];
  /** For a host that asks only about the files it loads: each file then answers with all the errors. */
  readonly errorsOnEveryFile?: boolean;
}

// A patched compiler attaches through the tsconfig, and then `weftly build` asks again.
const attached = new WeakSet<TS.Program>();

function ownFiles(program: TS.Program): TS.SourceFile[] {
  return program.getSourceFiles().filter((file) => !file.isDeclarationFile);
}

/** Prints the warnings and returns the errors: tsc fails on any diagnostic that it is given, whatever the category. */
function sortOut(ts: typeof TS, program: TS.Program, outcome: Outcome): TS.Diagnostic[] {
  printWarnings(ts, program, outcome);
  return diagnosticsOf(ts, program, outcome, "error", isPretty(program.getCompilerOptions()));
}

function reportErrors(program: TS.Program, found: () => TS.Diagnostic[], onEveryFile: boolean): void {
  const { getGlobalDiagnostics, getSemanticDiagnostics } = program;
  const isUnderstood = ({ file }: TS.Diagnostic): boolean =>
    !file || program.getSourceFile(file.fileName) !== file || !getSemanticDiagnostics(file).some(isUnresolvedName);
  const errors = once(() => found().filter(isUnderstood));
  if (program.getCompilerOptions().noCheck) {
    // A builder then asks for no file's diagnostics. Otherwise a global error would hide the type errors.
    program.getGlobalDiagnostics = (token) => [...errors(), ...getGlobalDiagnostics(token)];
    return;
  }
  // Nobody asks about a bean file or the tsconfig, so one source file answers for them.
  const [standIn] = ownFiles(program);
  const answersFor = ({ file }: TS.Diagnostic): TS.SourceFile | undefined =>
    (file && program.getSourceFile(file.fileName)) ?? standIn;
  const errorsOf = (file: TS.SourceFile | undefined): TS.Diagnostic[] =>
    !file || onEveryFile ? errors() : errors().filter((error) => answersFor(error) === file);
  program.getSemanticDiagnostics = (file, ...rest) => {
    const ours = errorsOf(file);
    return [...getSemanticDiagnostics(file, ...rest), ...ours];
  };
  addUncachedDiagnostics(program, errorsOf);
}

function emitThrough(program: TS.Program, compilation: () => Outcome): void {
  const { emit } = program;
  program.emit = (file, write, token, onlyDeclarations, others = {}, ...rest) => {
    const { before = [], after = [], afterDeclarations = [] } = compilation().transformers;
    // Ours come first: they look up the nodes that the parser made.
    const transformers = {
      before: [...before, ...(others.before ?? [])],
      after: [...after, ...(others.after ?? [])],
      afterDeclarations: [...afterDeclarations, ...(others.afterDeclarations ?? [])],
    };
    return emit(file, write, token, onlyDeclarations, transformers, ...rest);
  };
}

/** A file's output depends on other files (an aspect, a bean file), which a builder does not expect. */
function keepFresh(program: TS.Program, compilation: Outcome, host: TS.CompilerHost | undefined): void {
  const { inputs } = compilation;
  ownFiles(program).forEach((file, index) => {
    const plan = compilation.planHash(file.fileName);
    // Any stamp also makes `--watch` create a new program when it is woken, which a changed input needs.
    stampVersion(file, plan || (index === 0 && inputs.length > 0) ? `${version}:${plan}` : "");
  });
  // `-b` decides what is up to date before any plugin is loaded, and would not notice a changed input.
  extendBuildInfo(program, { weftly: version, ...(inputs.length > 0 && { checkPending: true }) });
  const { watch, configFilePath } = program.getCompilerOptions();
  if (watch && typeof configFilePath === "string") watchInputs(configFilePath, inputs, host);
}

export function attach(ts: typeof TS, program: TS.Program, attachment: Attachment): TS.Program {
  if (attached.has(program)) return program;
  assertSupported(ts, program);
  attached.add(program);
  const compilation = once(() => compileForBuild(ts, program, attachment.entry, attachment.findings));
  const errors = once(() => sortOut(ts, program, compilation()));
  reportErrors(program, errors, attachment.errorsOnEveryFile ?? false);
  emitThrough(program, compilation);
  if (isVersioned(program)) keepFresh(program, compilation(), attachment.host);
  return program;
}
