// Whether a new context stays in sight, so that the build knows all that is done with it.
import type TS from "typescript";

/** The methods of `LookupContext`. */
const LOOKUP_METHODS = ["getBean", "close"];

function callsLookupMethod(ts: typeof TS, { parent }: TS.Node): boolean {
  if (!ts.isPropertyAccessExpression(parent) || !LOOKUP_METHODS.includes(parent.name.text)) return false;
  return ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
}

/** Whether the result of a `createContext` call is awaited, and then only asked for beans and closed. */
export function isOnlyLookedUp(ts: typeof TS, call: TS.Node): boolean {
  if (!ts.isAwaitExpression(call.parent)) return false;
  let context: TS.Node = call.parent;
  while (ts.isParenthesizedExpression(context.parent)) context = context.parent;
  const holder = context.parent;
  if (ts.isExpressionStatement(holder) || callsLookupMethod(ts, context)) return true;
  if (!ts.isVariableDeclaration(holder) || !ts.isIdentifier(holder.name)) return false;
  const isFixed = ts.getCombinedNodeFlags(holder) & ts.NodeFlags.Constant;
  if (!isFixed || ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export) return false;
  // Whatever has the same name counts as a use, which errs on the safe side.
  const { name } = holder;
  const escapes = (node: TS.Node): boolean =>
    ts.isIdentifier(node)
      ? node.text === name.text && node !== name && !callsLookupMethod(ts, node)
      : !!ts.forEachChild(node, escapes);
  return !escapes(ts.findAncestor(holder, ts.isBlock) ?? holder.getSourceFile());
}
