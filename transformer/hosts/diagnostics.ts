// Findings in the compiler's own form, so that every host prints them as tsc does.
import path from "node:path";
import type TS from "typescript";
import type { Finding } from "../messages/finding.js";
import { type Place, placeText } from "../model/place.js";
import type { Outcome } from "../rebuild.js";

type Span = Pick<TS.Diagnostic, "file" | "start" | "length">;

/** Whether tsc would print with colours and source lines. */
export function isPretty(options: TS.CompilerOptions): boolean {
  return Boolean(options.pretty ?? (process.stdout.isTTY && !process.env.NO_COLOR));
}

function spanOf(ts: typeof TS, program: TS.Program, folder: string, at: Place): Span {
  const fileName = path.resolve(folder, at.file).replaceAll(path.sep, "/");
  const source = program.getSourceFile(fileName);
  if (source) return { file: source, start: at.start, length: at.length };
  // A bean file or the tsconfig. Printing needs only its name and text, so it is not parsed.
  const text = ts.sys.readFile(fileName) ?? "";
  const file = Object.assign(ts.createSourceFile(fileName, "", ts.ScriptTarget.Latest), { text, path: fileName });
  const start = Math.min((file.getLineStarts()[at.line - 1] ?? 0) + at.column - 1, text.length);
  return { file, start, length: Math.min(at.length, text.length - start) };
}

/**
 * The compiler's plain format drops related places, which often hold the fix.
 * Unless `related` is "apart" (for editors and `--pretty`), they become lines of the message.
 */
export function toDiagnostic(
  ts: typeof TS,
  program: TS.Program,
  folder: string,
  finding: Finding,
  related: "apart" | "inline",
): TS.Diagnostic {
  const { code } = finding;
  const category = finding.severity === "error" ? ts.DiagnosticCategory.Error : ts.DiagnosticCategory.Warning;
  const diagnostic = { ...spanOf(ts, program, folder, finding.at), code, category, source: "weftly" };
  // A hint that has a place of its own is printed there, and only there.
  const isPlaced = (line: string): boolean => finding.related.some(({ message }) => message === line.trim());
  const message = finding.message
    .split("\n")
    .filter((line, index) => index === 0 || !isPlaced(line))
    .join("\n");
  if (related === "inline") {
    const lines = finding.related.map(({ at, message }) => `${placeText(at)}: ${message}`);
    return { ...diagnostic, messageText: [message, ...lines].join("\n  ") };
  }
  const relatedInformation = finding.related.map(({ at, message }) => ({
    ...spanOf(ts, program, folder, at),
    code,
    category: ts.DiagnosticCategory.Message,
    messageText: message,
  }));
  return { ...diagnostic, messageText: message, ...(relatedInformation.length > 0 && { relatedInformation }) };
}

/** A build's errors, or its warnings. */
export function diagnosticsOf(
  ts: typeof TS,
  program: TS.Program,
  { findings, folder }: Outcome,
  severity: Finding["severity"],
  pretty = false,
): TS.Diagnostic[] {
  return findings
    .filter((finding) => finding.severity === severity)
    .map((finding) => toDiagnostic(ts, program, folder, finding, pretty ? "apart" : "inline"));
}

export function printWarnings(ts: typeof TS, program: TS.Program, outcome: Outcome): void {
  const pretty = isPretty(program.getCompilerOptions());
  const warnings = diagnosticsOf(ts, program, outcome, "warning", pretty);
  if (warnings.length > 0) ts.sys.write(formatDiagnostics(ts, warnings, pretty));
}

export function formatDiagnostics(ts: typeof TS, diagnostics: readonly TS.Diagnostic[], pretty = false): string {
  const host: TS.FormatDiagnosticsHost = {
    getCurrentDirectory: () => process.cwd(),
    getCanonicalFileName: (name) => (ts.sys.useCaseSensitiveFileNames ? name : name.toLowerCase()),
    getNewLine: () => ts.sys.newLine,
  };
  if (!pretty) return ts.formatDiagnostics(diagnostics, host);
  return diagnostics.map((one) => ts.formatDiagnosticsWithColorAndContext([one], host) + ts.sys.newLine).join("");
}

// "Cannot find name", "Cannot find module", "has no exported member", "has not been built" and their like.
const unresolvedName = new Set([2304, 2305, 2307, 2503, 2552, 2614, 2694, 2724, 2792, 2834, 2835, 6305]);

/** A name that does not resolve is `any` to us, so what we say of its file would only bury the compiler's error. */
export function isUnresolvedName({ code }: TS.Diagnostic): boolean {
  return unresolvedName.has(code);
}
