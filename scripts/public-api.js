// Lists every public export with its signature, so that a change to one shows in review. Reads the built package.
// Run with `npm run api` to rewrite the list.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const ts = createRequire(import.meta.url)("typescript");
const repository = path.join(import.meta.dirname, "..");

export const file = path.join(repository, "test/public-api.txt");

const HEADER = "// Every public export and its signature. Written by `npm run api`, and checked by public-api.test.js.";
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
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

function signatureOf({ declarations }) {
  const print = (node) => printer.printNode(ts.EmitHint.Unspecified, visible(node), node.getSourceFile());
  return declarations
    .map((node) => print(node).replace(/^(export )?(default )?(declare )?/, ""))
    .join("\n")
    .replace(/import\("\.[^"]*"\)\./g, "")
    .replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

export function list() {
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
  const sections = entries.map(([specifier, declarations]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(declarations));
    const exported = (module ? checker.getExportsOfModule(module) : []).map((symbol) => [symbol.name, symbol]);
    const lines = exported.sort(byName).map(([name, alias]) => {
      const symbol = resolved(alias);
      if (homes.has(symbol)) return `export ${name}, as in ${homes.get(symbol)}`;
      homes.set(symbol, specifier);
      const isTypeOnly = symbol.flags & ts.SymbolFlags.Value && alias.declarations.some(ts.isTypeOnlyExportDeclaration);
      const declared = symbol.declarations?.[0].name?.text;
      const signature = symbol.declarations ? signatureOf(symbol) : `${name}, from another package`;
      return `export ${isTypeOnly ? "type only " : ""}${declared && declared !== name ? `${name} = ` : ""}${signature}`;
    });
    return [`// ---- ${specifier}`, ...lines].join("\n");
  });

  // A change to a type that no entry point exports breaks users too, if a public signature names it.
  const reached = new Set(homes.keys());
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) ? resolved(checker.getSymbolAtLocation(node)) : undefined;
    const [declaration] = symbol?.declarations ?? [];
    if (declaration && ts.isSourceFile(visible(declaration).parent ?? declaration.parent ?? node)) reached.add(symbol);
    ts.forEachChild(node, visit);
  };
  for (const { declarations = [] } of reached) declarations.map(visible).forEach(visit);
  const named = [...reached]
    .filter((symbol) => !homes.has(symbol))
    .map((symbol) => [`${symbol.name} ${signatureOf(symbol)}`, symbol]);
  const unexported = [
    "// ---- Not exported, but named above",
    ...named.sort(byName).map(([, symbol]) => signatureOf(symbol)),
  ];
  return `${[HEADER, ...sections, unexported.join("\n")].join("\n\n")}\n`;
}

if (process.argv[1] === import.meta.filename) fs.writeFileSync(file, list());
