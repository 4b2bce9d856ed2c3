import type TS from "typescript";
import type { Call, Construction, Decoration, FileModel } from "../model/model.js";
import type { TypeKey } from "../model/types.js";
import { dressed } from "../syntax/assignment-target.js";
import { findAll } from "../syntax/search.js";
import { valuesIn } from "./annotation-values.js";
import { hasDecorator } from "./annotations.js";
import { callOf, keyOfClass, watchedNames } from "./calls.js";
import { decorationsOf } from "./decorations.js";
import { reportEarlyFieldUses } from "./early-field-uses.js";
import { homeOf, identityOf, keyOfSymbol, placeOf } from "./identity.js";
import { reportIdleMarks } from "./idle-marks.js";
import { importsOf } from "./imports.js";
import { memberName } from "./members.js";
import { isCommonJs } from "./module-format.js";
import { mentionPointcutNames } from "./pointcut-names.js";
import { symbolAt, type Scanner } from "./scanner.js";

function constructionOf(scanner: Scanner, node: TS.NewExpression): Construction | undefined {
  const { ts } = scanner;
  const symbol = symbolAt(scanner, node.expression);
  const declaration = symbol?.declarations?.find(ts.isClassLike);
  if (!symbol || !declaration || !["project", "library"].includes(homeOf(scanner, declaration).origin))
    return undefined;
  const isFactory = (holder: TS.Node): boolean =>
    // What the factory of a Nest provider returns is advised too.
    (ts.isObjectLiteralElement(holder) && holder.name?.getText() === "useFactory") ||
    (ts.isMethodDeclaration(holder) &&
      (memberName(ts, holder) === "getObject" || hasDecorator(scanner, holder, "Bean")));
  return {
    class: keyOfSymbol(scanner, symbol),
    at: placeOf(scanner, node),
    inFactory: !!ts.findAncestor(node, isFactory),
    isUsedAtOnce: ts.isPropertyAccessExpression(dressed(ts, node).parent),
  };
}

/** The nodes of a file that later steps look at. Walking every file again would take longer than those steps do. */
export interface Notable {
  readonly classesAndCalls: readonly TS.Node[];
  readonly values: readonly TS.Expression[];
}

/** Gives a file's types their keys, in source order, before anything can refer to them. */
export function nameTypes(scanner: Scanner, file: TS.SourceFile): Notable {
  const { ts } = scanner;
  const classesAndCalls: TS.Node[] = [];
  const values: TS.Expression[] = [];
  const visit = (node: TS.Node): void => {
    if (ts.isInterfaceDeclaration(node) || ts.isEnumDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
      const symbol = symbolAt(scanner, node.name);
      const key = symbol && keyOfSymbol(scanner, symbol);
      // An interface's members tell which classes fit it by shape alone.
      if (key && ts.isInterfaceDeclaration(node)) scanner.wantMembers.add(key);
      // Of these three, only an enum holds code.
      if (ts.isEnumDeclaration(node)) values.push(...findAll(ts, node, (each) => valuesIn(ts, each)).flat());
      return;
    }
    if (ts.isClassLike(node)) keyOfClass(scanner, node);
    if (ts.isClassLike(node) || ts.isCallExpression(node) || ts.isNewExpression(node)) classesAndCalls.push(node);
    valuesIn(ts, node)?.forEach((value) => values.push(value));
    ts.forEachChild(node, visit);
  };
  visit(file);
  return { classesAndCalls, values };
}

export function scanFile(scanner: Scanner, file: TS.SourceFile, { classesAndCalls }: Notable): FileModel {
  const { ts } = scanner;
  const classes: TypeKey[] = [];
  const decorations: Decoration[] = [];
  const calls: Call[] = [];
  const constructions: Construction[] = [];
  const names = watchedNames(scanner, file);
  for (const node of classesAndCalls) {
    if (ts.isClassLike(node)) {
      const key = keyOfClass(scanner, node);
      if (!key || classes.includes(key)) continue;
      classes.push(key);
      scanner.wantMembers.add(key);
      const own = decorationsOf(scanner, node, key);
      decorations.push(...own);
      mentionPointcutNames(scanner, node, own);
      reportIdleMarks(scanner, node, key);
      reportEarlyFieldUses(scanner, node, own);
    } else {
      const call = callOf(scanner, node as TS.CallExpression, names);
      const construction = ts.isNewExpression(node) && constructionOf(scanner, node);
      if (call) calls.push(call);
      if (call) for (const hooks of scanner.hooks) hooks.call?.(scanner, node, call);
      if (construction) constructions.push(construction);
    }
  }
  const { path, id, folders } = identityOf(scanner, file);
  return {
    path,
    id,
    folders,
    commonJs: isCommonJs(scanner, file),
    classes,
    decorations,
    calls,
    constructions,
    imports: importsOf(scanner, file),
    // These two need every file's classes, so the scan fills them in last.
    detachments: [],
    exports: [],
  };
}
