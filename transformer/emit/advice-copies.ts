// The fast shape: copies of advice that take the join point's parts as parameters, so that a call allocates nothing.
import type TS from "typescript";
import type { Arity } from "../model/symbols.js";
import type { AdviceCopies } from "./edits.js";
import { computedKey, constStatement, parameter, verbatim, type Emitter } from "./emitter.js";

function copyOf(
  emitter: Emitter,
  advice: TS.MethodDeclaration,
  proceeds: boolean,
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
  const partOf = (node: TS.Node): string | undefined =>
    ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === name
      ? node.name.text
      : undefined;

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
  let readsArgs = false;
  const visit = (node: TS.Node): TS.Node => {
    if (ts.isCallExpression(node) && partOf(node.expression) === "proceed") {
      const changed = node.arguments[0] && (visit(node.arguments[0]) as TS.Expression);
      return ts.setSourceMapRange(
        factory.createCallExpression(id(next), undefined, [id(target), ...proceedArguments(changed)]),
        node,
      );
    }
    const part = partOf(node);
    if (!part) return ts.visitEachChild(node, visit, context);
    readsArgs ||= part === "args";
    return ts.setSourceMapRange(id(part === "args" ? args : part === "target" ? target : site), node);
  };
  let body = visit(advice.body!) as TS.Block;
  if (readsArgs) {
    const list = verbatim(emitter, arity === "n" ? `[...${rest}]` : `[${own.join(", ")}]`);
    body = factory.updateBlock(body, [constStatement(emitter, args, list), ...body.statements]);
  }
  const parameters = [
    ...[...(proceeds ? [next] : []), site, target].map((text) => parameter(emitter, text)),
    ...bound,
    ...(arity === "n" ? [parameter(emitter, rest, true)] : own.map((text) => parameter(emitter, text))),
  ];
  const modifiers = advice.modifiers?.filter(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
  const copy = factory.createMethodDeclaration(
    modifiers,
    undefined,
    computedKey(emitter, key),
    undefined,
    advice.typeParameters,
    parameters,
    undefined,
    body,
  );
  return ts.setSourceMapRange(ts.setOriginalNode(copy, advice), advice);
}

export function copiesOf(
  emitter: Emitter,
  advice: TS.MethodDeclaration,
  { proceeds, keys }: AdviceCopies,
): TS.MethodDeclaration[] {
  return keys.map(([arity, key]) => copyOf(emitter, advice, proceeds, arity, key));
}
