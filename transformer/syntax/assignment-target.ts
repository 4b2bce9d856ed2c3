import type TS from "typescript";
import { bare } from "./bare.js";

/** An expression with the parentheses and type assertions around it. */
export function dressed(ts: typeof TS, node: TS.Node): TS.Node {
  const { parent } = node;
  return parent && bare(ts, parent as TS.Expression) !== parent ? dressed(ts, parent) : node;
}

/** Whether an expression is written to or deleted: by an operator, as a part of a pattern, or as a loop's variable. */
export function isAssignmentTarget(ts: typeof TS, expression: TS.Node): boolean {
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  const node = dressed(ts, expression);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= FirstAssignment && kind <= LastAssignment;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === PlusPlusToken || parent.operator === MinusMinusToken;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isAssignmentTarget(ts, parent);
  if (ts.isSpreadAssignment(parent) || (ts.isPropertyAssignment(parent) && parent.initializer === node))
    return isAssignmentTarget(ts, parent.parent);
  return ts.isDeleteExpression(parent);
}
