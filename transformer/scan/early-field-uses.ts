// Fields are injected once the object exists, so its constructor and its initialisers see them unset.
import type TS from "typescript";
import { earlyFieldUse } from "../messages/no-effect.js";
import type { Decoration } from "../model/model.js";
import { placeOf } from "./identity.js";
import { hasModifier, type Scanner } from "./scanner.js";

const INJECTING = ["Autowired", "Resource", "Value"];

/** `decorations` are the class's own. */
export function reportEarlyFieldUses(
  scanner: Scanner,
  type: TS.ClassLikeDeclaration,
  decorations: readonly Decoration[],
): void {
  const { ts } = scanner;
  const unset = new Map(
    decorations
      .filter(({ use, target }) => target === "field" && use.origin === "weftly" && INJECTING.includes(use.name))
      .map(({ member, use }) => [member, use.name]),
  );
  if (unset.size === 0) return;
  const visit = (node: TS.Node, where: string): void => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) return;
    ts.forEachChild(node, (child) => visit(child, where));
    if (!ts.isPropertyAccessExpression(node) || node.expression.kind !== ts.SyntaxKind.ThisKeyword) return;
    const { parent, name } = node;
    const decorator = unset.get(name.text);
    // One report is enough, and after an assignment the field has a value.
    if (!decorator || !unset.delete(name.text)) return;
    const operator = ts.isBinaryExpression(parent) && parent.left === node ? parent.operatorToken.kind : 0;
    if (operator >= ts.SyntaxKind.FirstAssignment && operator <= ts.SyntaxKind.LastAssignment) return;
    scanner.report(earlyFieldUse({ at: placeOf(scanner, node), name: name.text, decorator, where }));
  };
  for (const member of type.members.filter(ts.isPropertyDeclaration)) {
    if (member.initializer && !hasModifier(scanner, member, ts.SyntaxKind.StaticKeyword))
      visit(member.initializer, "in a field's initialiser");
  }
  for (const { body } of type.members.filter(ts.isConstructorDeclaration)) if (body) visit(body, "in the constructor");
}
