import type TS from "typescript";
import { annotateItemsOf } from "../syntax/annotate-option.js";
import { bare } from "../syntax/bare.js";
import { someNode } from "../syntax/search.js";
import { hasOwnSuper, isCallee, superMethodName } from "../syntax/super-use.js";
import { copiesOf } from "./advice-copies.js";
import type { ClassEdits, MemberEdits, Thunk } from "../lower/edits.js";
import { computedKey, method, parameter, uncounted, verbatim, type Emitter } from "./emitter.js";
import { registration, weaveMember, type WovenClass } from "./woven-method.js";

/** A public way in to a `#private` member: a setter for a field, and a forwarding method for a function. */
function accessorFor(
  emitter: Emitter,
  member: TS.ClassElement,
  { key, isMethod }: NonNullable<MemberEdits["access"]>,
): TS.ClassElement {
  const { ts, factory } = emitter;
  const own = factory.createPropertyAccessExpression(
    factory.createThis(),
    factory.createPrivateIdentifier((member.name as TS.PrivateIdentifier).text),
  );
  const modifiers = (member as TS.HasModifiers).modifiers?.filter(({ kind }) => kind === ts.SyntaxKind.StaticKeyword);
  const name = computedKey(emitter, key);
  if (isMethod) {
    const call = factory.createCallExpression(own, undefined, [
      factory.createSpreadElement(factory.createIdentifier("args")),
    ]);
    const body = factory.createBlock([factory.createReturnStatement(call)]);
    return method(emitter, name, body, { modifiers, parameters: [parameter(emitter, "args", true)] });
  }
  const body = factory.createBlock([
    factory.createExpressionStatement(factory.createAssignment(own, factory.createIdentifier("value"))),
  ]);
  return factory.createSetAccessorDeclaration(modifiers, name, [parameter(emitter, "value")], body);
}

function redirectSuperUses(
  emitter: Emitter,
  member: TS.ClassElement,
  { directSuper, runtime }: ClassEdits,
): TS.ClassElement {
  const { ts, factory, context } = emitter;
  if (ts.isClassStaticBlockDeclaration(member) || ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static)
    return member;
  const own = member.name && !ts.isComputedPropertyName(member.name) ? member.name.text : undefined;
  const visit = (node: TS.Node): TS.Node => {
    if (hasOwnSuper(ts, node)) return node;
    const name = superMethodName(ts, node);
    if (name === undefined || name === own || !directSuper.includes(name))
      return ts.visitEachChild(node, visit, context);
    const receiver = isCallee(ts, ts.getOriginalNode(node)) ? [factory.createThis()] : [];
    const args = [factory.createStringLiteral(name), node as TS.Expression, ...receiver];
    const call = factory.createCallExpression(verbatim(emitter, `${runtime}.directly`), undefined, args);
    return ts.setSourceMapRange(call, node);
  };
  return ts.visitEachChild(member, visit, context);
}

function editMember(
  emitter: Emitter,
  host: WovenClass,
  member: TS.ClassElement,
  { woven, copies, access }: MemberEdits,
): TS.ClassElement[] {
  return [
    ...(woven ? weaveMember(emitter, host, woven, member as TS.MethodDeclaration) : [member]),
    // A chain that finds no copy of an advice calls the advice itself, with a real join point.
    ...(copies && !emitter.isPlain ? copiesOf(emitter, member as TS.MethodDeclaration, copies) : []),
    ...(access ? [accessorFor(emitter, member, access)] : []),
  ];
}

/** `static [key]() { return value; }` */
function staticMethod(emitter: Emitter, key: string, value: TS.Expression, parameterName?: string): TS.ClassElement {
  const { ts, factory } = emitter;
  const body = factory.createBlock([factory.createReturnStatement(value)], true);
  const modifiers = [factory.createModifier(ts.SyntaxKind.StaticKeyword)];
  const parameters = parameterName ? [parameter(emitter, parameterName)] : [];
  return method(emitter, computedKey(emitter, key), body, { modifiers, parameters });
}

function staticBlock({ factory }: Emitter, expressions: readonly TS.Expression[]): TS.ClassElement {
  const statements = expressions.map((expression) => factory.createExpressionStatement(expression));
  return factory.createClassStaticBlockDeclaration(factory.createBlock(statements));
}

/** The expression of the decorator that ends at an offset, or the item of an `annotate` list that does. */
function writtenAt({ ts }: Emitter, decorators: ReadonlyMap<number, TS.Decorator>, end: number): TS.Expression {
  const items = (): TS.Expression[] => [...decorators.values()].flatMap((each) => annotateItemsOf(ts, each) ?? []);
  return decorators.get(end)?.expression ?? items().find((item) => item.end === end)!;
}

/** The decorator's own argument expressions, which stay in the user's file because they may name anything in it. */
function thunkMethod(emitter: Emitter, { key, path }: Thunk, decorator: TS.Expression): TS.ClassElement {
  const { ts, factory } = emitter;
  const written = bare(ts, decorator);
  const isCall = ts.isCallExpression(written);
  const part = (path ?? []).reduce(
    (holder, index) =>
      factory.createElementAccessExpression(factory.createPropertyAccessExpression(holder, "parts"), index),
    isCall ? written.expression : written,
  );
  const args =
    isCall && !path
      ? factory.createArrayLiteralExpression(written.arguments)
      : factory.createPropertyAccessExpression(part, "args");
  const thunk = staticMethod(emitter, key, args);
  // Arguments may never be asked for, which is no gap in the tests. But a function among them is code to be covered.
  return emitter.isPlain && !someNode(ts, decorator, ts.isFunctionLike) ? uncounted(emitter, thunk) : thunk;
}

/** `node` has had its decorators erased. `decorators` holds those, and the ones that stay, by where they end. */
export function editClass(
  emitter: Emitter,
  node: TS.ClassLikeDeclaration,
  edits: ClassEdits,
  decorators: ReadonlyMap<number, TS.Decorator>,
): TS.ClassLikeDeclaration {
  const { ts, factory, context } = emitter;
  const byName = new Map(edits.members.map((member) => [member.nameEnd, member]));
  const newLine = context.getCompilerOptions().newLine === ts.NewLineKind.CarriageReturnLineFeed ? "\r\n" : "\n";
  const { alias } = edits;
  // A default export without a name takes the alias as its name, much as the compiler calls it `default_1`.
  const isNamed = alias !== undefined && !node.name && ts.isClassDeclaration(node);
  const name = isNamed ? factory.createIdentifier(alias) : node.name;
  const host = { node, edits };
  // Lowered, `this` is `undefined` in the static block of a class that had experimental decorators.
  const self = name ? verbatim(emitter, name.text) : factory.createThis();
  // An alias stands in for a name, as giving a class expression one would change its `name`.
  const opening = [
    ...(alias && !isNamed ? [factory.createAssignment(factory.createIdentifier(alias), self)] : []),
    ...registration(emitter, host, self),
  ];
  const members = [
    ...(opening.length > 0 ? [staticBlock(emitter, opening)] : []),
    ...node.members.flatMap((original) => {
      const member = edits.directSuper.length > 0 ? redirectSuperUses(emitter, original, edits) : original;
      const own = member.name && byName.get(member.name.end);
      return own ? editMember(emitter, host, member, own) : member;
    }),
    ...(edits.mark ? [method(emitter, computedKey(emitter, edits.mark), factory.createBlock([]))] : []),
    ...edits.thunks.map((thunk) => thunkMethod(emitter, thunk, writtenAt(emitter, decorators, thunk.decoratorEnd))),
    ...edits.statics.map(([key, lines, parameter]) =>
      staticMethod(emitter, key, verbatim(emitter, lines.join(`${newLine}        `)), parameter),
    ),
  ];
  const list = ts.setTextRange(factory.createNodeArray(members), node.members);
  return ts.isClassDeclaration(node)
    ? factory.updateClassDeclaration(node, node.modifiers, name, node.typeParameters, node.heritageClauses, list)
    : factory.updateClassExpression(node, node.modifiers, node.name, node.typeParameters, node.heritageClauses, list);
}
