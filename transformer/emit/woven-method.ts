// A method becomes a wrapper that calls the object's chain, and its body moves to a hidden sibling.
import type TS from "typescript";
import { bare } from "../syntax/bare.js";
import { functionInside } from "../syntax/field-function.js";
import { someNode } from "../syntax/search.js";
import { isCallee } from "../syntax/super-use.js";
import type { ClassEdits, WovenMethod } from "../lower/edits.js";
import { list } from "../lower/layout.js";
import { quote } from "../lower/module-scope.js";
import { computedKey, constStatement, method, parameter, uncounted, verbatim, type Emitter } from "./emitter.js";

type Literal = TS.ArrowFunction | TS.FunctionExpression;
type Original = TS.MethodDeclaration | Literal;

/** The class that holds a woven method, without Weftly's decorators. */
export interface WovenClass {
  readonly node: TS.ClassLikeDeclaration;
  readonly edits: ClassEdits;
}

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

/**
 * `this?.[…]` and `chain ? … : …` would be shorter, but each measurably slows every call. The statements have no place
 * in the source map: coverage tools would count their branches, and a debugger would stop at each.
 */
function wrapperBody(emitter: Emitter, woven: WovenMethod, args: readonly string[], fn: Original): TS.Block {
  const { ts, factory, edits } = emitter;
  const { chain } = edits.locals;
  const returning = (callee: string): TS.Statement =>
    factory.createReturnStatement(verbatim(emitter, `${callee}(${["this", ...args].join(", ")})`));
  const advised = [
    constStatement(emitter, chain, verbatim(emitter, woven.chain)),
    factory.createIfStatement(verbatim(emitter, `${chain} !== undefined`), returning(chain)),
  ];
  const guarded = ts.isArrowFunction(fn)
    ? advised
    : [factory.createIfStatement(verbatim(emitter, "this != null"), factory.createBlock(advised, true))];
  return factory.createBlock([...guarded, returning(`${woven.unadvised}.call`)], true);
}

function sibling(emitter: Emitter, woven: WovenMethod, fn: Original): TS.MethodDeclaration {
  const { ts, factory } = emitter;
  const modifiers = fn.modifiers?.filter(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
  const parameters = fn.parameters.map((p) =>
    factory.updateParameterDeclaration(p, undefined, p.dotDotDotToken, p.name, p.questionToken, p.type, p.initializer),
  );
  const { asteriskToken, typeParameters, type } = fn;
  const written = fn.body!;
  const body = ts.isBlock(written)
    ? written
    : factory.createBlock([ts.setSourceMapRange(factory.createReturnStatement(written), written)], true);
  const parts = { modifiers, asteriskToken, typeParameters, parameters, type };
  const moved = method(emitter, computedKey(emitter, woven.body), body, parts);
  // A method stays the same node to the compiler, and so keeps its comments.
  return ts.isMethodDeclaration(fn)
    ? ts.setTextRange(ts.setOriginalNode(moved, fn), fn)
    : ts.setSourceMapRange(moved, fn);
}

const argumentsOf = (parameters: readonly TS.ParameterDeclaration[]): string[] =>
  parameters.map(({ name, dotDotDotToken }) => (dotDotDotToken ? "..." : "") + (name as TS.Identifier).text);

/** V8's coverage leaves out a function that has no name in the code, as an argument has none. */
function named({ factory, isPlain }: Emitter, name: string, fn: TS.Expression): TS.Expression {
  if (!isPlain || name === "__proto__") return fn;
  const key = factory.createStringLiteral(name);
  const holder = factory.createObjectLiteralExpression([factory.createPropertyAssignment(key, fn)]);
  return factory.createElementAccessExpression(holder, key);
}

function fieldWrapper(
  emitter: Emitter,
  { edits: { runtime } }: WovenClass,
  woven: WovenMethod,
  field: TS.PropertyDeclaration,
  fn: Literal,
): TS.Expression {
  const { ts, factory, edits } = emitter;
  const parameters = mirrorParameters(emitter, fn);
  const isHandedOn = fn !== bare(ts, field.initializer!);
  // A function that it is handed to may look for `async` in any way.
  const modifiers = isHandedOn && !fn.asteriskToken ? fn.modifiers : undefined;
  // An arrow has no `arguments`, so only a rest parameter can tell a missing argument from `undefined`.
  const takesRest = ts.isArrowFunction(fn) && woven.hasOptional;
  const taken = takesRest ? [parameter(emitter, edits.locals.rest, true)] : parameters;
  const args = woven.variadic && !ts.isArrowFunction(fn) ? ["...arguments"] : argumentsOf(taken);
  const body = wrapperBody(emitter, woven, args, fn);
  const wrapper = ts.isArrowFunction(fn)
    ? factory.createArrowFunction(modifiers, undefined, taken, undefined, undefined, body)
    : factory.createFunctionExpression(modifiers, undefined, fn.name, undefined, taken, undefined, body);
  const losesKind = !!(fn.asteriskToken ?? fn.modifiers) && !modifiers;
  // Istanbul overlooks a hint on a field's own value, but not on an argument.
  if (!takesRest && !losesKind && !emitter.isPlain) return wrapper;
  const counted = parameters.findIndex((node) => node.initializer ?? node.dotDotDotToken);
  return factory.createCallExpression(verbatim(emitter, `${runtime}.shaped`), undefined, [
    factory.createStringLiteral(fn.name?.text ?? (isHandedOn ? "" : woven.name)),
    factory.createNumericLiteral(counted < 0 ? parameters.length : counted),
    named(emitter, woven.name, uncounted(emitter, wrapper)),
    ...(losesKind ? [verbatim(emitter, `this[${woven.body}]`)] : []),
  ]);
}

function weaveField(
  emitter: Emitter,
  host: WovenClass,
  woven: WovenMethod,
  field: TS.PropertyDeclaration,
): TS.ClassElement[] {
  const { ts, factory } = emitter;
  const fn = functionInside(ts, field.initializer!)!;
  const replaced = (expression: TS.Expression): TS.Expression => {
    const node = bare(ts, expression);
    if (node === fn) return fieldWrapper(emitter, host, woven, field, fn);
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

/** Whether another library's decorator sees a member before the class's static block has run. */
function isDecoratedFirst({ ts, context }: Emitter, { node }: WovenClass, member: TS.ClassElement): boolean {
  if (context.getCompilerOptions().experimentalDecorators) return false;
  return [node, member as TS.MethodDeclaration].some(({ modifiers }) => modifiers?.some(ts.isDecorator));
}

/** Whether a `#private` method is taken as a value. No static block can reach it to give it its kind. */
function isPrivateValue({ ts }: Emitter, { node }: WovenClass, { name }: TS.MethodDeclaration): boolean {
  const isTaken = (each: TS.Node): boolean =>
    ts.isPropertyAccessExpression(each) && each.name.text === name.getText() && !isCallee(ts, each);
  return ts.isPrivateIdentifier(name) && someNode(ts, ts.getOriginalNode(node), isTaken);
}

/** The wrapper's modifiers. `async` would cost a promise a call, so it stays only where the static block comes too late. */
function wrapperModifiers(emitter: Emitter, host: WovenClass, member: TS.MethodDeclaration): TS.ModifierLike[] {
  const { ts, factory } = emitter;
  const all = [...(member.modifiers ?? [])];
  const rest = all.filter(({ kind }) => kind !== ts.SyntaxKind.AsyncKeyword);
  const isEarly = isDecoratedFirst(emitter, host, member);
  if (!member.asteriskToken)
    return isEarly || all.some(ts.isDecorator) || isPrivateValue(emitter, host, member) ? all : rest;
  if (!isEarly) return rest;
  const sample = `${rest.length < all.length ? "async " : ""}function* () {}`;
  const innermost = factory.createDecorator(verbatim(emitter, `${host.edits.runtime}.kindOf(${sample})`));
  return [...rest.filter(ts.isDecorator), innermost, ...rest.filter(ts.isModifier)];
}

/** The call by which a class tells the runtime of its woven methods, if it has any. */
export function registration(emitter: Emitter, host: WovenClass, self: TS.Expression): TS.Expression[] {
  const { factory } = emitter;
  const { key, runtime, members } = host.edits;
  const methods = members.flatMap(({ woven, nameEnd }) => {
    if (!woven) return [];
    const member = host.node.members.find(({ name }) => name?.end === nameEnd);
    const facts = [
      `name: ${quote(woven.name)}`,
      woven.annotations.length > 0 && `annotations: [${woven.annotations.map(quote).join(", ")}]`,
      woven.annotations.length > 0 && woven.rejects && "rejects: true",
      member && isDecoratedFirst(emitter, host, member) && "decorated: true",
    ];
    return `{ ${facts.filter(Boolean).join(", ")} }`;
  });
  if (methods.length === 0) return [];
  const args = [
    self,
    factory.createStringLiteral(key),
    verbatim(emitter, list("[", methods, "]").replaceAll("\n", "\n    ")),
  ];
  return [factory.createCallExpression(verbatim(emitter, `${runtime}.woven`), undefined, args)];
}

export function weaveMember(
  emitter: Emitter,
  host: WovenClass,
  woven: WovenMethod,
  member: TS.MethodDeclaration | TS.PropertyDeclaration,
): TS.ClassElement[] {
  const { ts } = emitter;
  if (!ts.isMethodDeclaration(member)) return weaveField(emitter, host, woven, member);
  const parameters = mirrorParameters(emitter, member);
  const body = wrapperBody(emitter, woven, woven.variadic ? ["...arguments"] : argumentsOf(parameters), member);
  const { typeParameters, type } = member;
  const modifiers = wrapperModifiers(emitter, host, member);
  const wrapper = uncounted(
    emitter,
    method(emitter, member.name, body, { modifiers, typeParameters, parameters, type }),
  );
  // A stack frame in the wrapper leads to the method's name, and the body's place begins there too, after any decorator.
  return [
    ts.setSourceMapRange(ts.setOriginalNode(wrapper, member), member.name),
    ts.setSourceMapRange(sibling(emitter, woven, member), { pos: member.name.pos, end: member.end }),
  ];
}
