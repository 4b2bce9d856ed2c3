// The fast shape: copies of advice that take the join point's parts as parameters, so that a call allocates nothing.
import type TS from "typescript";
import type { Arity } from "../model/symbols.js";
import { dressed } from "../syntax/assignment-target.js";
import type { AdviceCopies } from "../lower/edits.js";
import { computedKey, constStatement, method, parameter, verbatim, type Emitter } from "./emitter.js";

function partOfJoinPoint(ts: typeof TS, node: TS.Node, name: string): string | undefined {
  const isPart =
    ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === name;
  return isPart ? node.name.text : undefined;
}

/** For `call.args.length` and `call.args[0]`, where they are only read: which of the two. */
function argumentRead(ts: typeof TS, node: TS.Node, name: string): number | "length" | undefined {
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return undefined;
  if (partOfJoinPoint(ts, node.expression, name) !== "args" || !node.parent || node.questionDotToken) return undefined;
  const use = dressed(ts, node);
  const { parent } = use;
  const isOperand =
    ts.isBinaryExpression(parent) &&
    (parent.right === use || parent.operatorToken.kind < ts.SyntaxKind.FirstAssignment);
  const isArgument = (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== use;
  const isValue =
    ts.isVariableDeclaration(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isReturnStatement(parent);
  if (!isOperand && !isArgument && !isValue && !ts.isIfStatement(parent) && !ts.isPropertyAccessExpression(parent))
    return undefined;
  if (ts.isPropertyAccessExpression(node)) return node.name.text === "length" ? "length" : undefined;
  return ts.isNumericLiteral(node.argumentExpression) ? Number(node.argumentExpression.text) : undefined;
}

/** Whether advice needs `call.args` as an array. One that only reads its length and items does not. */
function usesArgumentArray(ts: typeof TS, node: TS.Node, name: string): boolean {
  if (argumentRead(ts, node, name) !== undefined) return false;
  return (
    partOfJoinPoint(ts, node, name) === "args" || !!ts.forEachChild(node, (child) => usesArgumentArray(ts, child, name))
  );
}

function copyOf(
  emitter: Emitter,
  advice: TS.MethodDeclaration,
  { proceeds }: AdviceCopies,
  arity: Arity,
  key: string,
): TS.MethodDeclaration {
  const { ts, factory, context, edits } = emitter;
  const { next, site, target, args, rest, arg } = edits.locals;
  const [joinPoint, ...bound] = advice.parameters;
  const name = (joinPoint!.name as TS.Identifier).text;
  const own = arity === "n" ? [] : Array.from({ length: arity }, (_, index) => `${arg}${index}`);
  const id = (text: string): TS.Identifier => factory.createIdentifier(text);
  const passed = (): TS.Expression[] => (arity === "n" ? [factory.createSpreadElement(id(rest))] : own.map(id));
  const partOf = (node: TS.Node): string | undefined => partOfJoinPoint(ts, node, name);
  const needsArray = usesArgumentArray(ts, advice.body!, name);
  const withoutArray = (read: number | "length"): TS.Expression => {
    if (arity === "n") return verbatim(emitter, read === "length" ? `${rest}.length` : `${rest}[${read}]`);
    if (read === "length") return factory.createNumericLiteral(arity);
    return own[read] ? id(own[read]) : factory.createParenthesizedExpression(factory.createVoidZero());
  };

  const proceedArguments = (changed: TS.Expression | undefined): readonly TS.Expression[] => {
    if (!changed) return passed();
    if (ts.isArrayLiteralExpression(changed) && !changed.elements.some(ts.isOmittedExpression)) return changed.elements;
    const original = factory.createArrayLiteralExpression(passed());
    const either = factory.createBinaryExpression(
      factory.createParenthesizedExpression(changed),
      ts.SyntaxKind.QuestionQuestionToken,
      original,
    );
    return [factory.createSpreadElement(factory.createParenthesizedExpression(either))];
  };
  const visit = (node: TS.Node): TS.Node => {
    if (ts.isCallExpression(node) && partOf(node.expression) === "proceed") {
      const changed = node.arguments[0] && (visit(node.arguments[0]) as TS.Expression);
      return ts.setSourceMapRange(
        factory.createCallExpression(id(next), undefined, [id(target), ...proceedArguments(changed)]),
        node,
      );
    }
    const read = needsArray ? undefined : argumentRead(ts, node, name);
    if (read !== undefined) return ts.setSourceMapRange(withoutArray(read), node);
    const part = partOf(node);
    if (!part) return ts.visitEachChild(node, visit, context);
    return ts.setSourceMapRange(id(part === "args" ? args : part === "target" ? target : site), node);
  };
  const list = arity === "n" ? `${rest}.slice()` : `[${own.join(", ")}]`;
  // The block is a new one, without a place in the source map, so a copy that never ran is not taken for uncovered code.
  const body = factory.createBlock(
    [
      ...(needsArray ? [constStatement(emitter, args, verbatim(emitter, list))] : []),
      // Only a debugger reads this. Optimised code never makes the object, but it would if the object held `args`.
      factory.createVariableStatement(undefined, [
        factory.createVariableDeclaration(
          name,
          undefined,
          undefined,
          verbatim(emitter, `{ target: ${target}, signature: ${site} }`),
        ),
      ]),
      ...(visit(advice.body!) as TS.Block).statements,
    ],
    true,
  );
  const parameters = [
    ...[...(proceeds ? [next] : []), site, target].map((text) => parameter(emitter, text)),
    ...bound,
    ...(arity === "n" ? [parameter(emitter, rest, true)] : own.map((text) => parameter(emitter, text))),
  ];
  const modifiers = advice.modifiers?.filter(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
  const { typeParameters } = advice;
  const copy = method(emitter, computedKey(emitter, key), body, { modifiers, typeParameters, parameters });
  return ts.setOriginalNode(copy, advice);
}

export function copiesOf(emitter: Emitter, advice: TS.MethodDeclaration, copies: AdviceCopies): TS.MethodDeclaration[] {
  return copies.keys.map(([arity, key]) => copyOf(emitter, advice, copies, arity, key));
}
