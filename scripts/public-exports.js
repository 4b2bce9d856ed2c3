// Reads what each public entry point exports, from the declaration files of the built package.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const ts = createRequire(import.meta.url)("typescript");
const repository = path.join(import.meta.dirname, "..");

const bare = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const commented = ts.createPrinter({ newLine: ts.NewLineKind.LineFeed });
const byName = ([a], [b]) => (a < b ? -1 : a > b ? 1 : 0);

/** The entry points and their declaration files. Only emitted code may use the `internal` ones. */
function entryPoints() {
  const { name, exports } = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));
  return Object.entries(exports)
    .filter(([subpath, entry]) => entry.import && !subpath.split("/").includes("internal"))
    .map(([subpath, entry]) => [name + subpath.slice(1), path.join(repository, entry.import.replace(/js$/, "d.ts"))])
    .sort(byName);
}

function isHidden(member) {
  const isPrivate = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private;
  const isInternal = ts.getJSDocTags(member).some(({ tagName }) => tagName.text === "internal");
  return isPrivate || isInternal || (member.name && ts.isPrivateIdentifier(member.name));
}

/** A declaration as users meet it: a variable with its keyword, and a class without its hidden members. */
function visible(node) {
  if (ts.isVariableDeclaration(node)) return node.parent.parent;
  if (!ts.isClassDeclaration(node)) return node;
  const { modifiers, name, typeParameters, heritageClauses } = node;
  const members = node.members.filter((member) => !isHidden(member));
  return ts.factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, members);
}

function print(printer, node) {
  return printer
    .printNode(ts.EmitHint.Unspecified, visible(node), node.getSourceFile())
    .replace(/^(\s*\/\*[^]*?\*\/\s*)*(export )?(default )?(declare )?/, "")
    .replace(/import\("\.[^"]*"\)\./g, "")
    .replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

/** A parameter property's comment stands on the property too. */
const withoutComments = (code) => code.replace(/\n\s*\/\*\*[^]*?\*\/\s*/g, "");

/** The text of the doc comment right above a declaration. */
function commentOf(node) {
  const comment = (ts.isVariableDeclaration(node) ? node.parent.parent : node).jsDoc?.at(-1);
  return (comment?.getText() ?? "")
    .slice(3, -2)
    .replace(/^[ \t]*\* ?/gm, "")
    .trim();
}

function describe({ name, declarations = [] }) {
  return {
    name,
    declarations: declarations.map((node) => ({
      comment: commentOf(node),
      signature: print(bare, node),
      withMemberComments: print(commented, node).replace(/constructor\([^]*?\);$/gm, withoutComments),
    })),
  };
}

/**
 * Each entry point with its `exports`, and with the `unexported` declarations that their signatures are the first to
 * name. The names in `opaque` are left out of those, with all that only they lead to. An export that an earlier entry point has too is given only as its `home`.
 */
export function publicExports({ opaque = [] } = {}) {
  const entries = entryPoints();
  // The text of the declarations is all that is listed, so no other package's types are needed.
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const host = ts.createCompilerHost(options, true);
  const dist = path.join(repository, "dist").replaceAll("\\", "/");
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => (name.startsWith(dist) ? getSourceFile(name, ...rest) : undefined);
  const program = ts.createProgram(
    entries.map(([, declarations]) => declarations),
    options,
    host,
  );
  const checker = program.getTypeChecker();
  const resolved = (symbol) => (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

  const homes = new Map();
  const exported = entries.map(([specifier, declarations]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(declarations));
    const aliases = (module ? checker.getExportsOfModule(module) : []).map((symbol) => [symbol.name, symbol]);
    const exports = aliases.sort(byName).map(([name, alias]) => {
      const symbol = resolved(alias);
      if (homes.has(symbol)) return { name, home: homes.get(symbol) };
      homes.set(symbol, specifier);
      const isTypeOnly = symbol.flags & ts.SymbolFlags.Value && alias.declarations.some(ts.isTypeOnlyExportDeclaration);
      return { ...describe(symbol), name, isTypeOnly, declaredAs: symbol.declarations?.[0].name?.text };
    });
    return { specifier, exports };
  });

  const seen = new Set(homes.keys());
  return exported.map(({ specifier, exports }) => {
    const reached = [...homes].filter(([, home]) => home === specifier).map(([symbol]) => symbol);
    const visit = (node) => {
      const symbol =
        ts.isIdentifier(node) && !opaque.includes(node.text) ? resolved(checker.getSymbolAtLocation(node)) : undefined;
      const [declaration] = symbol?.declarations ?? [];
      if (
        declaration &&
        !seen.has(symbol) &&
        ts.isSourceFile(visible(declaration).parent ?? declaration.parent ?? node)
      ) {
        seen.add(symbol);
        reached.push(symbol);
      }
      ts.forEachChild(node, visit);
    };
    for (const { declarations = [] } of reached) declarations.map(visible).forEach(visit);
    return { specifier, exports, unexported: reached.filter((symbol) => !homes.has(symbol)).map(describe) };
  });
}
