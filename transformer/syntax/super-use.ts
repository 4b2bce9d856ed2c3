import type TS from "typescript";
import { dressed, isAssignmentTarget } from "./assignment-target.js";

/** The base class's method that a node names: `super.save`, `super["save"]`, or the start of `Base.prototype.save.call`. */
export function superMethodName(ts: typeof TS, node: TS.Node): string | undefined {
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return undefined;
  const { expression } = node;
  const isPrototype = ts.isPropertyAccessExpression(expression) && expression.name.text === "prototype";
  if (expression.kind !== ts.SyntaxKind.SuperKeyword && !isPrototype) return undefined;
  const original = ts.getOriginalNode(node);
  const { parent } = dressed(ts, original);
  if (isPrototype && !(ts.isPropertyAccessExpression(parent) && /^(call|apply|bind)$/.test(parent.name.text)))
    return undefined;
  if (isAssignmentTarget(ts, original)) return undefined;
  const name = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  return ts.isStringLiteralLike(name) || (ts.isPropertyAccessExpression(node) && ts.isIdentifier(name))
    ? name.text
    : undefined;
}

/** Whether a member is called where it is read, so that the call has its object as `this`. */
export function isCallee(ts: typeof TS, member: TS.Node): boolean {
  const node = dressed(ts, member);
  const { parent } = node;
  if (ts.isExpressionWithTypeArguments(parent)) return isCallee(ts, parent);
  return ts.isTaggedTemplateExpression(parent) || (ts.isCallExpression(parent) && parent.expression === node);
}

/** Whether `super` means something else inside a node than around it. */
export const hasOwnSuper = (ts: typeof TS, node: TS.Node): boolean =>
  ts.isClassLike(node) || ts.isMethodDeclaration(node) || ts.isAccessor(node);
