import type TS from "typescript";
import { bare } from "../syntax/bare.js";
import { copiesOf } from "./advice-copies.js";
import type { ClassEdits, MemberEdits, Thunk } from "./edits.js";
import { computedKey, parameter, staticMethod, verbatim, type Emitter } from "./emitter.js";
import { weaveMember } from "./woven-method.js";

/** A public way in to a `#private` member: a setter for a field, and a forwarding method for a function. */
function accessorFor(emitter: Emitter, member: TS.ClassElement, key: string): TS.ClassElement {
  const { ts, factory } = emitter;
  const own = factory.createPropertyAccessExpression(
    factory.createThis(),
    factory.createPrivateIdentifier((member.name as TS.PrivateIdentifier).text),
  );
  const value = ts.isPropertyDeclaration(member) && member.initializer ? bare(ts, member.initializer) : undefined;
  const modifiers = (member as TS.HasModifiers).modifiers?.filter(({ kind }) => kind === ts.SyntaxKind.StaticKeyword);
  const name = computedKey(emitter, key);
  if (ts.isMethodDeclaration(member) || (value && ts.isFunctionLike(value))) {
    const call = factory.createCallExpression(own, undefined, [
      factory.createSpreadElement(factory.createIdentifier("args")),
    ]);
    const body = factory.createBlock([factory.createReturnStatement(call)]);
    return factory.createMethodDeclaration(
      modifiers,
      undefined,
      name,
      undefined,
      undefined,
      [parameter(emitter, "args", true)],
      undefined,
      body,
    );
  }
  const body = factory.createBlock([
    factory.createExpressionStatement(factory.createAssignment(own, factory.createIdentifier("value"))),
  ]);
  return factory.createSetAccessorDeclaration(modifiers, name, [parameter(emitter, "value")], body);
}

function redirectSuperCalls(
  emitter: Emitter,
  member: TS.ClassElement,
  { names, callSuper }: NonNullable<MemberEdits["directSuper"]>,
): TS.ClassElement {
  const { ts, factory, context } = emitter;
  const visit = (original: TS.Node): TS.Node => {
    if (ts.isClassLike(original) || ts.isMethodDeclaration(original)) return original;
    const node = ts.visitEachChild(original, visit, context);
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return node;
    if (node.expression.expression.kind !== ts.SyntaxKind.SuperKeyword || !names.includes(node.expression.name.text))
      return node;
    return factory.updateCallExpression(node, verbatim(emitter, callSuper), undefined, [
      factory.createThis(),
      node.expression,
      ...node.arguments,
    ]);
  };
  return ts.visitEachChild(member, visit, context);
}

function editMember(
  emitter: Emitter,
  original: TS.ClassElement,
  { woven, copies, access, directSuper }: MemberEdits,
): TS.ClassElement[] {
  const member = directSuper ? redirectSuperCalls(emitter, original, directSuper) : original;
  return [
    ...(woven ? weaveMember(emitter, woven, member as TS.MethodDeclaration) : [member]),
    ...(copies ? copiesOf(emitter, member as TS.MethodDeclaration, copies) : []),
    ...(access ? [accessorFor(emitter, member, access)] : []),
  ];
}

function emptyMethod(emitter: Emitter, key: string): TS.ClassElement {
  const { factory } = emitter;
  return factory.createMethodDeclaration(
    undefined,
    undefined,
    computedKey(emitter, key),
    undefined,
    undefined,
    [],
    undefined,
    factory.createBlock([]),
  );
}

/** The decorator's own argument expressions, which stay in the user's file because they may name anything in it. */
function thunkMethod(emitter: Emitter, { key, path }: Thunk, decorator: TS.Decorator): TS.ClassElement {
  const { ts, factory } = emitter;
  const written = bare(ts, decorator.expression);
  if (ts.isCallExpression(written) && !path)
    return staticMethod(emitter, key, factory.createArrayLiteralExpression(written.arguments));
  const part = (path ?? []).reduce(
    (holder, index) =>
      factory.createElementAccessExpression(factory.createPropertyAccessExpression(holder, "parts"), index),
    ts.isCallExpression(written) ? written.expression : written,
  );
  return staticMethod(emitter, key, factory.createPropertyAccessExpression(part, "args"));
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
  const members = [
    ...node.members.flatMap((member) => {
      const own = member.name && byName.get(member.name.end);
      return own ? editMember(emitter, member, own) : member;
    }),
    ...(edits.mark ? [emptyMethod(emitter, edits.mark)] : []),
    ...edits.thunks.map((thunk) => thunkMethod(emitter, thunk, decorators.get(thunk.decoratorEnd)!)),
    ...edits.statics.map(([key, lines, parameter]) =>
      staticMethod(emitter, key, verbatim(emitter, lines.join(`${newLine}        `)), parameter),
    ),
  ];
  const list = ts.setTextRange(factory.createNodeArray(members), node.members);
  return ts.isClassDeclaration(node)
    ? factory.updateClassDeclaration(node, node.modifiers, node.name, node.typeParameters, node.heritageClauses, list)
    : factory.updateClassExpression(node, node.modifiers, node.name, node.typeParameters, node.heritageClauses, list);
}
