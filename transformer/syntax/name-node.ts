import type TS from "typescript";

/** The node that stands for a declaration in messages, and identifies it to the emitter. */
export function nameNodeOf(ts: typeof TS, declaration: TS.Node): TS.Node {
  const { name } = declaration as TS.NamedDeclaration;
  if (name || !ts.isClassLike(declaration)) return name ?? declaration;
  return declaration.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword) ?? declaration;
}
