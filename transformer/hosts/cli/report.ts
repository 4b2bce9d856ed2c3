import type TS from "typescript";
import { formatDiagnostics, isPretty } from "../diagnostics.js";

/** What tsc reports before it emits: like tsc, it stops at the first stage that fails, since the next would be noise. */
export function errorsOf(program: TS.BuilderProgram | TS.Program): TS.Diagnostic[] {
  const stages = [
    () => program.getSyntacticDiagnostics(),
    () => [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()],
    () => program.getSemanticDiagnostics(),
  ];
  const errors = stages.reduce<readonly TS.Diagnostic[]>((found, stage) => (found.length > 0 ? found : stage()), []);
  return [...program.getConfigFileParsingDiagnostics(), ...errors];
}

/** Prints errors as tsc does, and makes the command fail if there are any. */
export function report(ts: typeof TS, errors: readonly TS.Diagnostic[], options: TS.CompilerOptions): void {
  if (errors.length === 0) return;
  process.stdout.write(formatDiagnostics(ts, ts.sortAndDeduplicateDiagnostics(errors), isPretty(options)));
  process.exitCode = 1;
}
