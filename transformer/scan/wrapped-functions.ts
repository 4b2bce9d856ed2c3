// `search = debounce((text) => …)` is a method inside a wrapper. `stop = subscribe(() => …)` is no method at all.
import type TS from "typescript";
import { bare } from "../syntax/bare.js";
import { functionInside } from "../syntax/field-function.js";
import { mentions, someNode } from "../syntax/search.js";
import { consult, type Scanner } from "./scanner.js";

/** Whether a function calls itself by a name of its own, which it would lose if its body moved. */
export function usesOwnName(ts: typeof TS, fn: TS.Node): boolean {
  if (!ts.isFunctionExpression(fn) || !fn.name) return false;
  const { text } = fn.name;
  const isMember = (node: TS.Node): boolean => ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
  return someNode(ts, fn.body, (node) => ts.isIdentifier(node) && node.text === text && !isMember(node));
}

/** Whether a function puts a parameter to use before it returns, as a subscription does. A wrapper only closes over it. */
function usesAtOnce(ts: typeof TS, body: TS.Node, name: string): boolean {
  const uses = (node: TS.Node): boolean => {
    if (ts.isFunctionLike(node) || ts.isTypeNode(node)) return false;
    if (!ts.isIdentifier(node)) return !!ts.forEachChild(node, uses);
    const { parent } = node;
    return (
      node.text === name && node !== body && !ts.isPropertyAccessExpression(parent) && !ts.isReturnStatement(parent)
    );
  };
  return uses(body);
}

/** Whether a call's result has the type of its argument `index`, or a type made from it, as a generic wrapper's does. */
function passesTypeOn(ts: typeof TS, callee: TS.SignatureDeclaration, index: number): boolean {
  const given = (callee.parameters[index] ?? callee.parameters.at(-1))?.type;
  const { type: returned, typeParameters = [] } = callee;
  if (!given || !returned) return false;
  return typeParameters.some(({ name }) => mentions(ts, given, name.text) && mentions(ts, returned, name.text));
}

/** Whether the result of `call` is called in place of the function that it is given. */
function wraps(scanner: Scanner, call: TS.CallExpression, fn: TS.SignatureDeclaration, isMarked: boolean): boolean {
  const { ts, checker } = scanner;
  const needed = fn.parameters.filter(
    (each) => !each.dotDotDotToken && !checker.isOptionalParameter(each) && each.name.getText() !== "this",
  );
  const hasRest = ({ declaration }: TS.Signature): boolean => !!declaration && ts.hasRestParameter(declaration);
  const signatures = checker.getTypeAtLocation(call).getCallSignatures();
  if (signatures.some(hasRest)) return true;
  if (!signatures.some(({ parameters }) => parameters.length >= needed.length)) return false;
  const callee = checker.getResolvedSignature(call)?.declaration;
  if (!callee || ts.isJSDocSignature(callee)) return false;
  const index = call.arguments.findIndex((argument) => functionInside(ts, argument) === fn);
  if (passesTypeOn(ts, callee, index)) return true;
  // The types leave it open, as `(listener: () => void) => () => void` fits both.
  const { body } = callee as TS.FunctionLikeDeclaration;
  const parameter = callee.parameters[index]?.name;
  if (body) consult(scanner, body, call);
  if (body && parameter && !usesAtOnce(ts, body, parameter.getText())) return true;
  const isRequired = (each: TS.ParameterDeclaration | TS.JSDocParameterTag): boolean =>
    !checker.isOptionalParameter(each as TS.ParameterDeclaration);
  const takesThem = signatures.some(({ declaration }) => [...(declaration?.parameters ?? [])].some(isRequired));
  return takesThem || (!body && isMarked);
}

/** The function that a field is initialised with, on its own or inside wrappers. */
export function fieldFunctionOf(scanner: Scanner, field: TS.PropertyDeclaration): TS.SignatureDeclaration | undefined {
  const { ts } = scanner;
  const value = field.initializer && bare(ts, field.initializer);
  const fn = value && functionInside(ts, value);
  if (!fn || fn === value) return fn;
  const isMarked = !!ts.getDecorators(field);
  return !usesOwnName(ts, fn) && wraps(scanner, value as TS.CallExpression, fn, isMarked) ? fn : undefined;
}
