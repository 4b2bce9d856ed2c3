// Decorators are known by the declarations that they resolve to. Without those, a build would find nothing to do.
import path from "node:path";
import type TS from "typescript";
import type { Finding } from "../messages/finding.js";
import { hostMessages } from "../messages/hosts.js";
import { placeIn } from "../scan/scanner.js";

function weftlyImportsOf(ts: typeof TS, file: TS.SourceFile): TS.StringLiteral[] {
  return file.statements.flatMap((statement) => {
    const imports =
      ts.isImportDeclaration(statement) && !file.isDeclarationFile && statement.importClause?.isTypeOnly === false;
    const passesOn = ts.isExportDeclaration(statement) && !statement.isTypeOnly;
    const specifier = imports || passesOn ? (statement as TS.ExportDeclaration).moduleSpecifier : undefined;
    return specifier && ts.isStringLiteral(specifier) && /^weftly($|\/)/.test(specifier.text) ? specifier : [];
  });
}

/** An error at the first import of Weftly that leads to none of its files. Unlike tsc's, it needs no type check. */
export function unresolvedWeftly(ts: typeof TS, program: TS.Program, folder: string): Finding[] {
  const checker = program.getTypeChecker();
  const specifier = program
    .getSourceFiles()
    .flatMap((file) => weftlyImportsOf(ts, file))
    .find((each) => !checker.getSymbolAtLocation(each)?.declarations?.some(ts.isSourceFile));
  if (!specifier) return [];
  const source = specifier.getSourceFile();
  const file = path.relative(folder, source.fileName).replaceAll(path.sep, "/");
  const at = placeIn(file, source, specifier.getStart(source), specifier.end);
  return [hostMessages.unresolvedWeftly({ at, specifier: specifier.text, isPlugAndPlay: "pnp" in process.versions })];
}
