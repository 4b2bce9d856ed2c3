// Below ES2022, the compiler lowers a class's static code by whether the class as written had a standard decorator.
// With that erased, members' decorators would run outside their scope, and `this` in static code would be lost.
import type TS from "typescript";
import { someNode } from "../syntax/search.js";
import { verbatim, type Emitter } from "./emitter.js";

function hasFragileStatics({ ts }: Emitter, node: TS.ClassLikeDeclaration): boolean {
  const usesThis = (member: TS.Node): boolean =>
    someNode(ts, member, ({ kind }) => kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.SuperKeyword);
  return node.members.some((member) => {
    if (ts.isClassStaticBlockDeclaration(member)) return usesThis(member);
    const modifiers = (member as TS.HasModifiers).modifiers ?? ([] as TS.ModifierLike[]);
    const isStatic = modifiers.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword);
    return modifiers.some(ts.isDecorator) || (isStatic && ts.isPropertyDeclaration(member) && usesThis(member));
  });
}

/** Gives such a class a decorator that does nothing. */
export function stillDecorated(emitter: Emitter, node: TS.ClassLikeDeclaration): TS.ClassLikeDeclaration {
  const { ts, factory, context } = emitter;
  const { target = ts.ScriptTarget.Latest, experimentalDecorators } = context.getCompilerOptions();
  if (experimentalDecorators || target >= ts.ScriptTarget.ES2022) return node;
  const original = ts.getOriginalNode(node) as TS.ClassLikeDeclaration;
  if (!ts.getDecorators(original) || node.modifiers?.some(ts.isDecorator) || !hasFragileStatics(emitter, node))
    return node;
  return factory.replaceDecoratorsAndModifiers(node, [
    factory.createDecorator(verbatim(emitter, "(() => {})")),
    ...(node.modifiers ?? []),
  ]);
}
