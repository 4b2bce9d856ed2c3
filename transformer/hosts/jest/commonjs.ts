// What code needs in order to run under Jest's own `require`.
import path from "node:path";
import { pathToFileURL } from "node:url";
import type TS from "typescript";
import { compilerFor } from "../compiler.js";

const HOISTED = new Set(["mock", "unmock", "deepUnmock", "enableAutomock", "disableAutomock"]);
const GLOBALS = "@jest/globals";

/** How a file may write the `jest` object: as the global, or as it imports it. */
function spellingsOfJest(ts: typeof TS, file: TS.SourceFile): Set<string> {
  const imported = file.statements.filter(ts.isImportDeclaration).flatMap(({ moduleSpecifier, importClause }) => {
    const bindings = importClause?.namedBindings;
    if (!bindings || (moduleSpecifier as TS.StringLiteral).text !== GLOBALS) return [];
    if (ts.isNamespaceImport(bindings)) return `${bindings.name.text}.jest`;
    return bindings.elements.flatMap(({ name, propertyName }) => (propertyName?.text === "jest" ? name.text : []));
  });
  return new Set(["jest", ...imported]);
}

/** Moves `jest.mock(...)` and its like to the start of their block, so that they run before the imports. */
function hoistMocks(ts: typeof TS): TS.TransformerFactory<TS.SourceFile> {
  return (context) => (file) => {
    if (!file.text.includes("jest")) return file;
    const { factory } = context;
    const spellings = spellingsOfJest(ts, ts.getOriginalNode(file, ts.isSourceFile));
    const textOf = (node: TS.Node): string =>
      ts.isPropertyAccessExpression(node)
        ? `${textOf(node.expression)}.${node.name.text}`
        : ts.isIdentifier(node)
          ? node.text
          : "";
    const isMockCall = (node: TS.Node): boolean => {
      if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
      const { name, expression } = node.expression;
      return HOISTED.has(name.text) && (spellings.has(textOf(expression)) || isMockCall(expression));
    };
    const namesGlobals = (node: TS.Node): boolean =>
      ts.isStringLiteral(node) ? node.text === GLOBALS : !ts.isBlock(node) && !!ts.forEachChild(node, namesGlobals);
    const rank = (statement: TS.Statement): number => {
      if (ts.isVariableStatement(statement)) return namesGlobals(statement) ? 1 : 3;
      if (!ts.isExpressionStatement(statement)) return 3;
      return ts.isStringLiteral(statement.expression) ? 0 : isMockCall(statement.expression) ? 2 : 3;
    };
    const hoisted = (statements: TS.NodeArray<TS.Statement>): readonly TS.Statement[] =>
      statements.some((each) => rank(each) === 2) ? statements.toSorted((a, b) => rank(a) - rank(b)) : statements;
    const visit = (original: TS.Node): TS.Node => {
      const node = ts.visitEachChild(original, visit, context);
      return ts.isBlock(node) ? factory.updateBlock(node, hoisted(node.statements)) : node;
    };
    const visited = ts.visitEachChild(file, visit, context);
    return factory.updateSourceFile(visited, hoisted(visited.statements));
  };
}

/** `import.meta` is a syntax error in CommonJS, so it becomes an object with the same fields. */
function replaceImportMeta(ts: typeof TS): TS.TransformerFactory<TS.SourceFile> {
  return (context) => (file) => {
    if (!file.text.includes("import.meta")) return file;
    const filename = path.resolve(file.fileName);
    const meta = { url: pathToFileURL(filename).href, filename, dirname: path.dirname(filename) };
    const visit = (node: TS.Node): TS.Node =>
      ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
        ? context.factory.createIdentifier(`(${JSON.stringify(meta)})`)
        : ts.visitEachChild(node, visit, context);
    return ts.visitEachChild(file, visit, context);
  };
}

export function forJestRequire(ts: typeof TS): TS.TransformerFactory<TS.SourceFile>[] {
  return [hoistMocks(ts), replaceImportMeta(ts)];
}

/** Compiles a file that belongs to no project, such as plain JavaScript or a package, by itself. */
export function transpileAlone(
  file: string,
  text: string,
  format: "module" | "commonjs",
  projectFolder: string,
): string {
  const ts = compilerFor(projectFolder);
  const compilerOptions: TS.CompilerOptions = {
    module: format === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    jsx: ts.JsxEmit.ReactJSX,
    esModuleInterop: true,
    inlineSourceMap: true,
  };
  const transformers = { after: format === "module" ? [] : forJestRequire(ts) };
  // The compiler keeps a file whose name says that it is an ES module as one.
  const fileName = file.replace(/\.m([jt]s)$/, ".$1");
  return ts.transpileModule(text, { compilerOptions, transformers, fileName }).outputText;
}
