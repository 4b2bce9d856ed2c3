// Decorators that are written as values. One that is only named may be looked up at run time. One that is handed to a
// function to be applied would never be seen by the build, which reads decorators without running any code.
import type TS from "typescript";
import { hiddenDecorator } from "../messages/no-effect.js";
import type { TypeKey } from "../model/types.js";
import { dressed } from "../syntax/assignment-target.js";
import { bare } from "../syntax/bare.js";
import { annotationOriginOf } from "./annotation-symbols.js";
import { isOurs, keyOfSymbol, placeOf } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";

type Call = TS.CallExpression | TS.NewExpression;

/** The call that is given a value, on its own or inside lists and objects. */
function receiverOf(ts: typeof TS, value: TS.Node): Call | undefined {
  const node = dressed(ts, value);
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return parent.expression === node ? undefined : parent;
  const isPart = ts.isObjectLiteralElement(parent) || ts.isSpreadElement(parent);
  const isWhole = ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent);
  return isPart || isWhole ? receiverOf(ts, parent) : undefined;
}

/** Whether a function that takes any number of arguments makes a decorator of them, as Nest's `applyDecorators` does. */
function composes({ ts, checker }: Scanner, call: Call, isListed: boolean): boolean {
  const declaration = checker.getResolvedSignature(call)?.declaration;
  const takesMany = isListed || (!!declaration && ts.hasRestParameter(declaration));
  const result = checker.getTypeAtLocation(call);
  const mayBeDecorator =
    result.getCallSignatures().length > 0 ||
    (!!(result.flags & ts.TypeFlags.Any) && !ts.isExpressionStatement(call.parent));
  return takesMany && (ts.isDecorator(call.parent) || mayBeDecorator);
}

/** Judges one expression that is an argument, an item of a list or the value of a property. */
function judge(scanner: Scanner, value: TS.Expression, names: ReadonlySet<string>): TypeKey | undefined {
  const { ts } = scanner;
  const node = bare(ts, value);
  const named = ts.isCallExpression(node) ? bare(ts, node.expression) : node;
  const name = ts.isPropertyAccessExpression(named) ? named.name : named;
  // Asking the checker about every argument of every call would be most of a build's time.
  if (!ts.isIdentifier(name) || !(/^\p{Lu}/u.test(name.text) || names.has(name.text))) return undefined;
  const symbol = symbolAt(scanner, name);
  const origin = symbol && annotationOriginOf(scanner, symbol);
  if (!symbol || origin === "foreign") return undefined;
  const receiver = receiverOf(ts, value);
  const callee = receiver && symbolAt(scanner, receiver.expression);
  const isRead = !!callee && isOurs(scanner, callee);
  if (isRead && /^(annotation|Bean)$/.test(callee.name)) return undefined;
  const isListed = ts.isArrayLiteralExpression(value.parent);
  const isPassed = isListed || value.parent === receiver;
  if (!isRead && isPassed && (named !== node || (receiver && composes(scanner, receiver, isListed))))
    scanner.report(hiddenDecorator({ at: placeOf(scanner, value), text: name.text, isPassed: true }));
  return origin === "user" ? keyOfSymbol(scanner, symbol) : undefined;
}

/** The expressions that a node passes on or holds as values. */
export function valuesIn(ts: typeof TS, node: TS.Node): readonly TS.Expression[] | undefined {
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return node.arguments;
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (ts.isShorthandPropertyAssignment(node)) return [node.name];
  const isHeld = ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node);
  return isHeld && node.initializer ? [node.initializer] : undefined;
}

/** The user's annotations among a file's values. `names` are those of all annotations. */
export function annotationsAmong(
  scanner: Scanner,
  values: readonly TS.Expression[],
  names: ReadonlySet<string>,
): TypeKey[] {
  return values.map((value) => judge(scanner, value, names)).filter((key) => key !== undefined);
}
