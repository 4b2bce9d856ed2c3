import type TS from "typescript";
import type { FileModel } from "../model/model.js";
import { boundNames, valueNamesIn } from "../syntax/value-names.js";
import { identityOf, placeOf } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";

/** The project's files that a file loads when it runs. */
export function importsOf(scanner: Scanner, file: TS.SourceFile): FileModel["imports"] {
  const { ts, program } = scanner;
  const keepsAll = program.getCompilerOptions().verbatimModuleSyntax;
  let used: Set<string> | undefined;
  const loads = (statement: TS.ImportDeclaration | TS.ExportDeclaration): boolean => {
    if (ts.isExportDeclaration(statement)) return !statement.isTypeOnly;
    const clause = statement.importClause;
    if (!clause) return true;
    if (ts.isTypeOnlyImportDeclaration(clause)) return false;
    return keepsAll || boundNames(ts, clause).some((name) => (used ??= valueNamesIn(ts, file)).has(name));
  };
  return file.statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    const module = statement.moduleSpecifier && symbolAt(scanner, statement.moduleSpecifier)?.declarations?.[0];
    const target = module && ts.isSourceFile(module) ? identityOf(scanner, module) : undefined;
    if (target?.origin !== "project" || !loads(statement)) return [];
    return [{ file: target.path, at: placeOf(scanner, statement.moduleSpecifier!) }];
  });
}
