import type TS from "typescript";
import type { CallEdits } from "../lower/edits.js";
import { CLASS_LIST } from "../model/library.js";
import { nameNodeOf } from "../syntax/name-node.js";
import { editClass } from "./class.js";
import { constStatement, verbatim, type Emitter } from "./emitter.js";
import { withAdditions, withoutIdleImports } from "./imports.js";
import { stillDecorated } from "./still-decorated.js";

function editCall(
  emitter: Emitter,
  node: TS.CallExpression | TS.NewExpression,
  { prepend, append, token }: CallEdits,
): TS.Node {
  const { ts, factory } = emitter;
  const written = (node.arguments ?? []).map((argument, index) => {
    if (index !== token?.index) return argument;
    const type = factory.createPropertyAssignment("type", factory.createStringLiteral(token.type));
    if (token.alone) return factory.createObjectLiteralExpression([type]);
    return factory.createObjectLiteralExpression([type, factory.createPropertyAssignment("class", argument)]);
  });
  const added = (texts: readonly string[]): TS.Expression[] => texts.map((text) => verbatim(emitter, text));
  const args = [...added(prepend === undefined ? [] : [prepend]), ...written, ...added(append)];
  return ts.isCallExpression(node)
    ? factory.updateCallExpression(node, node.expression, node.typeArguments, args)
    : factory.updateNewExpression(node, node.expression, node.typeArguments, args);
}

function exportStatement(emitter: Emitter, name: string, value: string): TS.Statement {
  const { ts, factory } = emitter;
  return constStatement(emitter, name, verbatim(emitter, value), [factory.createModifier(ts.SyntaxKind.ExportKeyword)]);
}

/** Declares the variable that holds a class, so that each evaluation of the class has one of its own. */
function withAlias({ ts, factory, context }: Emitter, node: TS.ClassLikeDeclaration, alias: string): TS.Node[] {
  const list = factory.createVariableDeclarationList([factory.createVariableDeclaration(alias)], ts.NodeFlags.Let);
  const declaration = factory.createVariableStatement(undefined, list);
  if (ts.isClassDeclaration(node)) return node.name?.text === alias ? [node] : [declaration, node];
  const around = ts.findAncestor(
    ts.getOriginalNode(node),
    (each) => ts.isFunctionLike(each) || ts.isIterationStatement(each, false),
  );
  if (around && !ts.isFunctionLike(around))
    return [factory.createImmediatelyInvokedArrowFunction([declaration, factory.createReturnStatement(node)])];
  context.hoistVariableDeclaration(factory.createIdentifier(alias));
  return [node];
}

/** Applies the planned edits. It decides nothing. */
export function editFile(emitter: Emitter, file: TS.SourceFile): TS.SourceFile {
  const { ts, factory, context, edits } = emitter;
  const erasedEnds = new Set(edits.erased);
  const calls = new Map(edits.calls.map((call) => [call.end, call]));
  const classes = new Map(edits.classes.map((type) => [type.nameEnd, type]));
  const decorators = new Map<number, TS.Decorator>();
  // Most of a file is bodies with nothing to edit, and walking them would be most of the work.
  const ends = [...calls.keys(), ...classes.keys()];
  const isPlainBody = (node: TS.Node): boolean =>
    ts.isBlock(node) &&
    node.pos >= 0 &&
    ends.length < 50 &&
    !ends.some((end) => node.pos < end && end <= node.end) &&
    !file.text.slice(node.pos, node.end).includes("@");
  const visit = (original: TS.Node): TS.VisitResult<TS.Node | undefined> => {
    if (ts.isImportDeclaration(original) || (ts.isTypeNode(original) && !ts.isExpressionWithTypeArguments(original)))
      return original;
    if (isPlainBody(original)) return original;
    // These hold no code, and the compiler asserts when it is made to visit a half-written one.
    if (ts.isIndexSignatureDeclaration(original) || ts.isInterfaceDeclaration(original)) return original;
    const node = ts.visitEachChild(original, visit, context);
    if (ts.isDecorator(node)) {
      decorators.set(node.end, node);
      return erasedEnds.has(node.end) ? undefined : node;
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      return calls.has(node.end) ? editCall(emitter, node, calls.get(node.end)!) : node;
    }
    if (!ts.isClassLike(node)) return node;
    const own = classes.get(nameNodeOf(ts, ts.getOriginalNode(node)).end);
    if (!own) return stillDecorated(emitter, node);
    const edited = stillDecorated(emitter, editClass(emitter, node, own, decorators));
    const following = [
      ...(own.after ? [factory.createExpressionStatement(verbatim(emitter, own.after))] : []),
      ...(own.exportAs && node.name ? [exportStatement(emitter, own.exportAs, node.name.text)] : []),
    ];
    const all = [...(own.alias ? withAlias(emitter, edited, own.alias) : [edited]), ...following];
    return all.length > 1 ? all : all[0];
  };
  const edited = ts.visitEachChild(file, visit, context);
  const erased = [...decorators.values()].filter(({ end }) => erasedEnds.has(end));
  const statements = withAdditions(
    emitter,
    file,
    withoutIdleImports(emitter, edited, erased, erased.length < decorators.size),
  );
  for (const text of edits.functions) statements.push(factory.createExpressionStatement(verbatim(emitter, text)));
  if (edits.classList) statements.push(exportStatement(emitter, CLASS_LIST, edits.classList));
  return factory.updateSourceFile(edited, ts.setTextRange(factory.createNodeArray(statements), file.statements));
}
