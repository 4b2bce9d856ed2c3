import { namesOf, parentsOf } from "../../graph/beans.js";
import type { Application, Bean } from "../../graph/graph.js";
import { fits, hasIdentity, mutable, pastAlias, readAlike, sourceOf, targetOf, type Leeway } from "../../model/fits.js";
import { groupBy } from "../../model/group-by.js";
import { keyOf, type TypeIndex } from "../../model/type-index.js";
import { isPrimitive, type NamedType, type TypeKey, type TypeRef } from "../../model/types.js";
import type { Linker } from "../linker.js";

/** The named types that a type is, or declares. */
export function declaredTypes(types: TypeIndex, type: TypeRef): readonly NamedType[] {
  if (type.kind === "intersection") return type.members.flatMap((member) => declaredTypes(types, member));
  if (type.kind !== "named") return [];
  return mutable(type) === type ? types.ancestors(type) : [type, ...declaredTypes(types, mutable(type))];
}

/** The types that a bean itself is: the declared one, and those introduced into it. */
export function ownTypes(bean: Bean): TypeRef[] {
  return bean.product ? [bean.type] : [bean.type, ...parentsOf(bean)];
}

/** The same for the product of a `FactoryBean`. */
export function productTypes(bean: Bean): TypeRef[] {
  return bean.product ? [bean.product, ...parentsOf(bean)] : [];
}

/** A bean whose type is `any` says nothing of itself, so it is found only by name. */
export function offers(types: TypeIndex, have: TypeRef | undefined, wanted: TypeRef, leeway?: Leeway): boolean {
  return !!have && !isPrimitive(have, "any", "never") && fits(types, have, wanted, leeway);
}

const hasInferredType = ({ origin }: Bean): boolean =>
  origin.kind === "method" && !!origin.method.body?.inferred && !origin.method.body.spelled;

/**
 * Whether a bean will do when none fits by the rules. An inferred type has lost the aliases that tell types apart, so it
 * fits where the checker takes it for the same type. And a type may come from another version of its package.
 */
export function willDo(types: TypeIndex, bean: Bean, wanted: TypeRef): boolean {
  const have = bean.product ?? bean.type;
  if (offers(types, have, wanted, { versions: true })) return true;
  if (!hasInferredType(bean) || !offers(types, have, wanted, { aliases: true })) return false;
  const meant = pastAlias(types, wanted);
  // Every inferred number would do for `type Port = number`, and every subclass for an alias that narrows a class.
  return meant ? hasIdentity(meant) && fits(types, wanted, have, { aliases: true }) : hasIdentity(wanted);
}

/** Whether a bean fits only by leaving open a type argument that is asked for: as a `Cache<T>` does for a `Cache<Pet>`. */
export function fitsOnlyAsGeneric(types: TypeIndex, bean: Bean, wanted: TypeRef): boolean {
  const asked = sourceOf(types, wanted) ?? targetOf(types, wanted) ?? wanted;
  if (asked.kind !== "named" || asked.args.length === 0) return false;
  const isOpen = (type: TypeRef): boolean => type.kind === "parameter" || keyOf(type) === "any";
  const isOpenWhereAsked = (have: TypeRef, want: TypeRef | undefined): boolean => {
    if (!want || isOpen(want) || keyOf(want) === "unknown") return false;
    if (have.kind === "array") return want.kind === "array" && isOpenWhereAsked(have.element, want.element);
    if (have.kind !== "named") return isOpen(have);
    return want.kind === "named" && have.args.some((arg, index) => isOpenWhereAsked(arg, want.args[index]));
  };
  const declared = [...ownTypes(bean), ...productTypes(bean)]
    .flatMap((type) => declaredTypes(types, type))
    .filter(({ key }) => key === asked.key);
  return declared.length > 0 && declared.every((have) => isOpenWhereAsked(have, asked));
}

/** The results of a generic function all come from one declaration. Those that also read alike are the ones meant. */
function sameInstantiation(types: TypeIndex, beans: readonly Bean[], wanted: TypeRef): readonly Bean[] {
  const target = targetOf(types, wanted) ?? wanted;
  if (target.kind !== "anonymous") return beans;
  const isOther = ({ type }: Bean): boolean => type.kind === "anonymous" && !readAlike(type, target);
  return beans.every(isOther) ? beans : beans.filter((bean) => !isOther(bean));
}

export function beansByName(beans: readonly Bean[]): Map<string, Bean[]> {
  return groupBy(beans, namesOf);
}

const holdsSeveralVersions = (types: TypeIndex): boolean => [...types.all()].some(({ copy }) => copy);

export interface BeanIndex {
  /** The beans that fit a type, or whose product does. */
  readonly beansOfType: (wanted: TypeRef) => readonly Bean[];
  /** The beans that are declared as a union, such as `T | undefined`. */
  readonly unionBeans: readonly Bean[];
}

/** Finds beans by type. Their types must not change after this. */
export function indexBeans(types: TypeIndex, beans: readonly Bean[]): BeanIndex {
  const offered = (bean: Bean): TypeRef[] => (bean.inner ? [] : [...ownTypes(bean), ...productTypes(bean)]);
  const byKey = groupBy(beans, (bean) =>
    offered(bean).flatMap((type) => declaredTypes(types, type).map(({ key }) => key)),
  );
  const unions = beans.filter((bean) => offered(bean).some((type) => (targetOf(types, type) ?? type).kind === "union"));
  const answers = new Map<TypeKey, readonly Bean[]>();
  const hasVersions = types.derived(holdsSeveralVersions);
  const doubtful = beans.filter((bean) => !bean.inner && (hasVersions || hasInferredType(bean)));
  const plausible = (wanted: TypeRef): readonly Bean[] => {
    const target = targetOf(types, wanted);
    if (wanted.kind !== "named" || (target && hasIdentity(target))) return beans;
    const source = sourceOf(types, wanted);
    return [...new Set([...(byKey.get(wanted.key) ?? []), ...(source ? plausible(source) : []), ...unions])];
  };
  return {
    unionBeans: unions,
    beansOfType: (wanted) => {
      const key = keyOf(wanted);
      let found = answers.get(key);
      if (!found) {
        found = plausible(wanted).filter((bean) => offered(bean).some((type) => offers(types, type, wanted)));
        if (found.length === 0) found = doubtful.filter((bean) => willDo(types, bean, wanted));
        found = sameInstantiation(types, found, wanted);
        answers.set(key, found);
      }
      return found;
    },
  };
}

/** The index of an application's own beans. */
export function indexOf({ types, indexes }: Linker, application: Application): BeanIndex {
  if (!indexes.has(application)) indexes.set(application, indexBeans(types, application.beans));
  return indexes.get(application)!;
}
