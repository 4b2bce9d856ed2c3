// How the project imports classes from packages.
import path from "node:path";
import type TS from "typescript";
import type { TypeKey } from "../model/types.js";
import { homeOf, identityOf } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";

/** Remembers how `name` reaches a class from a package, so that a table can import it the same way. */
export function noteImport(scanner: Scanner, key: TypeKey, name: TS.Node): void {
  const { ts, checker } = scanner;
  if (scanner.imported.has(key)) return;
  const from = identityOf(scanner, name.getSourceFile());
  if (from.origin !== "project") return;
  const route: string[] = [];
  let first = name;
  while (ts.isQualifiedName(first) || ts.isPropertyAccessExpression(first)) {
    route.unshift(ts.isQualifiedName(first) ? first.right.text : first.name.text);
    first = ts.isQualifiedName(first) ? first.left : first.expression;
  }
  let binding = checker.getSymbolAtLocation(first);
  // Follow the project's own re-exports to the import that leaves it.
  while (binding && binding.flags & ts.SymbolFlags.Alias) {
    const node = binding.declarations?.[0];
    const statement = node && ts.findAncestor(node, (n) => ts.isImportDeclaration(n) || ts.isExportDeclaration(n));
    const specifier = (statement as TS.ImportDeclaration | undefined)?.moduleSpecifier;
    const module = specifier && symbolAt(scanner, specifier)?.declarations?.[0];
    if (node && module && ts.isStringLiteral(specifier) && homeOf(scanner, module).origin !== "project") {
      if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node))
        route.unshift((node.propertyName ?? node.name).text);
      if (ts.isImportClause(node)) route.unshift("default");
      const folder = path.posix.dirname(identityOf(scanner, node.getSourceFile()).path);
      const { text } = specifier;
      const written = text.startsWith(".") ? `./${path.posix.join(folder, text)}` : text;
      scanner.imported.set(key, { kind: "package", specifier: written, path: route });
      return;
    }
    binding = checker.getImmediateAliasedSymbol(binding);
  }
}
