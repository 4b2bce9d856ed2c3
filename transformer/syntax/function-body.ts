import type TS from "typescript";
import { findAll } from "./search.js";

export type FunctionWithBody = (TS.MethodDeclaration | TS.ArrowFunction | TS.FunctionExpression) & { body: TS.Node };

/** Visits what shares a function's `this` and `arguments`: its parameters and arrows, but not other functions or classes. */
export function walkOwn(ts: typeof TS, fn: FunctionWithBody, visit: (node: TS.Node) => void): void {
  const walk = (node: TS.Node): void => {
    visit(node);
    const hasOwnThis = (ts.isFunctionLike(node) && !ts.isArrowFunction(node)) || ts.isClassElement(node);
    if (!hasOwnThis) return ts.forEachChild(node, walk);
    // A member's decorators and computed name are evaluated outside it.
    for (const decorator of (ts.canHaveDecorators(node) && ts.getDecorators(node)) || []) walk(decorator);
    if (node.name && ts.isComputedPropertyName(node.name)) walk(node.name);
  };
  for (const { name, initializer } of fn.parameters) {
    if (!ts.isIdentifier(name)) walk(name);
    if (initializer) walk(initializer);
  }
  walk(fn.body);
}

export function returnedExpressions(ts: typeof TS, fn: FunctionWithBody): TS.Expression[] {
  if (!ts.isBlock(fn.body)) return [fn.body as TS.Expression];
  return findAll(ts, fn.body, (node) => ts.isReturnStatement(node) && node.expression, ts.isFunctionLike);
}
