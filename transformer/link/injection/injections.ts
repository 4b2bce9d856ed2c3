// The three ways to meet a slot that every kind of injection is built from.
import { merged } from "../../../runtime/core/merged.js";
import { lineageOf, ownBeansNamed } from "../../graph/applications.js";
import { parentsOf } from "../../graph/beans.js";
import type { Bean, Injection, Supply } from "../../graph/graph.js";
import type { Slot } from "../../model/declarations.js";
import { hasIdentity } from "../../model/fits.js";
import { keyOf } from "../../model/type-index.js";
import type { TypeRef } from "../../model/types.js";
import { stringOf, useOf } from "../../model/values.js";
import type { ApplicationLinker } from "../linker.js";
import { allOf, NOT_A_BEAN, oneOf } from "../resolution/resolve.js";
import { beansFitting, candidatesFor, couldBe } from "./candidates.js";

/** A look-up of `wanted` for a slot of `bean`, which gets itself only as a last resort. */
export function byType(
  linker: ApplicationLinker,
  slot: Slot,
  bean: Bean,
  kind: "one" | "many",
  wanted: TypeRef,
  picksOutBeans = hasIdentity(wanted),
): Injection {
  const { name, at, optional } = slot;
  const written = stringOf(useOf(slot, "Qualifier")?.args[0]);
  const byName = written === undefined && !picksOutBeans;
  const qualifier = byName ? name : written;
  const all = candidatesFor(linker, wanted, qualifier);
  const others = all.includes(bean) ? all.filter((candidate) => candidate !== bean) : all;
  return merged(kind === "many" ? allOf(others) : oneOf(linker, others.length > 0 ? others : all, name, wanted), {
    name,
    at,
    deferred: false,
    wanted,
    qualifier,
    byName,
    optional,
    fitting: beansFitting(linker, wanted),
    supply: { kind: "by-type", type: keyOf(wanted), name, qualifier, optional },
  });
}

/** Exactly the named bean, or with `&`, its factory. */
export function namedBean(linker: ApplicationLinker, slot: Slot, beanName: string): Injection {
  const { types, application } = linker;
  const { name, at, type: wanted, optional } = slot;
  const isFactory = beanName.startsWith("&");
  const named = lineageOf(application).map((each) => ownBeansNamed(each, isFactory ? beanName.slice(1) : beanName));
  const candidates = (named.find((beans) => beans.length > 0) ?? []).filter((bean) =>
    (isFactory ? [bean.type] : [bean.product ?? bean.type, ...parentsOf(bean)]).some((type) =>
      couldBe(types, type, wanted),
    ),
  );
  return {
    ...oneOf(linker, candidates, name),
    name,
    at,
    deferred: false,
    wanted,
    qualifier: beanName,
    optional,
    fitting: beansFitting(linker, wanted),
    supply: { kind: "by-name", bean: beanName, name, optional },
  };
}

/** A value that is not a bean. `description` is what the tools call it. */
export function plainValue({ name, at, type, optional }: Slot, supply: Supply, description: string): Injection {
  return { ...NOT_A_BEAN, name, at, deferred: false, wanted: type, optional, fitting: [], supply, description };
}
