// Reading a bean of the graph.
import type { Shadow } from "../model/advice.js";
import type { AnnotationUse, Method, Parameter } from "../model/declarations.js";
import { constructorParametersOf, methodNamed, specialised } from "../model/inherited.js";
import type { TypeIndex } from "../model/type-index.js";
import type { NamedType, TypeKey } from "../model/types.js";
import { numberOf, useOf } from "../model/values.js";
import type { Bean, Chain, Injection, Step, Weave } from "./graph.js";
import { partsOfType } from "./possible-classes.js";

export const namesOf = ({ name, aliases }: Bean): string[] => [name, ...aliases];

export const isCalled = (bean: Bean, name: string): boolean => bean.name === name || bean.aliases.includes(name);

/** Every injection of a bean, nested ones included. */
export function injectionsOf(bean: Bean): readonly Injection[] {
  const own = [...bean.args];
  for (const { values } of bean.properties) own.push(...values);
  return withParts(own.concat(bean.lookups));
}

export function withParts(injections: readonly Injection[]): readonly Injection[] {
  if (!injections.some(({ parts }) => parts)) return injections;
  return injections.flatMap((injection) => [injection, ...withParts(injection.parts ?? [])]);
}

/** How a bean is advised and, if it is a `FactoryBean`, how its product is. */
export function weavesOf(bean: Bean): Weave[] {
  return [...bean.weaves, ...bean.productWeaves];
}

export function chainsOf(bean: Bean): Chain[] {
  // Many checks ask this of every bean of every application, and `flatMap` takes several times as long.
  return ([] as Chain[]).concat(...weavesOf(bean).map(({ chains }) => chains));
}

/** Every step of every chain of a bean. */
export function stepsOf(bean: Bean): Step[] {
  return chainsOf(bean).flatMap(({ steps, direct }) => direct ?? steps);
}

/** What `@Bean({ annotate })` puts on a bean. */
export function productAnnotationsOf({ origin }: Bean): readonly AnnotationUse[] {
  return (origin.kind === "method" && useOf(origin.method, "Bean")?.annotates) || [];
}

/** Whether the container calls the bean's constructor, as it does for a component and for a class in a bean file. */
export function isConstructed({ origin, exact }: Bean): boolean {
  return origin.kind === "class" || (origin.kind === "other" && !!exact);
}

export const hasCustomScope = ({ scope }: Bean): boolean => scope !== "singleton" && scope !== "prototype";

/** Another container makes it, of a class that the build does not know. The context only passes it on. */
export const isHandedIn = ({ madeBy, exact }: Bean): boolean => !!madeBy && !exact;

/** The type whose members the container injects and calls. */
export function knownTypeOf(bean: Bean): NamedType | undefined {
  if (bean.origin.kind === "provided" || isHandedIn(bean)) return undefined;
  const type = bean.exact ?? (bean.type.kind === "intersection" ? bean.type.members[0]! : bean.type);
  return type.kind === "named" ? type : undefined;
}

/** The parameters of a component's constructor, or of a `@Bean` method. */
export function parametersOf(types: TypeIndex, { origin, exact }: Bean): readonly Parameter[] {
  if (origin.kind === "class") return constructorParametersOf(types, exact!);
  return origin.kind === "method"
    ? origin.method.parameters.map((each) => specialised(types, each, origin.declaring))
    : [];
}

/** The method of this name that runs on a bean. */
export function methodOf(types: TypeIndex, bean: Bean, name: string): Method | undefined {
  const type = knownTypeOf(bean);
  return type && methodNamed(types, type, name)?.member;
}

/** The interfaces that are introduced into a bean or, if it is a `FactoryBean`, into its product. */
export function parentsOf(bean: Bean): NamedType[] {
  return bean.introductions.map(({ declaration }) => declaration.parent);
}

/** The interfaces that a bean's object of this type is given. Those of a `FactoryBean` go to its product. */
export function introducedInto(types: TypeIndex, bean: Bean, type: NamedType): NamedType[] {
  return bean.product && types.isSubtype(type.key, "weftly#FactoryBean") ? [] : parentsOf(bean);
}

/**
 * The class that a table asks for an annotation's arguments, if the one where it stands has no name, as in a mixin:
 * the bean's own or, for an annotation on its `@Bean` method or in that one's `annotate`, that of its configuration.
 */
export function holderOf(
  types: TypeIndex,
  use: AnnotationUse,
  bean: Bean,
  type = knownTypeOf(bean),
): TypeKey | undefined {
  if (!use.thunk || types.get(use.thunk.owner)?.source) return undefined;
  const isOnFactory = bean.annotations.includes(use) || productAnnotationsOf(bean).includes(use);
  return bean.origin.kind === "method" && isOnFactory ? bean.origin.holder.key : type?.key;
}

/** What a pointcut sees of a bean whose object is of this type. */
export function beanAsMatched(types: TypeIndex, bean: Bean, type: NamedType): NonNullable<Shadow["bean"]> {
  return { types: [type, ...introducedInto(types, bean, type)], names: namesOf(bean) };
}

/** The class that introductions go by. A `FactoryBean` stands for its product. */
export function receiverOf(types: TypeIndex, bean: Bean): NamedType | undefined {
  const type = knownTypeOf(bean);
  if (!type || !bean.product) return type;
  return methodOf(types, bean, "getObject")?.body?.constructs ?? partsOfType(types, bean.product)[0];
}

const INFRASTRUCTURE = ["weftly#BeanPostProcessor", "weftly#BeanFactoryPostProcessor"];

/** Aspects and post-processors are never advised. */
export function isAdvisable(types: TypeIndex, bean: Bean): boolean {
  const type = knownTypeOf(bean);
  return !bean.aspect && !(type && INFRASTRUCTURE.some((key) => types.isSubtype(type.key, key)));
}

/** What the `getOrder()` of a bean that is `Ordered` gives: a number, or `"dynamic"` if only run time can tell. */
export function orderOfMethod(types: TypeIndex, bean: Bean): number | "dynamic" | undefined {
  const type = knownTypeOf(bean);
  if (!type || !types.isSubtype(type.key, "weftly#Ordered")) return undefined;
  return (bean.exact && numberOf(methodOf(types, bean, "getOrder")?.body?.constant)) ?? "dynamic";
}
