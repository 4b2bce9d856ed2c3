import { qualifies } from "../../../runtime/core/choose.js";
import { lineageOf, ownBeansNamed } from "../../graph/applications.js";
import type { Bean } from "../../graph/graph.js";
import { fits, hasIdentity } from "../../model/fits.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { TypeRef } from "../../model/types.js";
import { indexOf, willDo } from "../beans/bean-index.js";
import type { ApplicationLinker } from "../linker.js";

/** For a bean that is asked for by name, where the model cannot compare shapes. */
export function couldBe(types: TypeIndex, have: TypeRef, wanted: TypeRef): boolean {
  if (fits(types, have, wanted) || wanted.kind === "parameter") return true;
  if (wanted.kind === "union") return wanted.members.some((member) => couldBe(types, have, member));
  if (wanted.kind === "array") return have.kind === "array" && couldBe(types, have.element, wanted.element);
  if (wanted.kind === "anonymous")
    return have.kind !== "primitive" && (have.kind !== "anonymous" || have.callable === wanted.callable);
  // An alias such as `Port` takes a plain number, once a name says which.
  const target = wanted.kind === "named" ? types.get(wanted.key)?.target : undefined;
  return !!target && have.kind !== "named" && !hasIdentity(target) && couldBe(types, have, target);
}

/** Every bean of a type, in parents too. */
export function beansFitting(linker: ApplicationLinker, wanted: TypeRef): readonly Bean[] {
  const { application } = linker;
  if (!application.parent) return indexOf(linker, application).beansOfType(wanted);
  return lineageOf(application).flatMap((each) => indexOf(linker, each).beansOfType(wanted));
}

/** The beans that could be injected as `wanted`. A parent's bean is hidden by a child's that always exists. */
export function candidatesFor(linker: ApplicationLinker, wanted: TypeRef, qualifier?: string): Bean[] {
  const { types, application } = linker;
  const lineage = lineageOf(application);
  return lineage.flatMap((current, depth) => {
    let found = indexOf(linker, current)
      .beansOfType(wanted)
      .filter((bean) => bean.autowireCandidate);
    if (qualifier !== undefined) {
      const named = hasIdentity(wanted)
        ? ownBeansNamed(current, qualifier)
        : current.beans.filter((bean) => qualifies(bean, qualifier));
      const loose = named.filter(
        (bean) =>
          bean.autowireCandidate && (couldBe(types, bean.product ?? bean.type, wanted) || willDo(types, bean, wanted)),
      );
      found = [...new Set([...found.filter((bean) => qualifies(bean, qualifier)), ...loose])];
    }
    const isHidden = (bean: Bean): boolean =>
      lineage
        .slice(0, depth)
        .some((child) => ownBeansNamed(child, bean.name).some(({ conditions }) => conditions.length === 0));
    return depth === 0 ? found : found.filter((bean) => !isHidden(bean));
  });
}
