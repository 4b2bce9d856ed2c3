// Variance from how a type's members use its parameters. Method parameters count as inputs, which is stricter
// than the compiler: a store of rush orders is not a store of orders.
import type TS from "typescript";
import type { Variance } from "../model/types.js";
import { hasModifier, symbolAt, type Scanner } from "./scanner.js";

const MAX_DEPTH = 4;

function compose(outer: Variance, inner: Variance): Variance {
  if (outer === "invariant" || inner === "invariant") return "invariant";
  return outer === inner ? "covariant" : "contravariant";
}

export type Generic = TS.ClassLikeDeclaration | TS.InterfaceDeclaration | TS.TypeAliasDeclaration;

export function genericDeclarationsOf({ ts }: Scanner, symbol: TS.Symbol): Generic[] {
  return (symbol.declarations ?? []).filter(
    (node): node is Generic =>
      ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
  );
}

function measure(scanner: Scanner, owner: Generic, index: number, path: readonly TS.Symbol[]): Set<Variance> {
  const { ts } = scanner;
  const found = new Set<Variance>();
  const parameter = owner.typeParameters?.[index];
  if (!parameter) return found;
  if (hasModifier(scanner, parameter, ts.SyntaxKind.OutKeyword)) found.add("covariant");
  if (hasModifier(scanner, parameter, ts.SyntaxKind.InKeyword)) found.add("contravariant");
  if (found.size > 0) return found;
  const name = parameter.name.text;
  const isParameter = (node: TS.Node): boolean =>
    ts.isTypeReferenceNode(node) && ts.isIdentifier(node.typeName) && node.typeName.text === name;
  const mentions = (node: TS.Node): boolean => isParameter(node) || !!ts.forEachChild(node, mentions);

  const visit = (node: TS.Node, position: Variance): void => {
    if (found.size > 1 || found.has("invariant") || ts.isBlock(node)) return;
    if (ts.isConstructorDeclaration(node)) {
      const fields = node.parameters.filter((p) => ts.isParameterPropertyDeclaration(p, node));
      for (const field of fields) if (field.type) visit(field.type, position);
    } else if (isParameter(node)) {
      found.add(position);
    } else if (ts.isParameter(node)) {
      if (node.type) visit(node.type, compose(position, "contravariant"));
    } else if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
      node.typeArguments?.forEach((argument, at) => {
        const symbol =
          mentions(argument) && symbolAt(scanner, ts.isTypeReferenceNode(node) ? node.typeName : node.expression);
        const inner = symbol && !path.includes(symbol) && variancesOf(scanner, symbol, path)[at];
        if (inner) visit(argument, compose(position, inner));
      });
    } else {
      const opaque = ts.isConditionalTypeNode(node) || ts.isMappedTypeNode(node) || ts.isIndexedAccessTypeNode(node);
      ts.forEachChild(node, (child) => visit(child, opaque ? "invariant" : position));
    }
  };
  ts.forEachChild(owner, (child) => void (ts.isTypeParameterDeclaration(child) || visit(child, "covariant")));
  return found;
}

// The compiler treats these as covariant, and people expect that of them.
const COVARIANT = new Set([
  "Array",
  "ReadonlyArray",
  "Promise",
  "PromiseLike",
  "ReadonlySet",
  "Iterable",
  "AsyncIterable",
]);

/** For each type parameter of a class, interface or alias. One that nothing uses is invariant: it is a label. */
export function variancesOf(scanner: Scanner, symbol: TS.Symbol, path: readonly TS.Symbol[] = []): readonly Variance[] {
  const known = path.length === 0 ? scanner.variances.get(symbol) : undefined;
  if (known) return known;
  const owners = genericDeclarationsOf(scanner, symbol);
  const variances = (owners[0]?.typeParameters ?? []).map((_, index): Variance => {
    if (COVARIANT.has(symbol.name)) return "covariant";
    // Drivers' types are vast, and nearly always invariant.
    const isVast = owners.some((owner) => owner.end - owner.pos > 20_000);
    if (path.length > MAX_DEPTH || isVast) return "invariant";
    const found = new Set(owners.flatMap((owner) => [...measure(scanner, owner, index, [...path, symbol])]));
    return found.size === 1 ? [...found][0]! : "invariant";
  });
  if (path.length === 0) scanner.variances.set(symbol, variances);
  return variances;
}
