import type TS from "typescript";
import type { FileModel, Loading } from "../model/model.js";
import { boundNames, valueNamesIn } from "../syntax/value-names.js";
import { identityOf, placeOf } from "./identity.js";
import { hasModifier, symbolAt, type Scanner } from "./scanner.js";

/** The specifiers of the modules that a file loads when it runs, of those that are `wanted`. */
function loadedSpecifiers(
  { ts, program }: Scanner,
  file: TS.SourceFile,
  wanted: (specifier: TS.Expression) => unknown,
): TS.Expression[] {
  const keepsAll = program.getCompilerOptions().verbatimModuleSyntax;
  let used: Set<string> | undefined;
  const loads = (statement: TS.ImportDeclaration | TS.ExportDeclaration): boolean => {
    const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
    const isTypeOnly = ts.isExportDeclaration(statement)
      ? statement.isTypeOnly
      : clause && ts.isTypeOnlyImportDeclaration(clause);
    if (isTypeOnly || !wanted(statement.moduleSpecifier!)) return false;
    return !clause || keepsAll || boundNames(ts, clause).some((name) => (used ??= valueNamesIn(ts, file)).has(name));
  };
  return file.statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    return statement.moduleSpecifier && loads(statement) ? statement.moduleSpecifier : [];
  });
}

function projectFileOf(scanner: Scanner, specifier: TS.Expression): string | undefined {
  const module = symbolAt(scanner, specifier)?.declarations?.[0];
  const target = module && scanner.ts.isSourceFile(module) ? identityOf(scanner, module) : undefined;
  return target?.origin === "project" ? target.path : undefined;
}

/** The project's files that a file loads when it runs. */
export function importsOf(scanner: Scanner, file: TS.SourceFile): FileModel["imports"] {
  const pathOf = (specifier: TS.Expression): string | undefined => projectFileOf(scanner, specifier);
  return loadedSpecifiers(scanner, file, pathOf).map((each) => ({ file: pathOf(each)!, at: placeOf(scanner, each) }));
}

/** What else happens when a file loads. `decorations` are its decorators that the build erases. */
export function loadingOf(scanner: Scanner, file: TS.SourceFile, { decorations }: FileModel): Loading {
  const { ts } = scanner;
  const erased = new Set(decorations.map(({ use: { at } }) => at.start + at.length));
  const runs = (node: TS.Node): boolean => {
    if (ts.isDecorator(node)) return !erased.has(node.end);
    if (ts.isExpressionStatement(node) || ts.isCallLikeExpression(node) || ts.isAwaitExpression(node)) return true;
    if (ts.isThrowStatement(node) || ts.isImportEqualsDeclaration(node)) return true;
    // A function's body, and the initialiser of an object's field, run later.
    const isField = ts.isPropertyDeclaration(node) && !hasModifier(scanner, node, ts.SyntaxKind.StaticKeyword);
    const later = isField ? node.initializer : ts.isFunctionLike(node) && (node as TS.FunctionLikeDeclaration).body;
    return !!ts.forEachChild(node, (child) => child !== later && runs(child));
  };
  const foreign = loadedSpecifiers(scanner, file, (specifier) => !projectFileOf(scanner, specifier));
  return { modules: foreign.filter(ts.isStringLiteral).map(({ text }) => text), runsCode: runs(file) };
}
