import type TS from "typescript";
import { merged } from "../../runtime/core/merged.js";
import type { AnnotationUse, Field, Members, Method, TypeDeclaration, Visibility } from "../model/declarations.js";
import { ADVICE } from "../model/decorators.js";
import { awaited } from "../model/fits.js";
import type { TypeKey } from "../model/types.js";
import { useOf } from "../model/values.js";
import { bare } from "../syntax/bare.js";
import { returnedExpressions, type FunctionWithBody } from "../syntax/function-body.js";
import { findAll } from "../syntax/search.js";
import { annotationsOf, hasDecorator } from "./annotations.js";
import { bindsMethods } from "./bound-methods.js";
import { bodyOf } from "./bodies.js";
import { placeOf } from "./identity.js";
import { isReplaced } from "./replaced-advice.js";
import { resultKindOf, resultOf } from "./results.js";
import { hasModifier, type Scanner } from "./scanner.js";
import { callableMemberOf, methodsOfShape, resultShapeOf } from "./shape-methods.js";
import { parametersOf, slotOf } from "./slots.js";
import { superUsesIn } from "./super-uses.js";
import { valueOf } from "./values.js";
import { genericDeclarationsOf } from "./variance.js";
import { fieldFunctionOf, usesOwnName } from "./wrapped-functions.js";
import { settingsOfResult } from "./shapes.js";

type Member = TS.ClassElement | TS.TypeElement;

type Owner = Pick<TypeDeclaration, "key" | "annotations">;

export function memberName(ts: typeof TS, member: Member): string | undefined {
  return member.name && !ts.isComputedPropertyName(member.name) ? member.name.text : undefined;
}

/** The name of a method that is written `[NAME]()`, if the build knows it to be one string. */
function computedName(scanner: Scanner, member: Member): string | undefined {
  const { ts, checker } = scanner;
  if (!member.name || !ts.isComputedPropertyName(member.name) || !functionOf(scanner, member)) return undefined;
  const type = checker.getTypeAtLocation(member.name.expression);
  return type.isStringLiteral() ? type.value : undefined;
}

const isOnlyDeclared = (ts: typeof TS, member: Member): boolean =>
  ts.isPropertySignature(member) || member.getSourceFile().isDeclarationFile;

/** The function that a member is, is initialised with, or (where there is no code to read) is typed as. */
export function functionOf(scanner: Scanner, member: Member): TS.SignatureDeclaration | undefined {
  const { ts } = scanner;
  if (ts.isMethodDeclaration(member) || ts.isMethodSignature(member)) return member;
  if (!ts.isPropertyDeclaration(member) && !ts.isPropertySignature(member)) return undefined;
  if (ts.isPropertyDeclaration(member) && member.initializer) return fieldFunctionOf(scanner, member);
  return isOnlyDeclared(ts, member) && member.type && ts.isFunctionTypeNode(member.type) ? member.type : undefined;
}

function visibilityOf(scanner: Scanner, member: TS.Node, name: string): Visibility {
  const { SyntaxKind } = scanner.ts;
  if (name.startsWith("#") || hasModifier(scanner, member, SyntaxKind.PrivateKeyword)) return "private";
  return hasModifier(scanner, member, SyntaxKind.ProtectedKeyword) ? "protected" : "public";
}

function returnsPromises(scanner: Scanner, fn: FunctionWithBody): boolean {
  const { ts, checker } = scanner;
  const kinds = returnedExpressions(ts, fn).map((each) =>
    resultKindOf(scanner, checker.getTypeAtLocation(bare(ts, each))),
  );
  return kinds.length > 0 && kinds.every((kind) => kind === "promise");
}

const weaves = ({ decorators }: Scanner, use: AnnotationUse): boolean =>
  use.origin === "user" || !!(use.origin === "weftly" && decorators.rules[use.name]?.weaves);

function methodOf(scanner: Scanner, owner: Owner, name: string, overloads: readonly Member[]): Method {
  const { ts, program } = scanner;
  const hasBody = (member: Member): boolean => !!(functionOf(scanner, member) as FunctionWithBody).body;
  const widest = (a: Member, b: Member): Member =>
    functionOf(scanner, b)!.parameters.length > functionOf(scanner, a)!.parameters.length ? b : a;
  const member = overloads.find(hasBody) ?? overloads.reduce(widest);
  const fn = functionOf(scanner, member)!;
  const isStatic = hasModifier(scanner, member, ts.SyntaxKind.StaticKeyword);
  const annotations = annotationsOf(scanner, member, owner.key, isStatic ? `static.${name}` : name);
  const has = (...names: string[]): boolean => !!useOf({ annotations }, ...names);
  const isInterceptor = name === "invoke" && !!useOf(owner, "Advisor");
  const isAdvice = isInterceptor || has(...ADVICE);
  const use = {
    owner: owner.key,
    member: name,
    injectable: annotations.length > 0,
    bound: isAdvice || has("Pointcut"),
  };
  const parameters = parametersOf(scanner, fn, use);
  const { returns, result, ownPromise } = resultOf(scanner, fn);
  const others = overloads
    .filter((other) => other !== member)
    .map((other) => resultOf(scanner, functionOf(scanner, other)!).result);
  const disagree = !hasBody(member) && others.some((other) => other !== result);
  const syncOverload = (disagree || result === "maybe") && [result, ...others].includes("sync");
  // Advice is often declared to return `unknown`, whatever it does return.
  const promises =
    isAdvice && result === "maybe" && hasBody(member) && returnsPromises(scanner, fn as FunctionWithBody);
  const first = parameters[0]?.type;
  const { declaration, composite } = program.getCompilerOptions();
  const questions = {
    factory: has("Bean") || name === "getObject",
    // A bean file can make any method that takes a join point around advice.
    around: has("Around") || (first?.kind === "named" && first.key === "weftly#ProceedingJoinPoint"),
    copyable:
      isAdvice &&
      member === fn &&
      !name.startsWith("#") &&
      !annotations.some((use) => use.origin === "weftly" && weaves(scanner, use)) &&
      first?.kind === "named" &&
      /^weftly#(Proceeding)?JoinPoint$/.test(first.key) &&
      ![...annotations, ...owner.annotations].some(({ origin }) => origin === "foreign") &&
      !isReplaced(scanner, member, name),
    prepared:
      !isStatic &&
      !isAdvice &&
      (annotations.some((use) => weaves(scanner, use)) ||
        (!!(declaration ?? composite) &&
          !name.startsWith("#") &&
          owner.annotations.some((use) => weaves(scanner, use)))),
    after: has("After", "AfterReturning", "AfterThrowing"),
    mayPromise: !isAdvice && (result === "promise" || result === "maybe"),
    constant: parameters.length === 0 && /^(getOrder|getPhase|isSingleton|isEagerInit)$/.test(name),
  };
  const isNameless =
    (has("Bean") || (name === "getObject" && hasBody(member))) && awaited(returns).kind === "anonymous";
  const shape = isNameless ? resultShapeOf(scanner, fn, owner.key, name) : undefined;
  // What is not read is not rewritten, and so is advised from outside.
  const isRead = hasBody(member) && memberName(ts, member) !== undefined && !usesOwnName(ts, fn);
  const method: Method = {
    name,
    form: member === fn ? "method" : "field",
    visibility: visibilityOf(scanner, member, name),
    static: isStatic,
    abstract: !ts.isClassLike(member.parent) || hasModifier(scanner, member, ts.SyntaxKind.AbstractKeyword),
    async: hasModifier(scanner, fn, ts.SyntaxKind.AsyncKeyword),
    parameters,
    returns,
    result: disagree ? "maybe" : promises ? "promise" : result,
    ...(overloads.length > 1 && hasBody(member) && { overloaded: true }),
    ...(syncOverload && { syncOverload }),
    ...(ownPromise && { ownPromise }),
    annotations,
    ...(has("ConfigurationProperties") && { settings: settingsOfResult(scanner, fn) }),
    at: placeOf(scanner, member.name!),
    ...(shape && { shape }),
    ...(isRead && { body: bodyOf(scanner, fn as FunctionWithBody, questions) }),
  };
  const described = scanner.hooks.map((hooks) => hooks.method?.(scanner, fn, method, owner)).filter(Boolean);
  return described.length > 0 ? { ...method, described: Object.assign({}, ...described) } : method;
}

function asyncFunctionIn(scanner: Scanner, member: TS.Node): Pick<Field, "asyncFunctionOf"> {
  const { ts, checker } = scanner;
  const value = ts.isPropertyDeclaration(member) && member.initializer && bare(ts, member.initializer);
  if (!value || !(ts.isCallExpression(value) || ts.isIdentifier(value) || ts.isPropertyAccessExpression(value)))
    return {};
  const signatures = checker.getTypeAtLocation(value).getCallSignatures();
  if (!signatures.some((each) => resultKindOf(scanner, each.getReturnType()) === "promise")) return {};
  const ownMember = (node: TS.Node): string | false =>
    ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword && node.name.text;
  return { asyncFunctionOf: findAll(ts, value, ownMember, ts.isFunctionLike) };
}

function fieldOf(
  scanner: Scanner,
  owner: TypeKey,
  name: string,
  member: TS.Node,
  node: TS.ParameterDeclaration | TS.PropertyDeclaration,
): Field {
  const { ts } = scanner;
  const isSetter = ts.isSetAccessor(member);
  // A parameter property's decorators belong to the parameter.
  const written = ts.isParameter(member) ? [] : annotationsOf(scanner, member, owner, name);
  if (isSetter) written.push(...annotationsOf(scanner, node, owner, `${name}.value`));
  return merged(slotOf(scanner, node, name, written, written.length > 0), {
    at: placeOf(scanner, (member as TS.NamedDeclaration).name!),
    kind: isSetter ? "setter" : "field",
    static: hasModifier(scanner, member, ts.SyntaxKind.StaticKeyword),
    readonly: hasModifier(scanner, member, ts.SyntaxKind.ReadonlyKeyword),
    visibility: visibilityOf(scanner, member, name),
    ...(written.length > 0 && node.initializer && { value: valueOf(scanner, node.initializer) }),
    ...asyncFunctionIn(scanner, member),
  });
}

/** A package's class may leave its methods to an interface that it merges with, as Node's `EventEmitter` does. */
function mergedMethodsOf({ ts, checker }: Scanner, symbol: TS.Symbol): Member[] {
  if (!(symbol.flags & ts.SymbolFlags.Class) || !symbol.valueDeclaration?.getSourceFile().isDeclarationFile) return [];
  return (symbol.declarations ?? [])
    .filter(ts.isInterfaceDeclaration)
    .flatMap(({ heritageClauses = [] }) => heritageClauses.flatMap(({ types }) => types))
    .flatMap((base) => checker.getTypeAtLocation(base).getProperties())
    .filter(({ escapedName }) => !symbol.members?.has(escapedName))
    .flatMap(({ declarations = [] }) => declarations.filter(ts.isMethodSignature));
}

function memberNodesOf(scanner: Scanner, symbol: TS.Symbol): Member[] {
  const { ts } = scanner;
  return genericDeclarationsOf(scanner, symbol).flatMap((declaration): readonly Member[] => {
    if (!ts.isTypeAliasDeclaration(declaration)) return declaration.members;
    return ts.isTypeLiteralNode(declaration.type) ? declaration.type.members : [];
  });
}

/** The members that a class, interface or alias of an object type declares itself. */
export function membersOf(scanner: Scanner, symbol: TS.Symbol, owner: Owner): Members {
  const { ts } = scanner;
  const nodes = [...memberNodesOf(scanner, symbol), ...mergedMethodsOf(scanner, symbol)];
  const overloads = new Map<string, Member[]>();
  const fields: Field[] = [];
  const callables: Method[] = [];
  const nameOf = (member: Member): string | undefined => memberName(ts, member) ?? computedName(scanner, member);
  const isComputedAlias = nodes.length === 0 && symbol.flags & ts.SymbolFlags.TypeAlias;
  if (isComputedAlias)
    return { fields, methods: methodsOfShape(scanner, scanner.checker.getDeclaredTypeOfSymbol(symbol), owner.key) };
  for (const member of nodes) {
    const name = nameOf(member);
    if (name === undefined) continue;
    const isInjected = (): boolean =>
      ts.isPropertyDeclaration(member) && hasDecorator(scanner, member, "Autowired", "Resource", "Value");
    if (functionOf(scanner, member) && !isInjected()) {
      const id = `${hasModifier(scanner, member, ts.SyntaxKind.StaticKeyword)} ${name}`;
      overloads.set(id, [...(overloads.get(id) ?? []), member]);
    } else if (ts.isPropertyDeclaration(member) || ts.isPropertySignature(member)) {
      fields.push(fieldOf(scanner, owner.key, name, member, member as TS.PropertyDeclaration));
      const { static: isStatic, visibility } = fields.at(-1)!;
      const callable = isOnlyDeclared(ts, member) && !isStatic && callableMemberOf(scanner, member, owner.key, name);
      if (callable) callables.push({ ...callable, visibility, abstract: !ts.isClassLike(member.parent) });
    } else if (ts.isSetAccessor(member) && member.parameters[0]) {
      fields.push(fieldOf(scanner, owner.key, name, member, member.parameters[0]));
    }
  }
  const constructors = nodes.filter((node): node is TS.ConstructorDeclaration => ts.isConstructorDeclaration(node));
  const constructor = constructors.find((node) => node.body) ?? constructors[0];
  for (const parameter of constructor?.parameters ?? []) {
    if (!ts.isParameterPropertyDeclaration(parameter, constructor!)) continue;
    fields.push(fieldOf(scanner, owner.key, parameter.name.text, parameter, parameter));
  }
  const use = { owner: owner.key, member: "constructor", injectable: true };
  const superUses = nodes.flatMap((member) => superUsesIn(scanner, member));
  const getters = nodes
    .filter((member) => ts.isGetAccessor(member) && !hasModifier(scanner, member, ts.SyntaxKind.StaticKeyword))
    .flatMap((member) => memberName(ts, member) ?? []);
  return {
    ...(superUses.length > 0 && { superUses }),
    ...(getters.length > 0 && { getters }),
    ...(constructor?.body && bindsMethods(scanner, constructor.body) && { bindsMethods: true }),
    ...(constructor && { constructorParameters: parametersOf(scanner, constructor, use) }),
    fields,
    methods: [
      ...[...overloads.values()].map((group) => methodOf(scanner, owner, nameOf(group[0]!)!, group)),
      ...callables,
    ],
  };
}
