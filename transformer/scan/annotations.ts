import type TS from "typescript";
import type { AnnotationUse, Value } from "../model/declarations.js";
import { respelled } from "../model/spellings.js";
import type { TypeKey } from "../model/types.js";
import { isPlainData, useOf } from "../model/values.js";
import { annotateItemsOf } from "../syntax/annotate-option.js";
import { bare } from "../syntax/bare.js";
import { annotationCallOf, annotationOriginOf } from "./annotation-symbols.js";
import { isOurs, keyOfSymbol, placeOf } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";
import { aliasDeclarationOf } from "./type-refs.js";
import { valuesOf } from "./values.js";

/** Follows `const Tx = Transactional` and `const ReadOnly = Transactional({ readOnly: true })` to what they stand for. */
function resolve(
  scanner: Scanner,
  expression: TS.Expression,
  depth = 0,
): { symbol: TS.Symbol; args: Value[] } | undefined {
  const { ts } = scanner;
  const node = bare(ts, expression);
  const symbol = symbolAt(scanner, ts.isCallExpression(node) ? bare(ts, node.expression) : node);
  if (!symbol) return undefined;
  const args = ts.isCallExpression(node) ? valuesOf(scanner, node.arguments) : [];
  const declaration = symbol.valueDeclaration;
  const initializer = declaration && ts.isVariableDeclaration(declaration) && declaration.initializer;
  if (initializer && depth < 8 && annotationOriginOf(scanner, symbol) === "foreign") {
    const inner = resolve(scanner, initializer, depth + 1);
    const isErased = inner && annotationOriginOf(scanner, inner.symbol) !== "foreign";
    if (isErased) return { symbol: inner.symbol, args: [...inner.args, ...args] };
  }
  return { symbol, args };
}

/** The parts of a composed annotation, theirs included. */
export function partsOfAnnotation(
  scanner: Scanner,
  symbol: TS.Symbol,
  outer: readonly TS.Symbol[] = [],
): AnnotationUse[] {
  const call = annotationCallOf(scanner, symbol);
  if (!call) return [...(scanner.declarations.get(keyOfSymbol(scanner, symbol))?.annotations ?? [])];
  if (outer.includes(symbol)) return [];
  return call.arguments.flatMap((part, index) =>
    usesOfExpression(scanner, part, part, [...outer, symbol]).map((use) => ({
      ...use,
      via: { name: symbol.name, path: [index, ...(use.via?.path ?? [])] },
    })),
  );
}

function usesOfExpression(
  scanner: Scanner,
  expression: TS.Expression,
  place: TS.Node,
  outer: TS.Symbol[],
): AnnotationUse[] {
  const resolved = resolve(scanner, expression);
  if (!resolved) return [];
  const { symbol, args } = resolved;
  const key = keyOfSymbol(scanner, symbol);
  const origin = annotationOriginOf(scanner, symbol);
  const at = placeOf(scanner, place);
  const own: AnnotationUse = {
    key,
    name: symbol.name === "default" ? expression.getText().split("(")[0]! : symbol.name,
    origin,
    args: origin === "weftly" ? respelled(symbol.name, args) : args,
    at,
  };
  if (origin !== "user") return [own];
  const parts = partsOfAnnotation(scanner, symbol, outer);
  return [own, ...parts.map((part) => ({ ...part, at, via: { name: own.name, path: part.via?.path ?? [] } }))];
}

/** Gives a use whose arguments the running program must evaluate the static method that does so. */
function withThunk(scanner: Scanner, use: AnnotationUse, owner: TypeKey, label: string, index: number): AnnotationUse {
  const isEvaluated = use.origin === "weftly" ? scanner.decorators.rules[use.name]?.runTimeArguments : true;
  if (!isEvaluated || use.args.every(isPlainData)) return use;
  return { ...use, thunk: { owner, symbol: `weftly:${owner}.${label}@${use.name}${index || ""}` } };
}

/** Reads the `annotate` of a `@Bean` as uses of their own. A list that cannot be read stays among the options, to be reported. */
function withAnnotate(
  scanner: Scanner,
  use: AnnotationUse,
  decorator: TS.Decorator,
  owner: TypeKey,
  label: string,
): AnnotationUse {
  const [options] = use.args;
  const items = use.key === "weftly#Bean" && !use.via ? annotateItemsOf(scanner.ts, decorator) : undefined;
  const uses = items?.map((item) => usesOfExpression(scanner, item, item, []));
  if (options?.kind !== "object" || !uses || uses.some(([first]) => !first || first.origin === "foreign")) return use;
  return {
    ...use,
    args: [{ ...options, entries: options.entries.filter(([name]) => name !== "annotate") }],
    annotates: uses.flat().map((each, index) => withThunk(scanner, each, owner, `${label}()`, index)),
  };
}

/** The decorators on a class, member or parameter. `label` tells the node from the others of its class. */
export function annotationsOf(scanner: Scanner, node: TS.Node, owner: TypeKey, label: string): AnnotationUse[] {
  const { ts } = scanner;
  const decorators = (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
  return decorators
    .flatMap((decorator) =>
      usesOfExpression(scanner, decorator.expression, decorator, []).map((use) =>
        withAnnotate(scanner, use, decorator, owner, label),
      ),
    )
    .map((use, index) => withThunk(scanner, use, owner, label, index));
}

/** Whether a node has one of these decorators of Weftly's. */
export function hasDecorator(scanner: Scanner, node: TS.Node, ...names: string[]): boolean {
  return !!useOf({ annotations: annotationsOf(scanner, node, "", "") }, ...names);
}

export const TYPE_LEVEL = new Map([
  ["Qualified", "Qualifier"],
  ["Configured", "Value"],
  ["Lazy", "Lazy"],
]);

/** Whether an alias stands for another type by name, an array of it, or it with `undefined` or `null`. */
function wrapsReference(ts: typeof TS, node: TS.TypeNode): boolean {
  if (ts.isUnionTypeNode(node)) return node.types.filter(ts.isTypeReferenceNode).length === 1;
  return ts.isTypeReferenceNode(node) || ts.isArrayTypeNode(node);
}

/** `Qualified<>`, `Configured<>` and `Lazy<>` in a type, as the decorators that they stand for. */
export function typeLevelAnnotations(scanner: Scanner, type: TS.TypeNode): AnnotationUse[] {
  const { ts, checker } = scanner;
  const uses: AnnotationUse[] = [];
  /** `bound` holds the arguments of the alias whose definition is being read. */
  const visit = (node: TS.Node, depth: number, bound: ReadonlyMap<TS.Type, TS.Type>): void => {
    if (ts.isTypeLiteralNode(node) || ts.isFunctionTypeNode(node) || depth > 8) return;
    const symbol = ts.isTypeReferenceNode(node) ? symbolAt(scanner, node.typeName) : undefined;
    const alias = symbol && aliasDeclarationOf(scanner, symbol);
    const name = symbol && alias && isOurs(scanner, symbol) && TYPE_LEVEL.get(symbol.name);
    const written = (node as TS.TypeReferenceNode).typeArguments ?? [];
    const typeOf = (argument: TS.TypeNode): TS.Type => {
      const own = checker.getTypeFromTypeNode(argument);
      return bound.get(own) ?? own;
    };
    if (name) {
      const args = written.slice(1).map((argument): Value => {
        const literal = typeOf(argument);
        if (literal.isStringLiteral()) return { kind: "constant", value: literal.value };
        return { kind: "dynamic", text: argument.getText() };
      });
      uses.push({ key: `weftly#${name}`, name, origin: "weftly", args, at: placeOf(scanner, type) });
    } else if (alias && wrapsReference(ts, alias.type)) {
      const given = (alias.typeParameters ?? []).flatMap((parameter, index) => {
        const argument = written[index] ?? parameter.default;
        return argument ? [[checker.getTypeAtLocation(parameter), typeOf(argument)] as const] : [];
      });
      visit(alias.type, depth + 1, new Map(given));
    }
    ts.forEachChild(node, (child) => visit(child, depth, bound));
  };
  visit(type, 0, new Map());
  return uses;
}
