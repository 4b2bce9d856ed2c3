// ESLint rules about which file may import which. docs/architecture.md states the same borders in words.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const repository = path.join(import.meta.dirname, "../..");
const nameOf = (file) => path.relative(repository, file).replaceAll("\\", "/");

/** A source file from the repository's root, or a package's name. */
const targetOf = (from, specifier) =>
  specifier.startsWith(".") ? path.posix.join(from, "..", specifier).replace(/\.js$/, ".ts") : specifier;

/** Calls `check` for each import, re-export and augmentation of another module. */
function onImports(context, check) {
  const from = nameOf(context.filename);
  const visit = (node, source, typeOnly) => {
    const message = typeof source?.value === "string" && check(from, targetOf(from, source.value), typeOnly);
    if (message) context.report({ node, message });
  };
  return {
    ImportDeclaration: (node) => visit(node, node.source, node.importKind === "type"),
    // Like a type, a module that is imported on demand is not loaded with the file.
    ImportExpression: (node) => visit(node, node.source, true),
    TSImportType: (node) => visit(node, node.source, true),
    TSModuleDeclaration: (node) => visit(node, node.id, true),
    "ExportNamedDeclaration, ExportAllDeclaration": (node) => visit(node, node.source, node.exportKind === "type"),
  };
}

/** Each border says that files which match `from` do not import what matches `to`, or with `types`, only its types. */
const borders = {
  meta: { schema: false },
  create: (context) =>
    onImports(context, (file, target, typeOnly) => {
      const isCrossed = ({ from, to, types }) =>
        new RegExp(`^${from}`).test(file) && new RegExp(`^${to}`).test(target) && !(types && typeOnly);
      return context.options.find(isCrossed)?.why;
    }),
};

const loaded = new Map();

/** The source files that running a file loads. */
function valueImportsOf(file) {
  const absolute = path.join(repository, file);
  const changed = fs.statSync(absolute, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (loaded.get(file)?.changed !== changed) {
    const { statements } = ts.createSourceFile(file, fs.readFileSync(absolute, "utf8"), ts.ScriptTarget.Latest);
    const targets = statements
      .filter(
        (node) => node.moduleSpecifier?.text.startsWith(".") && !node.isTypeOnly && !node.importClause?.isTypeOnly,
      )
      .map((node) => targetOf(file, node.moduleSpecifier.text));
    loaded.set(file, { changed, targets });
  }
  return loaded.get(file).targets;
}

/** The shortest chain of value imports from one file to another. */
function pathBetween(start, end) {
  const paths = new Map([[start, [start]]]);
  for (const [file, chain] of paths) {
    if (file === end) return chain;
    for (const next of valueImportsOf(file)) if (!paths.has(next)) paths.set(next, [...chain, next]);
  }
  return undefined;
}

const noCycles = {
  create: (context) =>
    onImports(context, (file, target, typeOnly) => {
      const cycle = !typeOnly && pathBetween(target, file);
      return cycle && `A cycle of value imports: ${[file, ...cycle].join(" → ")}`;
    }),
};

export default { rules: { borders, "no-cycles": noCycles } };
