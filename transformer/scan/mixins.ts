// The classes that mixins put between a class and its base. A declared return type hides them from the checker.
import type TS from "typescript";
import type { TypeKey } from "../model/types.js";
import { isAssignmentTarget } from "../syntax/assignment-target.js";
import { bare } from "../syntax/bare.js";
import { returnedExpressions, type FunctionWithBody } from "../syntax/function-body.js";
import { findAll } from "../syntax/search.js";
import { keyOfClass } from "./calls.js";
import { homeOf } from "./identity.js";
import { loadModule } from "./libraries/load.js";
import { consult, symbolAt, type Scanner } from "./scanner.js";

/** Mixins may call each other without end. */
const MAX_DEPTH = 32;
/** Each choice of base gives a bean one more set of chains. Start-up reports an annotated class that was left out. */
const MAX_CHOICES = 16;

/** Classes that extend each other, nearest first. */
type Lineage = readonly TypeKey[];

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

/** The expressions among which an expression picks at run time, if it does. `undefined` stands for one that is not known. */
function choicesOf(scanner: Scanner, node: TS.Expression): (TS.Expression | undefined)[] | undefined {
  const { ts } = scanner;
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node)) return [node.left, node.right];
  const named = ts.isElementAccessExpression(node) ? node.expression : node;
  const declaration = symbolAt(scanner, named)?.valueDeclaration;
  if (!declaration || !(ts.isVariableDeclaration(declaration) || ts.isPropertyAssignment(declaration)))
    return undefined;
  const value = declaration.initializer && bare(ts, declaration.initializer);
  if (named !== node) {
    if (value && ts.isArrayLiteralExpression(value)) return [undefined, ...value.elements];
    const properties = value && ts.isObjectLiteralExpression(value) ? value.properties : [];
    const valueOf = (each: TS.ObjectLiteralElementLike): TS.Expression | undefined =>
      ts.isPropertyAssignment(each) ? each.initializer : ts.isShorthandPropertyAssignment(each) ? each.name : undefined;
    return [undefined, ...properties.map(valueOf)];
  }
  if (ts.isPropertyAssignment(declaration)) return [undefined, value];
  if (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return [value];
  const assigned = (each: TS.Node): TS.Expression | false =>
    ts.isBinaryExpression(each) &&
    ts.isIdentifier(each.left) &&
    isAssignmentTarget(ts, each.left) &&
    symbolAt(scanner, each.left)?.valueDeclaration === declaration &&
    each.right;
  consult(scanner, declaration, node);
  return [undefined, value, ...findAll(ts, declaration.getSourceFile(), assigned)];
}

/**
 * The classes behind a base such as `Logged(Stamped(Base))`, nearest first, read from the mixins' own code.
 * A base that is chosen at run time gives one list for each choice. `known` are the classes that the checker finds in its type.
 */
export function classesBehind(scanner: Scanner, base: TS.Expression, known: ReadonlySet<TypeKey>): Lineage[] {
  const { ts, checker } = scanner;
  const certain = new Set(known);
  const distinct = (lineages: Lineage[]): Lineage[] =>
    [...new Map(lineages.map((each) => [each.join(), each])).values()].slice(0, MAX_CHOICES);
  const reading = new Set<TS.Node>();

  // `given` holds the classes behind the parameters of the mixin that is being read.
  function walk(expression: TS.Expression | undefined, given: ReadonlyMap<TS.Node, Lineage[]>): Lineage[] {
    // `Base = Logged(Base)` and a mixin that calls itself lead back here.
    if (!expression || reading.has(expression) || reading.size > MAX_DEPTH) return [[]];
    reading.add(expression);
    const lineages = distinct(read(bare(ts, expression), given));
    reading.delete(expression);
    return lineages;
  }

  function read(node: TS.Expression, given: ReadonlyMap<TS.Node, Lineage[]>): Lineage[] {
    if (ts.isCallExpression(node)) {
      const fn = checker.getResolvedSignature(node)?.declaration as FunctionWithBody | undefined;
      if (fn?.body) consult(scanner, fn.body, base);
      const returned = fn?.body ? returnedExpressions(ts, fn) : [];
      const passed = node.arguments.map((argument) => walk(argument, given));
      const bound = new Map(passed.map((lineages, index) => [fn?.parameters[index] ?? node, lineages]));
      if (returned.length > 0) return returned.flatMap((each) => walk(each, bound));
      const own = libraryClassIn(scanner, node.expression);
      for (const key of own) certain.add(key);
      // A function whose code cannot be read need not extend the class that it is given.
      return [[...own, ...passed.flatMap(([first = []]) => first).filter((key) => certain.has(key))]];
    }
    const choices = choicesOf(scanner, node);
    if (choices) return choices.flatMap((each) => walk(each, given));
    const declaration = ts.isClassExpression(node) ? node : symbolAt(scanner, node)?.valueDeclaration;
    if (declaration && ts.isParameter(declaration)) return given.get(declaration) ?? [[]];
    const key = declaration && ts.isClassLike(declaration) && keyOfClass(scanner, declaration);
    if (!key) return [[]];
    // A class outside a function knows its own bases.
    const clauses = ts.findAncestor(declaration, ts.isFunctionLike) && declaration.heritageClauses;
    const above = clauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    return walk(above?.expression, given).map((lineage) => [key, ...lineage]);
  }

  return walk(base, new Map());
}
