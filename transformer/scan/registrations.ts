// What the build reads of beans that are chosen or registered at run time.
import type TS from "typescript";
import type { Call } from "../model/model.js";
import type { TypeKey, TypeRef } from "../model/types.js";
import { partsOf, referencesOf } from "../model/values.js";
import { awaited } from "../model/fits.js";
import type { Scanner } from "./scanner.js";
import { parametersOf } from "./slots.js";
import { refOfNode, refOfType } from "./type-refs.js";
import { valueOf } from "./values.js";

export function wantMembersOf(scanner: Scanner, type: TypeRef | undefined): void {
  if (type?.kind === "named") scanner.wantMembers.add(type.key);
}

/** The `factory` of a definition. */
export function factoryIn(scanner: Scanner, definition: TS.Expression | undefined): Call["factory"] {
  const { ts, checker } = scanner;
  const property = definition && checker.getTypeAtLocation(definition).getProperty("factory");
  // An optional one is that of the `BeanDefinition` type, which says nothing.
  if (!property || property.flags & ts.SymbolFlags.Optional) return undefined;
  const [signature] = checker.getTypeOfSymbol(property).getCallSignatures();
  const fn = signature?.declaration;
  if (!fn || ts.isJSDocSignature(fn)) return undefined;
  const result = fn.type ? refOfNode(scanner, fn.type) : refOfType(scanner, signature.getReturnType());
  const returns = awaited(result);
  wantMembersOf(scanner, returns);
  const parameters = parametersOf(scanner, fn, { owner: "", member: "factory", injectable: true });
  return { parameters, returns, async: returns !== result };
}

/** The classes that a selector's own class names as values, directly or through constants. */
export function classesOfferedBy(scanner: Scanner, method: TS.Node): TypeKey[] {
  const { ts } = scanner;
  const keys = new Set<TypeKey>();
  const visit = (node: TS.Node): void => {
    if (ts.isTypeNode(node) || ts.isDecorator(node) || ts.isHeritageClause(node)) return;
    const { parent } = node;
    const isUsedUp =
      ((ts.isNewExpression(parent) || ts.isPropertyAccessExpression(parent)) && parent.expression === node) ||
      (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword);
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) {
      const value = valueOf(scanner, node);
      if (!isUsedUp || value.kind !== "reference") for (const key of referencesOf(...partsOf(value))) keys.add(key);
    }
    if (ts.isPropertyAccessExpression(node)) visit(node.expression);
    else ts.forEachChild(node, visit);
  };
  ts.findAncestor(method, ts.isClassLike)?.members.forEach(visit);
  for (const key of keys) scanner.wantMembers.add(key);
  return [...keys];
}
