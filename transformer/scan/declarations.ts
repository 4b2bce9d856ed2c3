import type TS from "typescript";
import { merged } from "../../runtime/core/merged.js";
import type { Members, Method, Slot, TypeDeclaration } from "../model/declarations.js";
import { awaited } from "../model/fits.js";
import { objectTypesIn } from "../model/object-types.js";
import { keyOf } from "../model/type-index.js";
import type { NamedType, TypeKey, TypeRef } from "../model/types.js";
import { useOf } from "../model/values.js";
import { nameNodeOf } from "../syntax/name-node.js";
import { annotationCallOf, annotationOriginOf } from "./annotation-symbols.js";
import { annotationsOf, partsOfAnnotation } from "./annotations.js";
import { classSourceOf } from "./class-source.js";
import { homeOf, mainDeclarationOf, placeOf, simpleNameOf } from "./identity.js";
import { supplemented } from "./libraries/supplements.js";
import { membersOf } from "./members.js";
import { hasModifier, type Scanner } from "./scanner.js";
import { propertiesOf } from "./slots.js";
import { namedParts, narrowedBy, restatedBy, supertypesOf } from "./supertypes.js";
import { aliasDeclarationOf, refOfNode, refOfType } from "./type-refs.js";
import { genericDeclarationsOf, variancesOf } from "./variance.js";
import { settingsOfClass } from "./shapes.js";

function kindOf(scanner: Scanner, symbol: TS.Symbol): TypeDeclaration["kind"] {
  const { SymbolFlags } = scanner.ts;
  if (symbol.flags & SymbolFlags.Class) return "class";
  if (annotationOriginOf(scanner, symbol) !== "foreign") return "annotation";
  // The standard library declares `Error` and its like as an interface and a variable.
  if (symbol.flags & SymbolFlags.Interface)
    return symbol.flags & SymbolFlags.FunctionScopedVariable ? "class" : "interface";
  if (symbol.flags & SymbolFlags.Enum) return "enum";
  return symbol.flags & SymbolFlags.TypeAlias ? "alias" : "annotation";
}

function attributesOf(scanner: Scanner, symbol: TS.Symbol): TypeDeclaration["attributes"] {
  const { checker } = scanner;
  if (annotationOriginOf(scanner, symbol) === "foreign") return undefined;
  const written = annotationCallOf(scanner, symbol)?.typeArguments?.[0];
  const declared = checker.getTypeOfSymbol(symbol);
  const inferred = declared.aliasSymbol?.name === "Annotation" ? declared.aliasTypeArguments?.[0] : undefined;
  const type = written ? checker.getTypeFromTypeNode(written) : inferred;
  return (
    type && {
      type: written ? refOfNode(scanner, written) : refOfType(scanner, type),
      properties: propertiesOf(scanner, type),
    }
  );
}

function enumTarget({ ts, checker }: Scanner, declaration: TS.Declaration): TypeRef {
  const isText =
    ts.isEnumDeclaration(declaration) &&
    declaration.members.some((m) => typeof checker.getConstantValue(m) === "string");
  return { kind: "primitive", name: isText ? "string" : "number" };
}

/** `type Db = ReturnType<typeof connect>` is no name that the checker gives a type, but the result may have one. */
function inferredAliasOf(
  scanner: Scanner,
  key: TypeKey,
  alias: TS.TypeAliasDeclaration,
  target: TypeRef,
): Pick<TypeDeclaration, "inferredAs"> {
  const type = alias.typeParameters ? undefined : scanner.checker.getTypeFromTypeNode(alias.type);
  const inferredAs = type?.aliasSymbol && refOfType(scanner, type);
  return inferredAs?.kind === "named" && inferredAs.key !== key && keyOf(inferredAs) !== keyOf(target)
    ? { inferredAs }
    : {};
}

function hasSignature({ ts }: Scanner, { members }: TS.Symbol): boolean {
  return !!members && (members.has(ts.InternalSymbolName.Call) || members.has(ts.InternalSymbolName.New));
}

function declare(scanner: Scanner, key: TypeKey, symbol: TS.Symbol): TypeDeclaration {
  const { ts } = scanner;
  const declaration = mainDeclarationOf(scanner, symbol);
  const { origin, folders, module } = homeOf(scanner, declaration);
  const kind = kindOf(scanner, symbol);
  const alias = kind === "alias" ? aliasDeclarationOf(scanner, symbol) : undefined;
  const target = alias
    ? refOfNode(scanner, alias.type)
    : kind === "enum"
      ? enumTarget(scanner, declaration)
      : undefined;
  const parameters = kind === "annotation" ? [] : (genericDeclarationsOf(scanner, symbol)[0]?.typeParameters ?? []);
  const variances = parameters.length > 0 ? variancesOf(scanner, symbol) : [];
  const attributes = kind === "annotation" ? attributesOf(scanner, symbol) : undefined;
  const source = kind === "class" ? classSourceOf(scanner, symbol, declaration) : undefined;
  return {
    key,
    name: simpleNameOf(scanner, declaration),
    kind,
    folders,
    ...(module && { module }),
    origin,
    abstract: hasModifier(scanner, declaration, ts.SyntaxKind.AbstractKeyword),
    typeParameters: parameters.map(({ name }, index) => ({ name: name.text, variance: variances[index]! })),
    ...(alias
      ? { extends: [], implements: namedParts(target).filter((part) => part.key !== key) }
      : supertypesOf(scanner, symbol)),
    ...(target && { target }),
    ...(alias && inferredAliasOf(scanner, key, alias, target!)),
    ...(hasSignature(scanner, symbol) && { callable: true }),
    ...restatedBy(scanner, symbol),
    ...(alias && narrowedBy(scanner, alias)),
    annotations:
      kind === "annotation" ? partsOfAnnotation(scanner, symbol) : annotationsOf(scanner, declaration, key, "class"),
    ...(attributes && { attributes }),
    ...(source && { source }),
    at: placeOf(scanner, nameNodeOf(ts, declaration)),
  };
}

/** What a factory may give: also the `T` of `T | undefined`, of `T | Promise<T>` and of an alias of that. */
function resultsOf({ returns, result }: Method): TypeRef[] {
  const type = awaited(returns);
  if (type.kind === "union") return type.members.map(awaited);
  return type.kind === "named" && result === "maybe" ? [type, ...type.args] : [type];
}

/** The types whose members are wanted because these members make beans of them, or name them as classes. */
function productsOf({ methods, fields }: Members): TypeKey[] {
  const factories = methods.filter((method) => useOf(method, "Bean") || method.name === "getObject");
  const made = factories.flatMap((method) => [...resultsOf(method), method.body?.constructs]);
  const declared = fields.filter((field) => useOf(field, "DeclareParents", "Provided")).map((field) => field.type);
  const withProducts = (type: NamedType): NamedType[] =>
    /^weftly#(Proxy)?FactoryBean$/.test(type.key) ? [type, ...objectTypesIn(type.args[0])] : [type];
  return [...made, ...declared]
    .flatMap(objectTypesIn)
    .flatMap(withProducts)
    .map(({ key }) => key);
}

function injectedBy({ constructorParameters = [], fields, methods }: Members): string[] {
  const marked = [...fields, ...methods].filter(({ annotations }) =>
    annotations.some(({ name }) => name === "Autowired" || name === "Bean"),
  );
  const slots = [
    ...constructorParameters,
    ...marked.flatMap((member) => ("parameters" in member ? member.parameters : member) as readonly Slot[] | Slot),
  ];
  return slots.flatMap(({ type }) => (type.kind === "named" ? type.key : []));
}

/** Declares every type that was mentioned, and those that they mention in turn. */
export function declareMentioned(scanner: Scanner): void {
  const { declarations, undeclared, symbols, wantMembers } = scanner;
  const drain = (): void => {
    for (let key = undeclared.pop(); key; key = undeclared.pop()) {
      if (!declarations.has(key))
        declarations.set(key, supplemented(scanner, declare(scanner, key, symbols.get(key)!)));
    }
  };
  // A set's iterator also visits what is added on the way.
  for (const key of wantMembers) {
    drain();
    const declaration = declarations.get(key);
    const symbol = symbols.get(key);
    if (!declaration || declaration.origin === "global") continue;
    for (const supertype of [...declaration.extends, ...declaration.implements]) wantMembers.add(supertype.key);
    if (declaration.members || !symbol) continue;
    const members = membersOf(scanner, symbol, declaration);
    const isSettings = useOf(declaration, "ConfigurationProperties");
    const settings = isSettings && { settings: settingsOfClass(scanner, symbol) };
    const whole = supplemented(scanner, merged(declaration, { members, ...settings }));
    declarations.set(key, whole);
    for (const product of productsOf(whole.members!)) wantMembers.add(product);
    // The shape of an injected interface tells which class only lacks `implements`.
    drain();
    for (const injected of injectedBy(members))
      if (declarations.get(injected)?.origin === "project") wantMembers.add(injected);
  }
  drain();
  for (const [key, source] of scanner.imported) {
    const declaration = declarations.get(key);
    if (declaration?.kind === "class" && !declaration.source) declarations.set(key, { ...declaration, source });
  }
}
