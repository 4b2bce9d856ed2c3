// The classes that mixins put between a class and its base. A declared return type hides them from the checker.
import type TS from "typescript";
import type { TypeKey } from "../model/types.js";
import { bare } from "../syntax/bare.js";
import { returnedExpressions, type FunctionWithBody } from "../syntax/function-body.js";
import { keyOfClass } from "./calls.js";
import { homeOf } from "./identity.js";
import { loadModule } from "./libraries/load.js";
import { symbolAt, type Scanner } from "./scanner.js";

/** Mixins may call each other without end. */
const MAX_DEPTH = 32;

/** The class that a library's function declares. Its declaration file has no name for it, but its metadata has. */
function libraryClassIn(scanner: Scanner, callee: TS.Expression): TypeKey[] {
  const symbol = symbolAt(scanner, callee);
  if (!symbol) return [];
  const declaration = symbol.declarations![0]!;
  const { id, origin, around } = homeOf(scanner, declaration);
  const module = origin === "library" ? loadModule(scanner, declaration.getSourceFile().fileName) : undefined;
  const classes = module?.classes.filter((key) => key.startsWith(`${id}#${[...around, symbol.name].join(".")}.`));
  return classes?.length === 1 ? classes : [];
}

/**
 * The classes behind a base such as `Logged(Stamped(Base))`, nearest first, read from the mixins' own code.
 * `known` are the classes that the checker finds in the base's type.
 */
export function classesBehind(scanner: Scanner, base: TS.Expression, known: ReadonlySet<TypeKey>): readonly TypeKey[] {
  const { ts, checker } = scanner;
  const certain = new Set(known);

  // `given` holds the classes behind the parameters of the mixin that is being read.
  function walk(expression: TS.Expression, given: ReadonlyMap<TS.Node, TypeKey[]>, depth: number): TypeKey[] {
    if (depth > MAX_DEPTH) return [];
    const node = bare(ts, expression);
    const inner = (next: TS.Expression, bound = given): TypeKey[] => walk(next, bound, depth + 1);
    if (ts.isCallExpression(node)) {
      const fn = checker.getResolvedSignature(node)?.declaration as FunctionWithBody | undefined;
      const [returned, ...others] = fn?.body ? returnedExpressions(ts, fn) : [];
      const passed = node.arguments.map((argument) => inner(argument));
      if (returned && others.length === 0)
        return inner(returned, new Map(passed.map((classes, index) => [fn!.parameters[index]!, classes])));
      const own = libraryClassIn(scanner, node.expression);
      for (const key of own) certain.add(key);
      // A function whose code cannot be read need not extend the class that it is given.
      return [...own, ...passed.flat().filter((key) => certain.has(key))];
    }
    const declaration = ts.isClassExpression(node) ? node : symbolAt(scanner, node)?.valueDeclaration;
    if (!declaration) return [];
    if (ts.isParameter(declaration)) return given.get(declaration) ?? [];
    if (ts.isVariableDeclaration(declaration)) {
      const isFixed = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
      return isFixed && declaration.initializer ? inner(declaration.initializer) : [];
    }
    const key = ts.isClassLike(declaration) && keyOfClass(scanner, declaration);
    if (!key) return [];
    // A class outside a function knows its own bases.
    const clauses = ts.findAncestor(declaration, ts.isFunctionLike) && declaration.heritageClauses;
    const above = clauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    return [key, ...(above ? inner(above.expression) : [])];
  }

  return walk(base, new Map(), 0);
}
