// The keys in each row of a table. With them, the container needs no knowledge of types.
import type { Bean } from "../../graph/graph.js";
import { startsOnLoad } from "../../model/model.js";
import { keyOf, type TypeIndex } from "../../model/type-index.js";
import type { NamedType, TypeKey, TypeRef } from "../../model/types.js";
import type { Linker } from "../linker.js";
import { declaredTypes, fitsOnlyAsGeneric, offers, ownTypes, productTypes, type BeanIndex } from "./bean-index.js";

/** The keys that a type declares. Weftly's own generic interfaces are also listed without their arguments. */
export function declaredKeys(types: TypeIndex, type: TypeRef): TypeKey[] {
  return declaredTypes(types, type).flatMap((named) =>
    named.key.startsWith("weftly#") ? [named.key, keyOf(named)] : keyOf(named),
  );
}

export function addDeclaredKeys(types: TypeIndex, bean: Bean): void {
  // The container's callbacks reach a factory's product even if its declared type hides them.
  const callbacks = bean.exact
    ? declaredKeys(types, bean.exact).filter((key) =>
        /^weftly#(\w+Aware|\w*Lifecycle|\w*Ordered|SmartInitializingSingleton)$/.test(key),
      )
    : [];
  for (const key of [...ownTypes(bean).flatMap((type) => declaredKeys(types, type)), ...callbacks]) bean.keys.add(key);
  for (const key of productTypes(bean).flatMap((type) => declaredKeys(types, type))) bean.productKeys.add(key);
}

/** Records that a bean was found for a type that it may fit only through variance, an alias or its name. */
export function addWantedKey(types: TypeIndex, bean: Bean, wanted: TypeRef): void {
  const isFactory =
    !bean.product ||
    (!productTypes(bean).some((type) => offers(types, type, wanted)) && offers(types, bean.type, wanted));
  (isFactory ? bean.keys : bean.productKeys).add(keyOf(wanted));
  if (fitsOnlyAsGeneric(types, bean, wanted)) (bean.genericKeys ??= new Set()).add(keyOf(wanted));
}

export function addWantedKeys(types: TypeIndex, index: BeanIndex, wanted: Iterable<TypeRef>): void {
  for (const type of wanted) for (const bean of index.beansOfType(type)) addWantedKey(types, bean, type);
}

/** `implements` leaves no trace at run time, so a table names the abstract classes that serve as tokens. */
export function addImplementedClasses({ types, files }: Linker, bean: Bean): void {
  const { type } = bean;
  if (type.kind !== "named") return;
  const canBeImported = ({ key }: NamedType): boolean => {
    const { abstract, source, at } = types.get(key) ?? {};
    return !!abstract && source?.kind === "project" && !startsOnLoad(files.get(at!.file)!);
  };
  const tokens = types.ancestors(type).filter(canBeImported);
  if (tokens.length === 0) return;
  const bases = new Set(types.superclasses(type).map(({ key }) => key));
  bean.implements = [...new Set(tokens.map(({ key }) => key))].filter((key) => !bases.has(key));
}
