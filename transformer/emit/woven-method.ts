// A method becomes a wrapper that calls the object's chain, and its body moves to a hidden sibling.
import type TS from "typescript";
import { bare } from "../syntax/bare.js";
import { functionInside } from "../syntax/field-function.js";
import type { WovenMethod } from "../lower/edits.js";
import { computedKey, constStatement, parameter, verbatim, type Emitter } from "./emitter.js";

type Literal = TS.ArrowFunction | TS.FunctionExpression;
type Original = TS.MethodDeclaration | Literal;

/** The same list with plain names and no defaults to evaluate, so `length`, decorators and metadata stay as they were. */
function mirrorParameters({ ts, factory, edits }: Emitter, fn: Original): TS.ParameterDeclaration[] {
  return fn.parameters
    .filter(({ name }) => !(ts.isIdentifier(name) && name.text === "this"))
    .map((node, index) =>
      factory.createParameterDeclaration(
        node.modifiers,
        node.dotDotDotToken,
        ts.isIdentifier(node.name) ? node.name.text : `${edits.locals.arg}${index}`,
        node.questionToken,
        node.type,
        node.initializer && factory.createVoidZero(),
      ),
    );
}

/** `this?.[…]` and `chain ? … : …` would be shorter, but each measurably slows every call. */
function wrapperBody(
  emitter: Emitter,
  woven: WovenMethod,
  args: readonly string[],
  fn: Original,
  place: TS.Node,
): TS.Block {
  const { ts, factory, edits } = emitter;
  const { chain } = edits.locals;
  // A stack frame in the wrapper leads to the method's name.
  const placed = (statement: TS.Statement): TS.Statement => ts.setSourceMapRange(statement, place);
  const returning = (callee: string): TS.Statement =>
    placed(factory.createReturnStatement(verbatim(emitter, `${callee}(${["this", ...args].join(", ")})`)));
  const advised = [
    placed(constStatement(emitter, chain, verbatim(emitter, woven.chain))),
    placed(factory.createIfStatement(verbatim(emitter, `${chain} !== undefined`), returning(chain))),
  ];
  const guarded = ts.isArrowFunction(fn)
    ? advised
    : [placed(factory.createIfStatement(verbatim(emitter, "this != null"), factory.createBlock(advised, true)))];
  return factory.createBlock([...guarded, returning(`${woven.unadvised}.call`)], true);
}

function sibling(emitter: Emitter, woven: WovenMethod, fn: Original): TS.MethodDeclaration {
  const { ts, factory } = emitter;
  const modifiers = fn.modifiers?.filter(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
  const key = computedKey(emitter, woven.body);
  const parameters = fn.parameters.map((p) =>
    factory.updateParameterDeclaration(p, undefined, p.dotDotDotToken, p.name, p.questionToken, p.type, p.initializer),
  );
  if (ts.isMethodDeclaration(fn)) {
    return factory.updateMethodDeclaration(
      fn,
      modifiers,
      fn.asteriskToken,
      key,
      undefined,
      fn.typeParameters,
      parameters,
      fn.type,
      fn.body,
    );
  }
  const body = ts.isBlock(fn.body)
    ? fn.body
    : factory.createBlock([ts.setSourceMapRange(factory.createReturnStatement(fn.body), fn.body)], true);
  const method = factory.createMethodDeclaration(
    modifiers,
    fn.asteriskToken,
    key,
    undefined,
    fn.typeParameters,
    parameters,
    fn.type,
    body,
  );
  return ts.setSourceMapRange(method, fn);
}

const argumentsOf = (parameters: readonly TS.ParameterDeclaration[]): string[] =>
  parameters.map(({ name, dotDotDotToken }) => (dotDotDotToken ? "..." : "") + (name as TS.Identifier).text);

function fieldWrapper(emitter: Emitter, woven: WovenMethod, field: TS.PropertyDeclaration, fn: Literal): TS.Expression {
  const { ts, factory, edits } = emitter;
  const parameters = mirrorParameters(emitter, fn);
  // A function that it is handed to may look for `async`.
  const modifiers = fn.asteriskToken || fn === bare(ts, field.initializer!) ? undefined : fn.modifiers;
  if (ts.isFunctionExpression(fn)) {
    const body = wrapperBody(
      emitter,
      woven,
      woven.variadic ? ["...arguments"] : argumentsOf(parameters),
      fn,
      field.name,
    );
    return factory.createFunctionExpression(modifiers, undefined, fn.name, undefined, parameters, undefined, body);
  }
  const arrow = (list: readonly TS.ParameterDeclaration[]): TS.Expression => {
    const body = wrapperBody(emitter, woven, argumentsOf(list), fn, field.name);
    return factory.createArrowFunction(modifiers, undefined, list, undefined, undefined, body);
  };
  if (!woven.shaped) return arrow(parameters);
  // An arrow has no `arguments`, so only a rest parameter can tell a missing argument from `undefined`.
  const counted = parameters.findIndex((node) => node.initializer ?? node.dotDotDotToken);
  return factory.createCallExpression(verbatim(emitter, woven.shaped), undefined, [
    factory.createStringLiteral((field.name as TS.Identifier).text),
    factory.createNumericLiteral(counted < 0 ? parameters.length : counted),
    arrow([parameter(emitter, edits.locals.rest, true)]),
  ]);
}

function weaveField(emitter: Emitter, woven: WovenMethod, field: TS.PropertyDeclaration): TS.ClassElement[] {
  const { ts, factory } = emitter;
  const fn = functionInside(ts, field.initializer!)!;
  const replaced = (expression: TS.Expression): TS.Expression => {
    const node = bare(ts, expression);
    if (node === fn) return fieldWrapper(emitter, woven, field, fn);
    if (!ts.isCallExpression(node) || !functionInside(ts, node)) return expression;
    return factory.updateCallExpression(node, node.expression, node.typeArguments, node.arguments.map(replaced));
  };
  const mark = field.questionToken ?? field.exclamationToken;
  return [
    factory.updatePropertyDeclaration(
      field,
      field.modifiers,
      field.name,
      mark,
      field.type,
      replaced(field.initializer!),
    ),
    sibling(emitter, woven, fn),
  ];
}

export function weaveMember(
  emitter: Emitter,
  woven: WovenMethod,
  member: TS.MethodDeclaration | TS.PropertyDeclaration,
): TS.ClassElement[] {
  const { ts, factory } = emitter;
  if (!ts.isMethodDeclaration(member)) return weaveField(emitter, woven, member);
  const parameters = mirrorParameters(emitter, member);
  const body = wrapperBody(
    emitter,
    woven,
    woven.variadic ? ["...arguments"] : argumentsOf(parameters),
    member,
    member.name,
  );
  // `async` would cost a promise a call. It stays only where another library's decorator may look for it.
  const keepsAsync = !member.asteriskToken && member.modifiers?.some(ts.isDecorator);
  const modifiers = member.modifiers?.filter(({ kind }) => keepsAsync || kind !== ts.SyntaxKind.AsyncKeyword);
  const wrapper = factory.createMethodDeclaration(
    modifiers,
    undefined,
    member.name,
    undefined,
    member.typeParameters,
    parameters,
    member.type,
    body,
  );
  return [ts.setSourceMapRange(ts.setOriginalNode(wrapper, member), member.name), sibling(emitter, woven, member)];
}
