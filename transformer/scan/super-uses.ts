import type TS from "typescript";
import type { SuperUse } from "../model/declarations.js";
import { hasOwnSuper, superMethodName } from "../syntax/super-use.js";
import { placeOf } from "./identity.js";
import { hasModifier, type Scanner } from "./scanner.js";

/** The base class's methods that a member reaches, but for the one that it overrides. */
export function superUsesIn(scanner: Scanner, member: TS.ClassElement | TS.TypeElement): SuperUse[] {
  const { ts } = scanner;
  const holder = member.parent;
  if (!ts.isClassLike(holder) || !holder.heritageClauses || hasModifier(scanner, member, ts.SyntaxKind.StaticKeyword))
    return [];
  if (!member.getSourceFile().text.slice(member.pos, member.end).includes("super")) return [];
  const from = member.name && !ts.isComputedPropertyName(member.name) ? member.name.text : undefined;
  const uses = new Map<string, SuperUse>();
  const visit = (node: TS.Node): void => {
    const name = superMethodName(ts, node);
    if (name !== undefined && name !== from) {
      const at = placeOf(scanner, member.name ?? node);
      uses.set(name, { name, from: from ?? member.name?.getText() ?? "constructor", at });
    }
    if (!hasOwnSuper(ts, node)) ts.forEachChild(node, visit);
  };
  ts.forEachChild(member, visit);
  return [...uses.values()];
}
