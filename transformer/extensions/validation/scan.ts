import type TS from "typescript";
import type { AnnotationUse, Method } from "../../model/declarations.js";
import { isPublicOperation } from "../../model/governing-annotations.js";
import { option, stringsOf, useOf } from "../../model/values.js";
import { annotationsOf } from "../../scan/annotations.js";
import { describeData } from "../../scan/data-types.js";
import type { ScanHooks } from "../../scan/hooks.js";
import { homeOf, keyOfSymbol } from "../../scan/identity.js";
import type { Scanner } from "../../scan/scanner.js";
import { parameterTypesOf } from "../wrappers/scan.js";
import { checkedPartOf, SKIPPED } from "./checked-types.js";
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
  if (own) return useOf(method, "ConfigurationProperties") ? undefined : own;
  const node = scanner.ts.findAncestor(fn, scanner.ts.isClassLike);
  const above = node?.heritageClauses
    ? classesAbove(scanner, node).map((each) => usesIn(scanner, each, method.name))
    : [];
  const onClass = useOf(owner, "ConfigurationProperties")
    ? undefined
    : (useOf(owner, "Validated") ?? above.find(([, use]) => use)?.[1]);
  return above.find(([use]) => use)?.[0] ?? (isPublicOperation(method) ? onClass : undefined);
}

/** Describes the parameters of each method that `@Validated` governs. */
export const describeParameters: NonNullable<ScanHooks["method"]> = (scanner, fn, method, owner) => {
  if (method.parameters.length === 0 || method.static || fn.getSourceFile().isDeclarationFile) return undefined;
  const use = useFor(scanner, fn, method, owner);
  if (!use) return undefined;
  const { checker } = scanner;
  // Without null checks, every type takes `null`.
  if (checker.isTypeAssignableTo(checker.getNullType(), checker.getStringType()))
    scanner.report(validationNeedsNullChecks({ at: use.at }));
  const skipped = stringsOf(option(use.args[0], "skip"));
  const isSkipped = method.parameters.map(({ name }) => skipped.includes(name));
  const declared = parameterTypesOf(scanner, fn).map((type, index) => {
    if (isSkipped[index]) return checker.getNeverType();
    return method.parameters[index]!.optional ? checker.getNullableType(type, scanner.ts.TypeFlags.Undefined) : type;
  });
  const { types, shared } = describeData(scanner, declared);
  return {
    parameters: checkedPartOf({ types: types.map((type, index) => (isSkipped[index] ? SKIPPED : type)), shared }),
  };
};
