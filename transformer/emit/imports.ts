import type TS from "typescript";
import { boundNames, valueNamesIn } from "../syntax/value-names.js";
import { constStatement, verbatim, type Emitter } from "./emitter.js";
import { quote } from "../lower/module-scope.js";

/** Drops the imports that only erased decorators used. The compiler would keep them, and they can close import cycles. */
export function withoutIdleImports(
  { ts, factory, context }: Emitter,
  file: TS.SourceFile,
  erased: readonly TS.Decorator[],
  othersRemain: boolean,
): TS.Statement[] {
  const { emitDecoratorMetadata, verbatimModuleSyntax } = context.getCompilerOptions();
  // Metadata for the remaining decorators turns types into values.
  if (erased.length === 0 || (emitDecoratorMetadata && othersRemain)) return [...file.statements];
  const used = valueNamesIn(ts, file);
  const wereUsed = new Set(erased.flatMap((decorator) => [...valueNamesIn(ts, decorator)]));
  const mayBeMetadata = emitDecoratorMetadata && file.languageVariant === ts.LanguageVariant.Standard;
  return file.statements.map((statement) => {
    if (!ts.isImportDeclaration(statement) || !statement.importClause) return statement;
    if (verbatimModuleSyntax && (statement.moduleSpecifier as TS.StringLiteral).text !== "weftly") return statement;
    const names = boundNames(ts, statement.importClause);
    const isIdle = !names.some((name) => used.has(name)) && (mayBeMetadata || names.some((name) => wereUsed.has(name)));
    return isIdle ? factory.createNotEmittedStatement(statement) : statement;
  });
}

/** Adds the file's symbols before its code, and our imports after the user's, whose side effects must come first. */
export function withAdditions(
  emitter: Emitter,
  file: TS.SourceFile,
  statements: readonly TS.Statement[],
): TS.Statement[] {
  const { ts, factory, edits } = emitter;
  const isImport = (node: TS.Node): boolean => {
    const parsed = ts.getOriginalNode(node);
    if (ts.isExportDeclaration(parsed)) return !!parsed.moduleSpecifier;
    return ts.isImportDeclaration(parsed) || ts.isImportEqualsDeclaration(parsed);
  };
  const isHead = (node: TS.Statement): boolean =>
    isImport(node) || (ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression));
  const firstCode = statements.findIndex((node) => !isHead(node));
  const head = firstCode < 0 ? statements.length : firstCode;
  const afterImports = Math.max(head, statements.findLastIndex(isImport) + 1);
  const imports = edits.imports.map(([specifier, alias]) => {
    const clause = factory.createImportClause(
      undefined,
      undefined,
      factory.createNamespaceImport(factory.createIdentifier(alias)),
    );
    return factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(specifier));
  });
  // The file may have a `Symbol` of its own.
  const global = /\bSymbol\b(?!\.)/.test(file.text) ? "globalThis.Symbol" : "Symbol";
  const symbols = edits.symbols.map(([symbol, name]) =>
    constStatement(emitter, name, verbatim(emitter, `${global}.for(${quote(symbol)})`)),
  );
  const middle = statements.slice(head, afterImports);
  // A class that stands between two imports needs the runtime as soon as it is declared.
  const early = imports.filter((_, index) => middle.length === 0 || edits.imports[index]![0] === "weftly/internal");
  return [
    ...statements.slice(0, head),
    ...early,
    ...symbols,
    ...middle,
    ...imports.filter((each) => !early.includes(each)),
    ...statements.slice(afterImports),
  ];
}
