import type TS from "typescript";
import { bare } from "./bare.js";

/** The function that an initialiser is, or the only one that it hands to a wrapper, as in `debounce(() => …, 100)`. */
export function functionInside(
  ts: typeof TS,
  initializer: TS.Expression,
): TS.ArrowFunction | TS.FunctionExpression | undefined {
  const node = bare(ts, initializer);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return node;
  const inside = ts.isCallExpression(node) ? node.arguments.flatMap((each) => functionInside(ts, each) ?? []) : [];
  return inside.length === 1 ? inside[0] : undefined;
}
