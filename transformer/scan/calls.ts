// Calls of Weftly's functions that the build checks or adds an argument to.
import type TS from "typescript";
import type { Value } from "../model/declarations.js";
import type { Call } from "../model/model.js";
import type { TypeKey, TypeRef } from "../model/types.js";
import { partsOf, referencesOf } from "../model/values.js";
import { bare } from "../syntax/bare.js";
import { TYPE_LEVEL, typeLevelAnnotations } from "./annotations.js";
import { identityOf, isOurs, keyOfSymbol, placeOf } from "./identity.js";
import { factoryIn, wantMembersOf } from "./registrations.js";
import { symbolAt, type Scanner } from "./scanner.js";
import { refOfNode, refOfType } from "./type-refs.js";
import { valueOf } from "./values.js";

/** The container's functions, methods and classes whose calls the model records. */
const CONTAINER_CALLS = [
  "annotation",
  "createContext",
  "ApplicationContext",
  "getBean",
  "getBeanAsync",
  "getBeanProvider",
  "getBeansOfType",
  "getBeanNamesForType",
  "isTypeMatch",
  "containsBean",
  "publishEvent",
  "addApplicationListener",
  "registerBeanDefinition",
  "registerSingleton",
  "registerAlias",
  "registerScope",
];

/** Those, and the ones that extensions add. */
export const watchedCallsOf = (hooks: Scanner["hooks"]): Set<string> =>
  new Set([...CONTAINER_CALLS, ...hooks.flatMap(({ calls }) => calls ?? [])]);

/** The local names under which a file imports watched functions. */
export function watchedNames({ ts, watchedCalls: watched }: Scanner, file: TS.SourceFile): ReadonlySet<string> {
  const renamed = file.statements
    .filter(ts.isImportDeclaration)
    .flatMap(({ importClause }) => (importClause?.namedBindings as TS.NamedImports | undefined)?.elements ?? [])
    .filter(({ propertyName }) => propertyName && watched.has(propertyName.text));
  return renamed.length === 0 ? watched : new Set([...watched, ...renamed.map(({ name }) => name.text)]);
}

export function keyOfClass(scanner: Scanner, node: TS.ClassLikeDeclaration): TypeKey | undefined {
  const type = scanner.checker.getTypeAtLocation(node);
  // A mixin's class expression has an intersection type, of the class and the constructor that it extends.
  const parts = type.isIntersection() ? type.types : [type];
  const symbol = parts.map((part) => part.getSymbol()).find((each) => each?.declarations?.includes(node));
  return symbol && keyOfSymbol(scanner, symbol);
}

/** The root of a context that `expression` can be traced to. */
function rootBehind(scanner: Scanner, expression: TS.Expression, depth = 0): TypeKey | undefined {
  const { ts } = scanner;
  const node = bare(ts, expression);
  if (depth > 6) return undefined;
  if (ts.isAwaitExpression(node)) return rootBehind(scanner, node.expression, depth + 1);
  if (ts.isIdentifier(node)) {
    const variable = symbolAt(scanner, node)?.valueDeclaration;
    const isFixed =
      variable && ts.isVariableDeclaration(variable) && ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Constant;
    return isFixed && variable.initializer ? rootBehind(scanner, variable.initializer, depth + 1) : undefined;
  }
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  const callee = symbolAt(scanner, node.expression);
  const makesContext =
    callee && isOurs(scanner, callee) && ["createContext", "ApplicationContext"].includes(callee.name);
  return makesContext && node.arguments?.[0] ? referencesOf(valueOf(scanner, node.arguments[0]))[0] : undefined;
}

/** The type argument that a call of `addApplicationListener` leaves to be inferred. */
function eventOfListener(scanner: Scanner, listener: TS.Expression | undefined): TypeRef[] {
  const { checker } = scanner;
  const type = listener && checker.getTypeAtLocation(listener);
  const method = type?.getProperty("onApplicationEvent");
  const [parameter] = (method ? checker.getTypeOfSymbol(method) : type)?.getCallSignatures()[0]?.parameters ?? [];
  const declaration = parameter?.valueDeclaration as TS.ParameterDeclaration | undefined;
  if (!parameter || declaration?.dotDotDotToken) return [];
  return [refOfType(scanner, checker.getTypeOfSymbol(parameter))];
}

export function callOf(
  scanner: Scanner,
  node: TS.CallExpression | TS.NewExpression,
  names: ReadonlySet<string>,
): Call | undefined {
  const { ts, checker, hooks } = scanner;
  const callee = bare(ts, node.expression);
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  const symbol = ts.isIdentifier(name) && names.has(name.text) ? symbolAt(scanner, name) : undefined;
  if (!symbol || !isOurs(scanner, symbol)) return undefined;
  const holder = symbol.declarations![0]!.parent;
  const receiver =
    ts.isClassLike(holder) || ts.isInterfaceDeclaration(holder) ? `weftly#${holder.name?.text}` : undefined;
  const widened = (type: TS.Type): TS.Type =>
    type.flags & ts.TypeFlags.EnumLike ? type : checker.getBaseTypeOfLiteralType(type);
  const argumentOf = (argument: TS.Expression, index: number): Value =>
    hooks.map((each) => each.argument?.(scanner, symbol.name, index, argument)).find(Boolean) ??
    valueOf(scanner, argument);
  const args = (node.arguments ?? []).map((argument, index) => ({
    value: argumentOf(ts.isExpressionWithTypeArguments(argument) ? argument.expression : argument, index),
    type: refOfType(scanner, widened(checker.getTypeAtLocation(argument))),
    at: placeOf(scanner, argument),
  }));
  // A class that is handed to Weftly may become a bean.
  for (const key of referencesOf(...args.flatMap(({ value }) => partsOf(value)))) scanner.wantMembers.add(key);
  if (symbol.name === "registerSingleton") wantMembersOf(scanner, args[1]?.type);
  const holdsContext = receiver && ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  const context = holdsContext ?? hooks.map((each) => each.context?.(symbol.name, node)).find(Boolean);
  const enclosing = ts.findAncestor(node, ts.isClassLike);
  const isModuleConstant = ts.isVariableDeclaration(node.parent) && ts.isIdentifier(node.parent.name);
  const declared = isModuleConstant && symbol.name === "annotation" ? symbolAt(scanner, node.parent.name) : undefined;
  // `getBean(Store<Order>)` says what `getBean<Store<Order>>(Store)` does.
  const written =
    node.typeArguments ??
    (symbol.name.startsWith("getBean") ? node.arguments?.slice(0, 1).filter(ts.isExpressionWithTypeArguments) : []) ??
    [];
  const at = placeOf(scanner, name);
  const [mark] = node.typeArguments?.[0] ? typeLevelAnnotations(scanner, node.typeArguments[0]) : [];
  return {
    name: symbol.name,
    receiver,
    typeArguments:
      written.length === 0 && symbol.name === "addApplicationListener"
        ? eventOfListener(scanner, node.arguments?.[0])
        : written.map((argument) => refOfNode(scanner, argument)),
    args,
    at,
    site: symbol.name.startsWith("register")
      ? `${identityOf(scanner, node.getSourceFile()).id}:${at.line}:${at.column}`
      : undefined,
    mark: [...TYPE_LEVEL].find(([, decorator]) => decorator === mark?.name)?.[0],
    end: node.end,
    onLoad: !enclosing && !ts.findAncestor(node, ts.isFunctionLike),
    inTry: !!ts.findAncestor(
      node,
      (each) => !!each.parent && ts.isTryStatement(each.parent) && each.parent.tryBlock === each,
    ),
    factory: symbol.name === "registerBeanDefinition" ? factoryIn(scanner, node.arguments?.[1]) : undefined,
    within: enclosing && keyOfClass(scanner, enclosing),
    root: context && rootBehind(scanner, context),
    declares: declared && keyOfSymbol(scanner, declared),
  };
}
