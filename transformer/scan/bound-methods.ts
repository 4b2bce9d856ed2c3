import type TS from "typescript";
import { bare } from "../syntax/bare.js";
import { someNode } from "../syntax/search.js";
import { symbolAt, type Scanner } from "./scanner.js";

/** Whether a constructor binds methods that it does not name: with auto-bind, lodash's `bindAll`, MobX, or a loop. */
export function bindsMethods(scanner: Scanner, body: TS.Node): boolean {
  const { ts } = scanner;
  const isBinding = (call: TS.CallExpression): boolean => {
    const { expression: callee, arguments: args } = call;
    if (!args.some((each) => bare(ts, each).kind === ts.SyntaxKind.ThisKeyword)) return false;
    const name = symbolAt(scanner, callee)?.name ?? "";
    if (/^make(Auto)?Observable$/.test(name)) return /\bautoBind\b|\.bound\b/.test(call.getText());
    if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "bind")
      return /bind/i.test(name + callee.getText());
    // `this.save.bind(this)` binds the one method that it names.
    return !ts.isPropertyAccessExpression(bare(ts, callee.expression));
  };
  return someNode(ts, body, (node) => ts.isCallExpression(node) && isBinding(node));
}
