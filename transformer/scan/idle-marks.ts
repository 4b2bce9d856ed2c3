// Marks that look as if the build reads them, where it does not.
import type TS from "typescript";
import * as messages from "../messages/no-effect.js";
import type { TypeKey } from "../model/types.js";
import { someNode } from "../syntax/search.js";
import { annotationsOf, hasDecorator, TYPE_LEVEL } from "./annotations.js";
import { isOurs, placeOf } from "./identity.js";
import { hasModifier, symbolAt, type Scanner } from "./scanner.js";

const INJECTING = ["Autowired", "Resource", "Value", "Bean", "Provided"];
const OUR_TYPES = new Set(["Decorator", "Marker", "ClassMarker"]);

/** `Qualified`, `Configured` or `Lazy`, if a type is written as that. An alias of one may be used anywhere. */
function typeLevelMark(scanner: Scanner, type: TS.TypeNode | undefined): string | undefined {
  const { ts } = scanner;
  if (type && ts.isUnionTypeNode(type)) return type.types.map((each) => typeLevelMark(scanner, each)).find(Boolean);
  const symbol = type && ts.isTypeReferenceNode(type) && type.typeArguments && symbolAt(scanner, type.typeName);
  return symbol && TYPE_LEVEL.has(symbol.name) && isOurs(scanner, symbol) ? symbol.name : undefined;
}

/** Whether anything in the class assigns to a property of that name. */
function isAssigned({ ts }: Scanner, holder: TS.Node, name: string): boolean {
  const assigns = (node: TS.Node): boolean =>
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
    node.operatorToken.kind <= ts.SyntaxKind.LastAssignment &&
    ts.isPropertyAccessExpression(node.left) &&
    node.left.name.text === name;
  return someNode(ts, holder, assigns);
}

function reportTypeLevel(scanner: Scanner, node: TS.ClassLikeDeclaration, member: TS.ClassElement): void {
  const { ts, checker } = scanner;
  const isField = ts.isPropertyDeclaration(member);
  const slots = isField
    ? [member]
    : ts.isMethodDeclaration(member) || ts.isSetAccessor(member)
      ? member.parameters
      : [];
  for (const slot of slots) {
    const mark = typeLevelMark(scanner, slot.type);
    if (!mark) continue;
    const name = member.name!.getText();
    const isStatic = hasModifier(scanner, member, ts.SyntaxKind.StaticKeyword);
    if (isField && ((mark === "Configured" && !isStatic) || isAssigned(scanner, node, name))) continue;
    if (hasModifier(scanner, member, ts.SyntaxKind.AbstractKeyword)) continue;
    // Another overload, or the member that this one overrides, may carry the decorator.
    const bases = node.heritageClauses?.flatMap(({ types }) => types) ?? [];
    const declarations = [
      ...(checker.getSymbolAtLocation(member.name!)?.declarations ?? [member]),
      ...bases.flatMap((base) => checker.getTypeAtLocation(base).getProperty(name)?.declarations ?? []),
    ];
    if (declarations.some((each) => hasDecorator(scanner, each, ...INJECTING))) continue;
    scanner.report(messages.idleType({ at: placeOf(scanner, slot.type!), mark, member: name }));
  }
}

/** One of our decorators that reaches its place through a function or a variable, where the build cannot follow. */
function reportHidden(scanner: Scanner, decorated: TS.Node, owner: TypeKey): void {
  const { ts, checker } = scanner;
  for (const decorator of (ts.canHaveDecorators(decorated) && ts.getDecorators(decorated)) || []) {
    const at = placeOf(scanner, decorator);
    const isRead = annotationsOf(scanner, decorated, owner, "").some(
      (use) => use.at.start === at.start && use.origin !== "foreign",
    );
    if (isRead) continue;
    const type = checker.getTypeAtLocation(decorator.expression);
    const symbol = type.aliasSymbol ?? type.getSymbol();
    if (symbol && OUR_TYPES.has(symbol.name) && isOurs(scanner, symbol))
      scanner.report(messages.hiddenDecorator({ at, text: decorator.expression.getText().split("(")[0] || "(…)" }));
  }
}

export function reportIdleMarks(scanner: Scanner, node: TS.ClassLikeDeclaration, owner: TypeKey): void {
  reportHidden(scanner, node, owner);
  for (const member of node.members) {
    reportTypeLevel(scanner, node, member);
    const parameters = scanner.ts.isFunctionLike(member) ? member.parameters : [];
    for (const decorated of [member, ...parameters]) reportHidden(scanner, decorated, owner);
  }
}
