// After-advice hands callers a promise of its own. That is harmless for a new promise, but code that keeps a promise may
// compare it, or handle its rejection and expect the caller to ignore it.
import type TS from "typescript";
import { bare } from "../syntax/bare.js";
import { returnedExpressions, type FunctionWithBody } from "../syntax/function-body.js";
import { homeOf } from "./identity.js";
import { consult, hasModifier, symbolAt, type Scanner } from "./scanner.js";

const MAX_DEPTH = 4;

/** Whether a local constant goes nowhere but into `return`. */
function isOnlyReturned(ts: typeof TS, { name, parent }: TS.VariableDeclaration): boolean {
  const isUsed = (node: TS.Node): boolean => {
    if (ts.isReturnStatement(node) && node.expression && ts.isIdentifier(bare(ts, node.expression))) return false;
    return ts.isIdentifier(node) ? node !== name && node.text === name.getText() : !!ts.forEachChild(node, isUsed);
  };
  return !!(parent.flags & ts.NodeFlags.Const) && !isUsed(parent.parent.parent);
}

const isAlwaysFresh = (scanner: Scanner, fn: FunctionWithBody): boolean =>
  !!fn.asteriskToken || hasModifier(scanner, fn, scanner.ts.SyntaxKind.AsyncKeyword);

function callKeeps(scanner: Scanner, call: TS.CallExpression, depth: number): boolean {
  const { ts, checker } = scanner;
  const callee = checker.getResolvedSignature(call)?.declaration as FunctionWithBody | undefined;
  if (!callee || depth >= MAX_DEPTH) return false;
  if (callee.body) {
    if (!isAlwaysFresh(scanner, callee)) consult(scanner, callee.body, call);
    return keepsPromise(scanner, callee, depth + 1);
  }
  const returns = callee.type && checker.getTypeFromTypeNode(callee.type);
  const parts = returns?.isUnion() ? returns.types : returns ? [returns] : [];
  if (!parts.some(({ flags }) => flags & ts.TypeFlags.TypeParameter)) return false;
  // It passes a value on: that of a function it is given, as `storage.run` does, or one it holds, as `Map.get` does.
  const given = call.arguments
    .map((argument) => bare(ts, argument))
    .filter((argument) => ts.isArrowFunction(argument) || ts.isFunctionExpression(argument));
  return given.length === 0 || given.some((fn) => keepsPromise(scanner, fn, depth + 1));
}

function isKept(scanner: Scanner, fn: FunctionWithBody, expression: TS.Expression, depth: number): boolean {
  const { ts } = scanner;
  const node = bare(ts, expression);
  const inner = (part: TS.Expression): boolean => isKept(scanner, fn, part, depth);
  if (ts.isConditionalExpression(node)) return inner(node.whenTrue) || inner(node.whenFalse);
  if (ts.isBinaryExpression(node)) return inner(node.left) || inner(node.right);
  if (ts.isCallExpression(node)) return callKeeps(scanner, node, depth);
  if (!ts.isIdentifier(node)) return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  const variable = symbolAt(scanner, node)?.valueDeclaration;
  if (!variable) return false;
  const isLocal = ts.isVariableDeclaration(variable) && ts.findAncestor(variable, ts.isFunctionLike) === fn;
  return isLocal && variable.initializer && isOnlyReturned(ts, variable) ? inner(variable.initializer) : true;
}

/** Whether a function may return a promise that other code holds too: a variable's, a field's or an argument's. */
export function keepsPromise(scanner: Scanner, fn: FunctionWithBody, depth = 0): boolean {
  if (isAlwaysFresh(scanner, fn)) return false;
  return returnedExpressions(scanner.ts, fn).some((each) => isKept(scanner, fn, each, depth));
}

/** Whether advice only observes: it has no `throw`, and calls nothing but the language's own functions and `console`. */
export function onlyObserves(scanner: Scanner, fn: FunctionWithBody): boolean {
  const { ts, checker } = scanner;
  const mayThrow = (node: TS.Node): boolean => {
    if (ts.isThrowStatement(node) || ts.isTaggedTemplateExpression(node)) return true;
    if ((ts.isCallExpression(node) || ts.isNewExpression(node)) && !/^console\.\w+$/.test(node.expression.getText())) {
      const callee = checker.getResolvedSignature(node)?.declaration;
      if (!callee || homeOf(scanner, callee).origin !== "global") return true;
    }
    return !!ts.forEachChild(node, mayThrow);
  };
  return !mayThrow(fn.body);
}
