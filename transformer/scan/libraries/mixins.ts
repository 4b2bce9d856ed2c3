// A declaration file gives a mixin's result as a type without a name, but the library's metadata has its class.
import type TS from "typescript";
import type { NamedType, TypeKey } from "../../model/types.js";
import { bare } from "../../syntax/bare.js";
import { homeOf } from "../identity.js";
import { symbolAt, type Scanner } from "../scanner.js";
import { loadModule } from "./load.js";

/** The functions that are applied to make a base class, outermost first. Constants are followed. */
function mixinsIn(scanner: Scanner, expression: TS.Expression, depth = 0): TS.Symbol[] {
  const { ts } = scanner;
  const node = bare(ts, expression);
  if (depth > 24) return [];
  if (ts.isCallExpression(node)) {
    const callee = symbolAt(scanner, node.expression);
    return [...(callee ? [callee] : []), ...node.arguments.flatMap((each) => mixinsIn(scanner, each, depth + 1))];
  }
  const constant = symbolAt(scanner, node)?.valueDeclaration;
  const initializer = constant && ts.isVariableDeclaration(constant) && constant.initializer;
  return initializer ? mixinsIn(scanner, initializer, depth + 1) : [];
}

function basesWithMixins(scanner: Scanner, mixins: readonly TS.Symbol[], known: readonly NamedType[]): NamedType[] {
  const bases = [...known];
  let next = 0;
  for (const mixin of mixins) {
    const declaration = mixin.declarations![0]!;
    const { id, origin, around } = homeOf(scanner, declaration);
    const isInside = (key: TypeKey): boolean => key.startsWith(`${id}#${[...around, mixin.name].join(".")}.`);
    const module = origin === "library" ? loadModule(scanner, declaration.getSourceFile().fileName) : undefined;
    const classes = module?.classes.filter(isInside) ?? [];
    if (classes.length === 1) bases.splice(next++, 0, { kind: "named", key: classes[0]!, args: [] });
    else next = Math.max(next, bases.findLastIndex(({ key }) => isInside(key)) + 1);
  }
  return bases;
}

/** Adds libraries' mixins to what the project's classes extend. */
export function addLibraryMixins(scanner: Scanner): void {
  const { ts, declarations, symbols } = scanner;
  for (const type of [...declarations.values()]) {
    if (type.origin !== "project" || type.kind !== "class") continue;
    const clauses = symbols.get(type.key)?.declarations?.find(ts.isClassLike)?.heritageClauses;
    const base = clauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    const mixins = base ? mixinsIn(scanner, base.expression) : [];
    if (mixins.length > 0)
      declarations.set(type.key, { ...type, extends: basesWithMixins(scanner, mixins, type.extends) });
  }
}
