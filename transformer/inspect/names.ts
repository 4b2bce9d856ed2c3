// What a name on the command line refers to.
import type { MethodSite } from "../graph/advisable-methods.js";
import { isCalled } from "../graph/beans.js";
import type { Bean } from "../graph/graph.js";
import { fullName, type TypeIndex } from "../model/type-index.js";
import type { TypeRef } from "../model/types.js";

/** `OrderService`, `orders.OrderService` and `Store<Order>` name a type and, with `inherited`, its subtypes. */
function namesType(types: TypeIndex, name: string, type: TypeRef | undefined, inherited: boolean): boolean {
  if (type?.kind !== "named") return false;
  return (inherited ? types.ancestors(type) : [type]).some((each) => {
    const declaration = types.get(each.key);
    return types.text(each) === name || (!!declaration && `.${fullName(declaration)}`.endsWith(`.${name}`));
  });
}

/** The beans with this name or alias, or else those of this type. */
export function beansCalled(types: TypeIndex, beans: readonly Bean[], name: string): Bean[] {
  const named = beans.filter((bean) => isCalled(bean, name));
  if (named.length > 0) return named;
  return beans.filter(({ exact, type, product }) =>
    [exact, type, product].some((each) => namesType(types, name, each, true)),
  );
}

/** The methods that `Holder.method` names. The holder is a bean, its type, or a class that is no bean. */
export function methodsCalled(types: TypeIndex, candidates: readonly MethodSite[], name: string): MethodSite[] {
  const [, holder, method] = /^(.+)\.([^.]+?)(\(\))?$/s.exec(name) ?? [];
  return candidates.filter(
    ({ shadow, bean }) =>
      shadow.method.name === method &&
      ((bean && isCalled(bean, holder!)) || namesType(types, holder!, shadow.bean?.types[0] ?? shadow.declaring, true)),
  );
}

export function methodName(types: TypeIndex, { shadow }: MethodSite): string {
  return `${types.get(shadow.declaring.key)?.name}.${shadow.method.name}`;
}
