// Decorators are known by the declarations that they resolve to. Without those, a build would find nothing to do.
import path from "node:path";
import type TS from "typescript";
import { getOrAdd } from "../../runtime/core/maps.js";
import type { Finding } from "../messages/finding.js";
import { hostMessages } from "../messages/hosts.js";
import { placeIn } from "../scan/scanner.js";

function weftlyImportsOf(ts: typeof TS, file: TS.SourceFile): TS.StringLiteral[] {
  const specifiers: TS.StringLiteral[] = [];
  for (const statement of file.statements) {
    const imports =
      ts.isImportDeclaration(statement) && !file.isDeclarationFile && statement.importClause?.isTypeOnly === false;
    const passesOn = ts.isExportDeclaration(statement) && !statement.isTypeOnly;
    const specifier = imports || passesOn ? (statement as TS.ExportDeclaration).moduleSpecifier : undefined;
    if (specifier && ts.isStringLiteral(specifier) && /^weftly($|\/)/.test(specifier.text)) specifiers.push(specifier);
  }
  return specifiers;
}

/** An error at the first import of Weftly that leads to none of its files. Unlike tsc's, it needs no type check. */
export function unresolvedWeftly(ts: typeof TS, program: TS.Program, folder: string): Finding[] {
  const checker = program.getTypeChecker();
  // An import means the same in all files of one folder and format, and this runs after every edit.
  const distinct = new Map<string, TS.StringLiteral>();
  for (const file of program.getSourceFiles()) {
    for (const each of weftlyImportsOf(ts, file)) {
      const place = file.fileName.replace(/[^/]*(?=\.\w+$)/, "");
      getOrAdd(distinct, `${place} ${file.impliedNodeFormat} ${each.text}`, () => each);
    }
  }
  const specifier = [...distinct.values()].find(
    (each) => !checker.getSymbolAtLocation(each)?.declarations?.some(ts.isSourceFile),
  );
  if (!specifier) return [];
  const source = specifier.getSourceFile();
  const file = path.relative(folder, source.fileName).replaceAll(path.sep, "/");
  const at = placeIn(file, source, specifier.getStart(source), specifier.end);
  return [hostMessages.unresolvedWeftly({ at, specifier: specifier.text, isPlugAndPlay: "pnp" in process.versions })];
}
