// What a class or interface declares itself to be.
import type TS from "typescript";
import type { TypeDeclaration } from "../model/declarations.js";
import { VIEWS } from "../model/fits.js";
import type { NamedType, TypeRef } from "../model/types.js";
import { homeOf } from "./identity.js";
import { classesBehind } from "./mixins.js";
import { symbolAt, type Scanner } from "./scanner.js";
import { refOfNode, refPastAlias } from "./type-refs.js";
import { genericDeclarationsOf } from "./variance.js";

export function namedParts(type: TypeRef | undefined): NamedType[] {
  if (type?.kind === "intersection") return type.members.flatMap(namedParts);
  return type?.kind === "named" ? [type] : [];
}

type Supertypes = {
  extends: NamedType[];
  implements: NamedType[];
  mayExtend?: NamedType[][];
  hasUnknownBase?: boolean;
};

/** Whether a base's type describes fields and no methods, as that of a class made from a schema does. */
function isOnlyData({ checker }: Scanner, base: TS.Type | undefined): boolean {
  const properties = base?.getProperties() ?? [];
  return (
    properties.length > 0 && properties.every((each) => checker.getTypeOfSymbol(each).getCallSignatures().length === 0)
  );
}

function addMixins(scanner: Scanner, symbol: TS.Symbol, expression: TS.Expression, result: Supertypes): void {
  const { ts, checker } = scanner;
  // A mixin's result is the intersection of its class and the class that it was given.
  const [base] = checker.getBaseTypes(checker.getDeclaredTypeOfSymbol(symbol) as TS.InterfaceType);
  const classes = new Map<string, NamedType>();
  for (const part of base ? namedParts(refPastAlias(scanner, base)) : []) {
    if (scanner.symbols.get(part.key)!.flags & ts.SymbolFlags.Value) classes.set(part.key, part);
    else result.implements.push(part);
  }
  const named = (key: string): NamedType => classes.get(key) ?? { kind: "named", key, args: [] };
  const lineages = classesBehind(scanner, expression, new Set(classes.keys()));
  const shared = lineages[0]!.filter((key) => lineages.every((lineage) => lineage.includes(key)));
  const certain = new Set([...shared, ...classes.keys()]);
  result.extends.push(...[...certain].map(named));
  const others = lineages.filter((lineage) => lineage.some((key) => !certain.has(key)));
  if (others.length > 0) result.mayExtend = others.map((lineage) => lineage.map(named));
  for (const key of others.flat()) scanner.wantMembers.add(key);
  // A mixin's own base is a parameter, which each use of the mixin fills in.
  const isUnknown = certain.size + others.length === 0 && !ts.findAncestor(expression, ts.isFunctionLike);
  if (isUnknown && !isOnlyData(scanner, base)) result.hasUnknownBase = true;
}

export function supertypesOf(scanner: Scanner, symbol: TS.Symbol): Supertypes {
  const { ts } = scanner;
  const result: Supertypes = { extends: [], implements: [] };
  for (const declaration of genericDeclarationsOf(scanner, symbol)) {
    if (ts.isTypeAliasDeclaration(declaration)) continue;
    for (const clause of declaration.heritageClauses ?? []) {
      const isBase = ts.isClassLike(declaration) && clause.token === ts.SyntaxKind.ExtendsKeyword;
      for (const node of clause.types) {
        if (isBase && !((symbolAt(scanner, node.expression)?.flags ?? 0) & ts.SymbolFlags.Class))
          addMixins(scanner, symbol, node.expression, result);
        else result[isBase ? "extends" : "implements"].push(...namedParts(refOfNode(scanner, node)));
      }
    }
  }
  return result;
}

/** `interface Express extends core.Express {}` adds nothing, and its package's functions return the other type. */
export function restatedBy(scanner: Scanner, symbol: TS.Symbol): Pick<TypeDeclaration, "restates"> {
  const { ts } = scanner;
  const declarations = genericDeclarationsOf(scanner, symbol);
  const addsNothing = (each: TS.Declaration): each is TS.InterfaceDeclaration =>
    ts.isInterfaceDeclaration(each) && each.members.length === 0 && homeOf(scanner, each).origin !== "project";
  if (!declarations.every(addsNothing)) return {};
  const [base, ...more] = declarations.flatMap(({ heritageClauses }) => heritageClauses?.[0]?.types ?? []);
  if (!base || more.length > 0 || symbolAt(scanner, base.expression)?.name !== symbol.name) return {};
  const restates = refOfNode(scanner, base);
  return restates.kind === "named" ? { restates } : {};
}

/** What an alias such as `type Reader = Pick<Db, "read">` is a view of. */
export function narrowedBy(scanner: Scanner, alias: TS.TypeAliasDeclaration): Pick<TypeDeclaration, "narrows"> {
  const { type } = alias;
  if (!scanner.ts.isTypeReferenceNode(type) || !type.typeArguments?.[0]) return {};
  const view = symbolAt(scanner, type.typeName);
  const isView = view && VIEWS.has(`#${view.name}`) && homeOf(scanner, view.declarations![0]!).origin === "global";
  const narrows = isView ? refOfNode(scanner, type.typeArguments[0]) : undefined;
  return narrows?.kind === "named" ? { narrows } : {};
}
