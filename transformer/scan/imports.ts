import type TS from "typescript";
import type { FileModel } from "../model/model.js";
import { identityOf, placeOf } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";

/** The names that a file uses as values. By name alone, so shadowing errs towards "used". */
export function valueNamesIn(ts: typeof TS, root: TS.Node, skip: (node: TS.Node) => boolean = () => false): Set<string> {
  const names = new Set<string>();
  const visit = (node: TS.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isInterfaceDeclaration(node) || skip(node)) return;
    if (ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword) return;
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    if (ts.isIdentifier(node)) names.add(node.text);
    else if (ts.isPropertyAccessExpression(node)) visit(node.expression);
    else ts.forEachChild(node, visit);
  };
  visit(root);
  return names;
}

/** The local names that an import binds, but for those marked `type`. */
export function boundNames(ts: typeof TS, clause: TS.ImportClause): string[] {
  const { name, namedBindings: bindings } = clause;
  const named = !bindings ? [] : ts.isNamespaceImport(bindings) ? [bindings] : bindings.elements.filter((e) => !e.isTypeOnly);
  return [...(name ? [name.text] : []), ...named.map((binding) => binding.name.text)];
}

/** The project's files that a file loads when it runs. */
export function importsOf(scanner: Scanner, file: TS.SourceFile): ReturnType<FileModel["imports"]> {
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
