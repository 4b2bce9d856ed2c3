// What the build needs to know of a method's body.
import type TS from "typescript";
import type { Body } from "../model/declarations.js";
import { keyOf } from "../model/type-index.js";
import type { NamedType, TypeRef } from "../model/types.js";
import { bare } from "../syntax/bare.js";
import { returnedExpressions, walkOwn, type FunctionWithBody } from "../syntax/function-body.js";
import { superMethodName } from "../syntax/super-use.js";
import { alwaysRuns } from "./always-runs.js";
import { isBound } from "./detachments.js";
import { keepsPromise, onlyObserves } from "./kept-promises.js";
import { classesOfferedBy } from "./registrations.js";
import { symbolAt, type Scanner } from "./scanner.js";
import { dropsResult, joinPointUses } from "./advice-body.js";
import { refOfNode, refOfType, refPastAlias } from "./type-refs.js";
import { valueOf } from "./values.js";

/** The values that an expression picks among. */
function branchesOf(ts: typeof TS, expression: TS.Expression): TS.Expression[] {
  const node = bare(ts, expression);
  if (ts.isAwaitExpression(node)) return branchesOf(ts, node.expression);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap((each) => branchesOf(ts, each));
  return ts.isBinaryExpression(node) ? [node.left, node.right].flatMap((each) => branchesOf(ts, each)) : [node];
}

function constructedType(scanner: Scanner, expression: TS.Expression): NamedType | undefined {
  const { ts, checker } = scanner;
  let node = bare(ts, expression);
  const variable = ts.isIdentifier(node) ? symbolAt(scanner, node)?.valueDeclaration : undefined;
  if (variable && ts.isVariableDeclaration(variable) && ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const) {
    node = bare(ts, variable.initializer ?? node);
  }
  const isNewClass =
    ts.isNewExpression(node) && (symbolAt(scanner, node.expression)?.flags ?? 0) & ts.SymbolFlags.Class;
  const type = isNewClass ? refPastAlias(scanner, checker.getTypeAtLocation(node)) : undefined;
  return type?.kind === "named" ? type : undefined;
}

/** The one class that every `return` constructs. */
function constructedBy(scanner: Scanner, returned: readonly TS.Expression[]): NamedType | undefined {
  const [first, ...others] = returned.map((expression) => constructedType(scanner, expression));
  return first && others.every((type) => type && keyOf(type) === keyOf(first)) ? first : undefined;
}

/** The type that an expression names, with the aliases that the checker would forget. */
function spelledType(scanner: Scanner, node: TS.Expression): TypeRef | undefined {
  const { ts, checker } = scanner;
  const inferred = (): TypeRef => refOfType(scanner, checker.getTypeAtLocation(node));
  if (ts.isAsExpression(node) && !ts.isConstTypeReference(node.type)) return refOfNode(scanner, node.type);
  if (ts.isSatisfiesExpression(node)) {
    const members = [refOfNode(scanner, node.type), inferred()];
    return members[0]!.kind === "named" && members[1]!.kind === "anonymous"
      ? { kind: "intersection", members }
      : undefined;
  }
  const made = ts.isNewExpression(node) && node.typeArguments && inferred();
  if (!made || made.kind !== "named" || made.args.length !== node.typeArguments!.length) return undefined;
  return { ...made, args: node.typeArguments!.map((argument) => refOfNode(scanner, argument)) };
}

function possibleResults(scanner: Scanner, returned: readonly TS.Expression[]): Partial<Body> {
  const { ts } = scanner;
  const branches = returned.flatMap((expression) => branchesOf(ts, expression));
  const mayConstruct = branches.flatMap((branch) => constructedType(scanner, branch)?.key ?? []);
  // A call on `this` gives another bean, which is looked after under its own name.
  const delegates = branches.some((each) => ts.isCallExpression(each) && !/^this\./.test(each.expression.getText()));
  const parameterIn = (branch: TS.Expression): string[] => {
    const declaration = ts.isIdentifier(branch) ? symbolAt(scanner, branch)?.valueDeclaration : undefined;
    return declaration && ts.isParameter(declaration) ? [branch.getText()] : [];
  };
  const passesOn = branches.flatMap(parameterIn);
  if (passesOn.length > 0 && passesOn.length === branches.length) return { passesOn };
  return { ...(mayConstruct.length > 0 && { mayConstruct }), ...(delegates && { delegates }) };
}

/** Whether an overload or a supertype lets callers pass arguments that the body ignores. Advice still sees those. */
function isGivenMore({ ts, checker }: Scanner, fn: FunctionWithBody): boolean {
  if (!ts.isMethodDeclaration(fn) || !ts.isClassLike(fn.parent) || !ts.isIdentifier(fn.name)) return false;
  const { text } = fn.name;
  const supertypes = fn.parent.heritageClauses?.flatMap(({ types }) => types) ?? [];
  const symbols = [
    checker.getSymbolAtLocation(fn.name),
    ...supertypes.map((node) => checker.getTypeAtLocation(node).getProperty(text)),
  ];
  return symbols.some((symbol) =>
    symbol?.declarations?.some((other) => ts.isFunctionLike(other) && other.parameters.length > fn.parameters.length),
  );
}

export interface BodyQuestions {
  readonly factory: boolean;
  readonly around: boolean;
  /** It is advice that takes a join point, and no other library's decorator can replace it. */
  readonly copyable: boolean;
  readonly prepared: boolean;
  /** It is advice that runs after the method. */
  readonly after: boolean;
  /** Its type allows a promise. */
  readonly mayPromise: boolean;
  /** Its value is wanted at build time, as that of `getOrder` is. */
  readonly constant: boolean;
}

export function bodyOf(scanner: Scanner, fn: FunctionWithBody, asked: BodyQuestions): Body {
  const { ts } = scanner;
  const ownCalls = new Set<string>();
  const sureCalls = new Set<string>();
  const owner = ts.findAncestor(fn, ts.isClassLike);
  const className = owner?.name?.text;
  const mixinMethod = ts.isMethodDeclaration(fn) && ts.findAncestor(owner, ts.isFunctionLike) && fn.name;
  const superName = mixinMethod && !ts.isComputedPropertyName(mixinMethod) ? mixinMethod.text : undefined;
  let stacks = false as boolean;
  let readsArguments = false;
  let readsThis = false as boolean;
  walkOwn(ts, fn, (node) => {
    if (ts.isIdentifier(node) && node.text === "arguments") readsArguments = true;
    if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) readsThis = true;
    if (superName !== undefined && superMethodName(ts, node) === superName) stacks = true;
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
    const { expression: receiver, name } = node.expression;
    const isOwn =
      receiver.kind === ts.SyntaxKind.ThisKeyword || (ts.isIdentifier(receiver) && receiver.text === className);
    if (isOwn) ownCalls.add(name.text);
    if (isOwn && asked.factory && alwaysRuns(ts, node, fn)) sureCalls.add(name.text);
  });
  const returned = asked.factory || asked.constant ? returnedExpressions(ts, fn) : [];
  const constructs = asked.factory ? constructedBy(scanner, returned) : undefined;
  const isSpelled = asked.factory && !fn.type && returned.length === 1;
  const spelled = isSpelled ? spelledType(scanner, returned[0]!) : undefined;
  // A read-only field may still be set by a constructor, a subclass or an injection.
  const isFixed = !readsThis || fn.name?.getText() !== "getOrder";
  const onlyReturns =
    asked.constant && isFixed && returned.length === 1 && (!ts.isBlock(fn.body) || fn.body.statements.length === 1);
  const uses = asked.copyable && !readsArguments && !fn.asteriskToken ? joinPointUses(ts, fn) : undefined;
  const drops = asked.around && dropsResult(scanner, fn);
  return {
    variadic:
      readsArguments ||
      isGivenMore(scanner, fn) ||
      fn.parameters.some((p) => p.questionToken ?? p.dotDotDotToken ?? p.initializer),
    inferred: !fn.type,
    ...(className && !fn.parameters.some(({ name }) => name.getText() === className) && { ownClass: className }),
    ...(stacks && { stacks }),
    ...(fn.name?.getText() === "selectImports" && { offers: classesOfferedBy(scanner, fn) }),
    ...(asked.factory && { ownCalls: [...ownCalls], sureCalls: [...sureCalls] }),
    ...(constructs ? { constructs } : asked.factory && possibleResults(scanner, returned)),
    ...(spelled && { spelled }),
    ...(onlyReturns && { constant: valueOf(scanner, returned[0]!) }),
    ...(uses && { copies: uses.has("args") || uses.has("proceed") ? "per-arity" : "single" }),
    ...(drops && { dropsResult: drops }),
    ...(!readsThis && !isBound(ts, fn) && { detachable: true }),
    ...(asked.mayPromise && keepsPromise(scanner, fn) && { keepsPromise: true }),
    ...(asked.after && onlyObserves(scanner, fn) && { onlyObserves: true }),
    ...(asked.prepared && { prepared: true }),
  };
}
