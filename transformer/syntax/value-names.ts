import type TS from "typescript";

/** The names that a file uses as values. By name alone, so shadowing errs towards "used". */
export function valueNamesIn(ts: typeof TS, root: TS.Node): Set<string> {
  const names = new Set<string>();
  const visit = (node: TS.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isInterfaceDeclaration(node)) return;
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
  const named = !bindings
    ? []
    : ts.isNamespaceImport(bindings)
      ? [bindings]
      : bindings.elements.filter((e) => !e.isTypeOnly);
  return [...(name ? [name.text] : []), ...named.map((binding) => binding.name.text)];
}
