// Beans from classes, `@Bean` methods and `@Provided` fields, before anything is injected.
import { always } from "../../graph/decision.js";
import type { Bean, Condition } from "../../graph/graph.js";
import type { AnnotationUse, Method, TypeDeclaration } from "../../model/declarations.js";
import { NAMING_STEREOTYPES } from "../../model/decorators.js";
import { fits, settled } from "../../model/fits.js";
import { baseFirst, fieldsOf, methodNamed, methodsOf, nearestOnly, specialised } from "../../model/inherited.js";
import type { Model } from "../../model/model.js";
import { selfType, substitute, type TypeIndex } from "../../model/type-index.js";
import { typeNamed, type NamedType, type TypeKey, type TypeRef } from "../../model/types.js";
import { constantOf, numberOf, option, stringOf, stringsOf, useOf, usesOf } from "../../model/values.js";
import { conditionsOf } from "./conditions.js";
import { scopeOf } from "./scope.js";

/** `OrderService` is `orderService`, and `URLService` stays. */
export function defaultName(className: string): string {
  return /^\p{Lu}{2}/u.test(className) ? className : className.replace(/^./u, (first) => first.toLowerCase());
}

function productOf(types: TypeIndex, type: TypeRef): TypeRef | undefined {
  if (type.kind !== "named" || !types.isSubtype(type.key, "weftly#FactoryBean")) return undefined;
  return types.ancestors(type).find(({ key }) => key === "weftly#FactoryBean")?.args[0];
}

const ALWAYS = always(true);

/** A bean with what its annotations say, and nothing linked yet. */
export function newBean(model: Model, base: Pick<Bean, "name" | "origin" | "at" | "type"> & Partial<Bean>): Bean {
  const annotated = { annotations: base.annotations ?? [] };
  const lazy = useOf(annotated, "Lazy");
  return {
    aliases: [],
    product: productOf(model.types, base.type),
    ...scopeOf(model.decorators, annotated.annotations, base.type),
    lazy: !!lazy && constantOf(lazy.args[0]) !== false,
    primary: !!useOf(annotated, "Primary"),
    fallback: !!useOf(annotated, "Fallback"),
    autowireCandidate: true,
    qualifiers: stringsOf(...usesOf(annotated, "Qualifier").map(({ args }) => args[0])),
    order: numberOf(useOf(annotated, "Order")?.args[0]),
    dependsOn: stringsOf(...usesOf(annotated, "DependsOn").flatMap(({ args }) => args)),
    uses: [],
    calls: [],
    conditions: [],
    presence: ALWAYS,
    args: [],
    properties: [],
    lookups: [],
    needs: [],
    init: [],
    destroy: [],
    listeners: [],
    introductions: [],
    weaves: [],
    productWeaves: [],
    classes: [],
    keys: new Set(),
    productKeys: new Set(),
    facts: {},
    ...annotated,
    ...base,
  };
}

export function classBean(model: Model, declaration: TypeDeclaration, inherited: readonly Condition[]): Bean {
  const type = selfType(declaration);
  const naming = usesOf(declaration, ...NAMING_STEREOTYPES);
  const [name = defaultName(declaration.name), ...aliases] = new Set(
    stringsOf(...naming.map(({ args }) => args[0])).filter(Boolean),
  );
  const { annotations, at } = declaration;
  const conditions = [...inherited, ...conditionsOf(model.types, annotations, type, declaration.key)];
  return newBean(model, { name, aliases, origin: { kind: "class" }, at, type, exact: type, annotations, conditions });
}

export function beanNamesOf({ args: [argument] }: AnnotationUse, method: string): [string, ...string[]] {
  const [name = method.replace(/^#/, ""), ...aliases] = stringsOf(
    argument?.kind === "object" ? option(argument, "name") : argument,
  ).filter(Boolean);
  return [name, ...aliases];
}

/** The first member of an intersection is the one whose members the container injects and calls. */
function classesFirst(types: TypeIndex, type: TypeRef): TypeRef {
  if (type.kind !== "intersection") return type;
  const rank = (member: TypeRef): number =>
    member.kind !== "named" ? 2 : types.get(member.key)?.kind === "class" ? 0 : 1;
  return { ...type, members: type.members.toSorted((a, b) => rank(a) - rank(b)) };
}

export function methodBeans(model: Model, owner: Bean, holder: NamedType): Bean[] {
  const { types } = model;
  const factories = nearestOnly(methodsOf(types, holder).filter(({ member }) => useOf(member, "Bean")));
  return baseFirst(factories).map(({ member: method, declaring }) => {
    const use = useOf(method, "Bean")!;
    const [name, ...aliases] = beanNamesOf(use, method.name);
    // A subclass may override the method, and return another class.
    const runs = methodNamed(types, holder, method.name)!;
    const bindings = types.bindings(runs.declaring);
    const resultOf = ({ body, returns }: Method, owner: NamedType): TypeRef =>
      classesFirst(types, settled(types, substitute(body?.spelled ?? returns, types.bindings(owner))));
    const [declared, narrowed] = [resultOf(method, declaring), resultOf(runs.member, runs.declaring)];
    const type =
      runs.member !== method && narrowed.kind === "named" && fits(types, narrowed, declared) ? narrowed : declared;
    const constructs = runs.member.body?.constructs;
    const bean = newBean(model, {
      name,
      aliases,
      origin: { kind: "method", owner: method.static ? undefined : owner, holder, declaring, method },
      at: method.at,
      type,
      exact: constructs && (substitute(constructs, bindings) as NamedType),
      annotations: [...method.annotations, ...(use.annotates?.filter(({ origin }) => origin === "user") ?? [])],
      autowireCandidate: constantOf(option(use.args[0], "autowireCandidate")) !== false,
      conditions: [...owner.conditions, ...conditionsOf(types, method.annotations, type)],
    });
    return owner.lazy && !useOf(method, "Lazy") ? { ...bean, lazy: true } : bean;
  });
}

export function providedBeans(model: Model, root: TypeDeclaration): Bean[] {
  const { types } = model;
  return fieldsOf(types, selfType(root)).flatMap(({ member, declaring }) => {
    const use = useOf(member, "Provided");
    if (!use) return [];
    const { type, annotations, at, optional } = specialised(types, member, declaring);
    return newBean(model, {
      name: stringOf(use.args[0]) ?? member.name,
      origin: { kind: "provided", optional },
      conditions: optional ? [{ kind: "registered", label: "being provided", at }] : [],
      at,
      type,
      annotations,
    });
  });
}

/** The bean of one of Weftly's types that an application gets unless it has its own. It gives up its name too. */
export function defaultBean(
  model: Model,
  { at }: TypeDeclaration,
  key: TypeKey,
  others: readonly Bean[],
  facts: Bean["facts"],
): Bean {
  const usual = defaultName(key.slice("weftly#".length));
  return newBean(model, {
    name: others.some(({ name }) => name === usual) ? `weftly.${usual}` : usual,
    origin: { kind: "other", description: "Weftly's default" },
    at,
    type: typeNamed(key),
    fallback: true,
    keys: new Set([key]),
    infrastructure: true,
    facts,
  });
}
