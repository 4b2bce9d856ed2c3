// What the build needs to know of the body of advice.
import type TS from "typescript";
import type { Body } from "../model/declarations.js";
import { isAssignmentTarget } from "../syntax/assignment-target.js";
import { bare } from "../syntax/bare.js";
import type { FunctionWithBody } from "../syntax/function-body.js";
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
    return isAssignmentTarget(ts, parent) || !["args", "target", "signature"].includes(parent.name.text);
  };
  return escapes(fn.body) ? undefined : members;
}

/** Whether a statement plainly can run to its end. A loop or a switch may be written never to, so it does not count. */
function canEnd(scanner: Scanner, node: TS.Statement | undefined): boolean {
  const { ts, checker } = scanner;
  if (!node) return true;
  if (ts.isBlock(node)) return canEnd(scanner, node.statements.at(-1));
  if (ts.isIfStatement(node)) return canEnd(scanner, node.thenStatement) || canEnd(scanner, node.elseStatement);
  if (ts.isTryStatement(node)) {
    const recovers = !!node.catchClause && canEnd(scanner, node.catchClause.block);
    return (recovers || canEnd(scanner, node.tryBlock)) && canEnd(scanner, node.finallyBlock);
  }
  if (ts.isExpressionStatement(node)) return !(checker.getTypeAtLocation(node.expression).flags & ts.TypeFlags.Never);
  return ts.isVariableStatement(node);
}

/** Whether around advice can end without a value. It does so plainly if it returns none at all, or throws away that of `proceed`. */
export function dropsResult(scanner: Scanner, fn: FunctionWithBody): Body["dropsResult"] {
  const { ts } = scanner;
  if (!ts.isBlock(fn.body) || fn.asteriskToken) return undefined;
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
  const isReached = (fn.flags & ts.NodeFlags.HasImplicitReturn) !== 0;
  const ends = found.has("nothing") || (isReached && canEnd(scanner, fn.body));
  const last = fn.body.statements.at(-1);
  const mayEnd = ends || (isReached && !!last && (ts.isIterationStatement(last, true) || ts.isSwitchStatement(last)));
  if (mayEnd && (found.has("discard") || !found.has("value"))) return "plainly";
  return ends ? "on-some-path" : undefined;
}
