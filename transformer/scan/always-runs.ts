import type TS from "typescript";

/** Whether every run of a function reaches an expression in it, short of a throw. When in doubt, it says no. */
export function alwaysRuns(ts: typeof TS, expression: TS.Node, fn: TS.Node): boolean {
  const isStraight = (statement: TS.Node): boolean =>
    ts.isVariableStatement(statement) || ts.isExpressionStatement(statement);
  for (let node = expression; node.parent !== fn; node = node.parent) {
    const { parent } = node;
    if (ts.isBlock(parent)) {
      const before = parent.statements.slice(0, parent.statements.indexOf(node as TS.Statement));
      return parent.parent === fn && (isStraight(node) || ts.isReturnStatement(node)) && before.every(isStraight);
    }
    const branches =
      ts.isFunctionLike(parent) ||
      ts.isConditionalExpression(parent) ||
      ts.isOptionalChain(parent) ||
      ts.isBindingElement(parent) ||
      (ts.isBinaryExpression(parent) &&
        parent.right === node &&
        /^(&&|\|\||\?\?)/.test(parent.operatorToken.getText()));
    if (branches) return false;
  }
  return false;
}
