import type TS from "typescript";
import type { Described } from "../../../runtime/data/data-type.js";
import type { AnnotationUse, Method } from "../../model/declarations.js";
import { isPublicOperation } from "../../model/governing-annotations.js";
import type { TypeKey } from "../../model/types.js";
import { option, stringsOf, useOf } from "../../model/values.js";
import { annotationsOf } from "../../scan/annotations.js";
import { describeData } from "../../scan/data-types.js";
import type { ScanHooks } from "../../scan/hooks.js";
import { homeOf, keyOfSymbol } from "../../scan/identity.js";
import type { Scanner } from "../../scan/scanner.js";
import { checkedPartOf, productKey, SKIPPED } from "./checked-types.js";
import { validationNeedsNullChecks } from "./messages.js";

/** The classes that a class extends or implements, nearest first. */
function classesAbove({ ts, checker }: Scanner, node: TS.ClassLikeDeclaration): TS.ClassLikeDeclaration[] {
  const found = new Set([node]);
  for (const { heritageClauses = [] } of found) {
    for (const base of heritageClauses.flatMap(({ types }) => types)) {
      const type = checker.getTypeAtLocation(base);
      const declarations = (type.isIntersection() ? type.types : [type]).flatMap(
        (part) => part.getSymbol()?.declarations ?? [],
      );
      for (const declaration of declarations.filter(ts.isClassLike)) found.add(declaration);
    }
  }
  return [...found].slice(1);
}

/** The uses on a class above, and on its method of this name. The model may not hold a class of the project yet. */
function usesIn(scanner: Scanner, node: TS.ClassLikeDeclaration, name: string): (AnnotationUse | undefined)[] {
  const { origin } = homeOf(scanner, node);
  const validated = (annotations: readonly AnnotationUse[] = []): AnnotationUse | undefined =>
    useOf({ annotations }, "Validated");
  if (origin === "project") {
    const members = node.members.filter((member) => member.name?.getText() === name);
    return [members, [node]].map((nodes: TS.Node[]) =>
      validated(nodes.flatMap((each) => annotationsOf(scanner, each, "", ""))),
    );
  }
  const symbol = origin === "library" ? scanner.checker.getTypeAtLocation(node).getSymbol() : undefined;
  const type = symbol && scanner.declarations.get(keyOfSymbol(scanner, symbol));
  return [
    validated(type?.members?.methods.find((method) => method.name === name)?.annotations),
    validated(type?.annotations),
  ];
}

/** The use that will govern a method, found as `governingUse` finds it in the finished model. */
function useFor(
  scanner: Scanner,
  fn: TS.Node,
  method: Method,
  owner: Pick<Method, "annotations">,
): AnnotationUse | undefined {
  const own = useOf(method, "Validated");
  if (own) return useOf(method, "Bean") ? undefined : own;
  const node = scanner.ts.findAncestor(fn, scanner.ts.isClassLike);
  const above = node?.heritageClauses
    ? classesAbove(scanner, node).map((each) => usesIn(scanner, each, method.name))
    : [];
  const onClass = useOf(owner, "ConfigurationProperties")
    ? undefined
    : (useOf(owner, "Validated") ?? above.find(([, use]) => use)?.[1]);
  return above.find(([use]) => use)?.[0] ?? (isPublicOperation(method) ? onClass : undefined);
}

function describeSignature(scanner: Scanner, signature: TS.Signature, use: AnnotationUse): Described<TypeKey> {
  const { ts, checker } = scanner;
  // Without null checks, every type takes `null`.
  if (checker.isTypeAssignableTo(checker.getNullType(), checker.getStringType()))
    scanner.report(validationNeedsNullChecks({ at: use.at }));
  const skipped = stringsOf(option(use.args[0], "skip"));
  const isSkipped = signature.parameters.map(({ name }) => skipped.includes(name));
  const declared = signature.parameters.map((parameter, index) => {
    if (isSkipped[index]) return checker.getNeverType();
    const type = checker.getTypeOfSymbol(parameter);
    const hasDefault = !!(parameter.valueDeclaration as TS.ParameterDeclaration | undefined)?.initializer;
    return hasDefault ? checker.getNullableType(type, ts.TypeFlags.Undefined) : type;
  });
  const { types, shared } = describeData(scanner, declared);
  return checkedPartOf({ types: types.map((type, index) => (isSkipped[index] ? SKIPPED : type)), shared });
}

/** For `@Bean({ annotate: [Validated()] })`: the public methods of what the factory is declared to return. */
function describeProduct(
  scanner: Scanner,
  fn: TS.SignatureDeclaration,
  use: AnnotationUse,
): Record<string, Described<TypeKey>> {
  const { ts, checker } = scanner;
  const returned = checker.getReturnTypeOfSignature(checker.getSignatureFromDeclaration(fn)!);
  const members = checker.getNonNullableType(checker.getAwaitedType(returned) ?? returned).getProperties();
  const entries = members.flatMap((member): [string, Described<TypeKey>][] => {
    const node = member.valueDeclaration ?? member.declarations?.[0];
    if (!node || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) return [];
    const [signature, overload] = checker.getNonNullableType(checker.getTypeOfSymbol(member)).getCallSignatures();
    if (!signature || (signature.parameters.length === 0 && !overload)) return [];
    const overloaded = { types: [{ opaque: "a parameter of overloads" }], shared: [] };
    return [[productKey(member.name), overload ? overloaded : describeSignature(scanner, signature, use)]];
  });
  return Object.fromEntries(entries);
}

/** Describes the parameters of each method that `@Validated` governs. */
export const describeParameters: NonNullable<ScanHooks["method"]> = (scanner, fn, method, owner) => {
  const onProduct = useOf({ annotations: useOf(method, "Bean")?.annotates ?? [] }, "Validated");
  if (onProduct) return describeProduct(scanner, fn, onProduct);
  if (method.parameters.length === 0 || method.static || fn.getSourceFile().isDeclarationFile) return undefined;
  const use = useFor(scanner, fn, method, owner);
  return use && { parameters: describeSignature(scanner, scanner.checker.getSignatureFromDeclaration(fn)!, use) };
};
