// A copy of advice would go on running the original after a test has put a spy in its place.
import type TS from "typescript";
import { bare } from "../syntax/bare.js";
import type { Scanner } from "./scanner.js";

/** The object whose property a node may replace: that of `object.name = …`, or of `spyOn(object, "name")`. */
function objectChangedBy(ts: typeof TS, node: TS.Node, name: string): TS.Expression | undefined {
  if (ts.isCallExpression(node)) {
    const [object, key] = node.arguments;
    return key && ts.isStringLiteralLike(key) && key.text === name ? object : undefined;
  }
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return undefined;
  return ts.isPropertyAccessExpression(node.left) && node.left.name.text === name ? node.left.expression : undefined;
}

/** Whether any code in the project may put another function in a method's place. */
export function isReplaced({ ts, checker, layout }: Scanner, method: TS.Declaration, name: string): boolean {
  const replaces = (node: TS.Node): boolean => {
    const object = objectChangedBy(ts, node, name);
    const property = object && checker.getTypeAtLocation(bare(ts, object)).getProperty(name);
    return property?.declarations?.includes(method) || !!ts.forEachChild(node, replaces);
  };
  const mention = new RegExp(`${name.replace(/[^\p{L}\p{N}_]/gu, ".")}(?:["'\`]|\\s*=[^=>])`, "u");
  return layout.sources.some((file) => mention.test(file.text) && replaces(file));
}
