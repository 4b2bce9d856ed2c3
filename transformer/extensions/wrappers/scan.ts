// Reading the functions that an annotation is given, such as a cache's `key`, against the method that it stands on.
import type TS from "typescript";
import { optionDoesNotFit } from "../../messages/wrappers.js";
import type { AnnotationUse, Method } from "../../model/declarations.js";
import { annotationCallOf, annotationOriginOf } from "../../scan/annotation-symbols.js";
import { placeOf } from "../../scan/identity.js";
import { symbolAt, type Scanner } from "../../scan/scanner.js";
import { bare } from "../../syntax/bare.js";

/** The arguments of each use of one of Weftly's decorators that an expression stands for, through constants and parts. */
function argumentListsIn(
  scanner: Scanner,
  expression: TS.Expression,
  name: string,
  depth = 0,
): (readonly TS.Expression[])[] {
  const { ts } = scanner;
  const node = bare(ts, expression);
  const symbol = symbolAt(scanner, ts.isCallExpression(node) ? bare(ts, node.expression) : node);
  if (!symbol || depth > 8) return [];
  const given = ts.isCallExpression(node) ? node.arguments : [];
  if (annotationOriginOf(scanner, symbol) === "weftly") return symbol.name === name ? [given] : [];
  const parts = annotationCallOf(scanner, symbol)?.arguments;
  if (parts) return parts.flatMap((part) => argumentListsIn(scanner, part, name, depth + 1));
  const declaration = symbol.valueDeclaration;
  const alias = declaration && ts.isVariableDeclaration(declaration) && declaration.initializer;
  return alias ? argumentListsIn(scanner, alias, name, depth + 1).map((first) => [...first, ...given]) : [];
}

/** The argument at `index` of a use on `node`. It is not found for a part of a library's composed annotation. */
export function argumentNodeOf(
  scanner: Scanner,
  node: TS.Node,
  uses: readonly AnnotationUse[],
  use: AnnotationUse,
  index: number,
): TS.Expression | undefined {
  const { ts } = scanner;
  const holder = ts.findAncestor(node, (each) => ts.isClassElement(each) || ts.isClassLike(each));
  const decorators = (holder && ts.canHaveDecorators(holder) && ts.getDecorators(holder)) || [];
  const decorator = decorators.find((each) => placeOf(scanner, each).start === use.at.start);
  const siblings = uses.filter(({ at, key }) => at.start === use.at.start && key === use.key);
  const lists = decorator ? argumentListsIn(scanner, decorator.expression, use.name) : [];
  return lists.length === siblings.length ? lists[siblings.indexOf(use)]?.[index] : undefined;
}

/** The signature of the function under `name` in an options object. */
export function functionIn(
  { checker }: Scanner,
  options: TS.Expression | undefined,
  name: string,
): TS.Signature | undefined {
  const property = options && checker.getTypeAtLocation(options).getProperty(name);
  return property && checker.getNonNullableType(checker.getTypeOfSymbol(property)).getCallSignatures()[0];
}

/** The types of a method's parameters. That of a rest parameter is the array's. */
export function parameterTypesOf({ checker }: Scanner, fn: TS.SignatureDeclaration): TS.Type[] {
  return (checker.getSignatureFromDeclaration(fn)?.parameters ?? []).map((each) => checker.getTypeOfSymbol(each));
}

/** A value that a function will be given. With `rest`, it stands for any number of them. */
export interface Given {
  readonly name: string;
  readonly type: TS.Type;
  readonly rest?: boolean;
}

export function argumentsOf(scanner: Scanner, fn: TS.SignatureDeclaration, { parameters }: Method): Given[] {
  return parameterTypesOf(scanner, fn).map((type, index) => {
    const { name, rest } = parameters[index]!;
    return { name: `'${name}'`, type: (rest && type.getNumberIndexType()) || type, rest };
  });
}

const givenAt = (given: readonly Given[], index: number): Given | undefined =>
  given[index] ?? (given.at(-1)?.rest ? given.at(-1) : undefined);

/** The compiler types a parameter without an annotation as `any`. This follows it, through properties, to what it is given. */
export function givenTypeOf(
  scanner: Scanner,
  expression: TS.Node,
  fn: TS.Node,
  given: readonly Given[],
): TS.Type | undefined {
  const { ts, checker } = scanner;
  const inner = (holder: TS.Node, name: string): TS.Type | undefined => {
    const type = givenTypeOf(scanner, holder, fn, given);
    const property = type && checker.getApparentType(checker.getNonNullableType(type)).getProperty(name);
    return property && checker.getTypeOfSymbol(property);
  };
  if (ts.isPropertyAccessExpression(expression)) return inner(expression.expression, expression.name.text);
  if (ts.isBindingElement(expression) && ts.isObjectBindingPattern(expression.parent) && !expression.dotDotDotToken)
    return inner(expression.parent.parent, (expression.propertyName ?? expression.name).getText());
  if (ts.isParameter(expression)) {
    const isUntyped = expression.parent === fn && !expression.type && !expression.dotDotDotToken;
    return isUntyped ? givenAt(given, expression.parent.parameters.indexOf(expression))?.type : undefined;
  }
  const declaration = ts.isIdentifier(expression) && checker.getSymbolAtLocation(expression)?.valueDeclaration;
  return declaration ? givenTypeOf(scanner, declaration, fn, given) : undefined;
}

/** The first property that a function reads of an untyped parameter, and that what it is given does not have. */
function missingProperty(scanner: Scanner, fn: TS.Node, given: readonly Given[]): string | undefined {
  const { ts, checker } = scanner;
  const visit = (node: TS.Node): string | undefined => {
    const isBound = ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken;
    const [holder, name] = ts.isPropertyAccessExpression(node)
      ? [node.expression, node.name]
      : isBound
        ? [node.parent.parent, node.propertyName ?? node.name]
        : [];
    const type = holder && ts.isIdentifier(name!) && givenTypeOf(scanner, holder, fn, given);
    if (type && !(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown))) {
      const has = (member: TS.Type): boolean =>
        !!(checker.getPropertyOfType(checker.getApparentType(member), name!.getText()) ?? member.getStringIndexType());
      if (!(type.isUnion() ? type.types : [type]).some(has))
        return `it reads '${name!.getText()}', which ${checker.typeToString(type)} does not have`;
    }
    return ts.forEachChild(node, visit);
  };
  return visit(fn);
}

function misfit(scanner: Scanner, signature: TS.Signature, given: readonly Given[]): string | undefined {
  const { ts, checker } = scanner;
  for (const [index, parameter] of signature.parameters.entries()) {
    const node = parameter.valueDeclaration as TS.ParameterDeclaration | undefined;
    const declared = checker.getTypeOfSymbol(parameter);
    const isRest = !!node?.dotDotDotToken;
    const offered = isRest ? given.slice(index) : [givenAt(given, index)];
    for (const [offset, each] of offered.entries()) {
      if (!each)
        return `it takes '${parameter.name}', but is given only ${given.length} argument${given.length === 1 ? "" : "s"}`;
      const item = isRest ? declared.getProperty(String(offset)) : undefined;
      const wanted = item ? checker.getTypeOfSymbol(item) : isRest ? declared.getNumberIndexType() : declared;
      // A default value stands in for `undefined`, and a type parameter takes whatever it is given.
      const type = node?.initializer ? checker.getNonNullableType(each.type) : each.type;
      if (!wanted || signature.typeParameters?.length || checker.isTypeAssignableTo(type, wanted)) continue;
      return `it takes ${checker.typeToString(wanted)}, but ${each.name} is ${checker.typeToString(each.type)}`;
    }
  }
  const { declaration } = signature;
  return declaration && ts.isFunctionLike(declaration) ? missingProperty(scanner, declaration, given) : undefined;
}

/** Reports a function that cannot take what it will be given. Gives whether it fits. */
export function checkFunction(
  scanner: Scanner,
  signature: TS.Signature | undefined,
  given: readonly Given[],
  { use, option, method }: { use: AnnotationUse; option: string; method: Method },
): boolean {
  const why = signature && misfit(scanner, signature, given);
  if (!why) return true;
  const list = given.map(({ name, type }) => `${name} (${scanner.checker.typeToString(type)})`).join(", ");
  const fix = `It is given ${list || "nothing"}.`;
  scanner.report(optionDoesNotFit({ at: use.at, decorator: use.name, option, method: `'${method.name}'`, why, fix }));
  return false;
}
