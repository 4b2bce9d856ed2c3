import type TS from "typescript";
import type { Decoration, Target } from "../model/model.js";
import type { TypeKey } from "../model/types.js";
import { annotationsOf } from "./annotations.js";
import { functionOf, memberName } from "./members.js";
import { hasModifier, type Scanner } from "./scanner.js";

function targetOf(scanner: Scanner, member: TS.ClassElement): Target {
  const { ts } = scanner;
  if (ts.isConstructorDeclaration(member)) return "constructor";
  if (memberName(ts, member) === undefined) return "member with a computed name";
  if (ts.isGetAccessor(member)) return "getter";
  if (hasModifier(scanner, member, ts.SyntaxKind.StaticKeyword))
    return ts.isMethodDeclaration(member) ? "static method" : "static field";
  if (ts.isMethodDeclaration(member)) return "method";
  if (ts.isSetAccessor(member)) return "setter";
  return functionOf(scanner, member) ? "function-field" : "field";
}

/** Every decorator in a class that the build erases, and what it stands on. */
export function decorationsOf(scanner: Scanner, node: TS.ClassLikeDeclaration, owner: TypeKey): Decoration[] {
  const { ts } = scanner;
  const on = (decorated: TS.Node, target: () => Target, member?: string): Decoration[] =>
    annotationsOf(scanner, decorated, owner, member ?? "class")
      .filter((use) => use.origin !== "foreign")
      .flatMap((use): Decoration[] => [
        { use, target: target(), owner, member },
        ...(use.annotates ?? []).map((each): Decoration => ({ use: each, target: "product", owner, member })),
      ]);
  return [
    ...on(node, () => "class"),
    ...node.members.flatMap((member) => {
      const name = memberName(ts, member) ?? "constructor";
      const parameters = ts.isFunctionLike(member) ? member.parameters : [];
      return [
        ...on(member, () => targetOf(scanner, member), name),
        ...parameters.flatMap((parameter) => on(parameter, () => "parameter", name)),
      ];
    }),
  ];
}
