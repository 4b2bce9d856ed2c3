// What the build needs to know of the body of advice.
import type TS from "typescript";
import { bare } from "../syntax/bare.js";
import type { FunctionWithBody } from "./bodies.js";
import type { Scanner } from "./scanner.js";

/** How advice uses its join point: through which members, or `undefined` if the object itself is needed. */
export function joinPointUses(ts: typeof TS, fn: FunctionWithBody): Set<string> | undefined {
  const [first, ...bound] = fn.parameters;
  if (!first || !ts.isIdentifier(first.name) || first.name.text === "this") return undefined;
  const isPlain = (parameter: TS.ParameterDeclaration): boolean =>
    !parameter.dotDotDotToken && !parameter.initializer && !parameter.modifiers?.length;
  if (!isPlain(first) || !bound.every(isPlain)) return undefined;
  const name = first.name.text;
  const members = new Set<string>();
  const escapes = (node: TS.Node): boolean => {
    if (!ts.isIdentifier(node) || node.text !== name) return !!ts.forEachChild(node, escapes);
    const { parent } = node;
    if ((ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node)
      return false;
    if (!ts.isPropertyAccessExpression(parent) || parent.questionDotToken) return true;
    members.add(parent.name.text);
    const user = parent.parent;
    if (parent.name.text === "proceed") {
      if (!ts.isCallExpression(user) || user.expression !== parent || user.questionDotToken) return true;
      return user.arguments.length > 1 || user.arguments.some(ts.isSpreadElement);
    }
    return isWritten(ts, parent) || !["args", "target", "signature"].includes(parent.name.text);
  };
  return escapes(fn.body) ? undefined : members;
}

function isWritten(ts: typeof TS, node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isExpression(parent) && bare(ts, parent) !== parent) return isWritten(ts, parent);
  const { FirstAssignment, LastAssignment } = ts.SyntaxKind;
  if (!ts.isBinaryExpression(parent) || parent.left !== node) return false;
  return parent.operatorToken.kind >= FirstAssignment && parent.operatorToken.kind <= LastAssignment;
}

/** Whether around advice can end without a value, having returned none at all or thrown away that of `proceed`. */
export function dropsResult({ ts, checker }: Scanner, fn: FunctionWithBody): boolean {
  if (!ts.isBlock(fn.body) || fn.asteriskToken) return false;
  const isProceed = (expression: TS.Expression): boolean => {
    const node = bare(ts, expression);
    if (ts.isAwaitExpression(node) || ts.isVoidExpression(node)) return isProceed(node.expression);
    return ts.isCallExpression(node) && /(^|\.)proceed$/.test(node.expression.getText());
  };
  const found = new Set<"value" | "nothing" | "discard">();
  const walk = (node: TS.Node): void => {
    if (ts.isReturnStatement(node))
      found.add(node.expression && node.expression.getText() !== "undefined" ? "value" : "nothing");
    if (ts.isExpressionStatement(node) && isProceed(node.expression)) found.add("discard");
    if (!ts.isFunctionLike(node)) ts.forEachChild(node, walk);
  };
  walk(fn.body);
  // The binder marks a function whose end can be reached, but knows nothing of calls that never return.
  const last = fn.body.statements.at(-1);
  const neverEnds =
    last && ts.isExpressionStatement(last) && checker.getTypeAtLocation(last.expression).flags & ts.TypeFlags.Never;
  const canEnd = (fn.flags & ts.NodeFlags.HasImplicitReturn) !== 0 && !neverEnds;
  return (canEnd || found.has("nothing")) && (found.has("discard") || !found.has("value"));
}
