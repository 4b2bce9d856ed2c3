// The kinds of value that a parameter or field can ask for.
import { call, type Code } from "../../lower/code.js";
import type { Slot } from "../../model/declarations.js";
import { notConstant } from "../../messages/beans.js";
import { lazyPrimitive } from "../../messages/wiring.js";
import { asElement, fits, hasIdentity, mutable, NULL, sourceOf, targetOf, UNDEFINED } from "../../model/fits.js";
import { parentsOf, type Bean, type Injection } from "../../graph/graph.js";
import { keyOf } from "../../model/type-index.js";
import type { TypeRef } from "../../model/types.js";
import { constantOf, stringOf, useOf } from "../../model/values.js";
import type { ApplicationLinker } from "../linker.js";
import { currentRequest } from "../../extensions/web/current-request.js";
import { candidatesFor, couldBe, lineageOf } from "./candidates.js";
import { settingsArgument } from "../../extensions/config/settings-beans.js";
import { value } from "../../extensions/config/value.js";

/** Links a slot of a bean, if the slot is of this kind. */
export type InjectionKind = (linker: ApplicationLinker, slot: Slot, bean: Bean) => Injection | undefined;

/** A lookup of `wanted` for a slot. `wrap` names the function of `weftly/internal` that makes more of it. */
export function lookUp(
  linker: ApplicationLinker,
  slot: Slot,
  bean: Bean,
  kind: Injection["kind"],
  wanted: TypeRef,
  wrap?: string,
): Injection {
  const { name, at, optional } = slot;
  const written = stringOf(useOf(slot, "Qualifier")?.args[0]);
  const byName = written === undefined && !hasIdentity(wanted);
  const qualifier = byName ? name : written;
  const all = candidatesFor(linker.types, linker.application, wanted, qualifier);
  const others = all.includes(bean) ? all.filter((candidate) => candidate !== bean) : all;
  const candidates = others.length > 0 || kind === "many" ? others : all;
  const dependency = { type: keyOf(wanted), name, qualifier, optional: optional || undefined };
  return {
    name,
    at,
    kind,
    wanted,
    qualifier,
    byName,
    optional,
    candidates,
    code: wrap ? call(wrap, dependency) : dependency,
  };
}

/** A value that is not a bean. */
export function otherValue({ name, at, type, optional }: Slot, code: Code): Injection {
  return { name, at, kind: "other", wanted: type, optional, candidates: [], code };
}

/** Exactly the named bean, or with `&`, its factory. */
export function namedBean({ types, application }: ApplicationLinker, slot: Slot, beanName: string): Injection {
  const { name, at, type: wanted, optional } = slot;
  const isFactory = beanName.startsWith("&");
  const named = lineageOf(application).map(({ beansNamed }) => beansNamed(isFactory ? beanName.slice(1) : beanName));
  const candidates = (named.find((beans) => beans.length > 0) ?? []).filter((bean) =>
    (isFactory ? [bean.type] : [bean.product ?? bean.type, ...parentsOf(bean)]).some((type) =>
      couldBe(types, type, wanted),
    ),
  );
  const code = { bean: beanName, name, optional: optional || undefined };
  return { name, at, kind: "one", wanted, qualifier: beanName, optional, candidates, code };
}

const BUILT_IN = new Set(
  ["ApplicationContext", "BeanFactory", "ApplicationEventPublisher", "Environment"].map((name) => `weftly#${name}`),
);

const builtIn: InjectionKind = ({ types }, slot) => {
  const type = sourceOf(types, slot.type) ?? slot.type;
  return type.kind === "named" && BUILT_IN.has(type.key)
    ? otherValue(slot, { type: type.key, name: slot.name })
    : undefined;
};

const byName: InjectionKind = (linker, slot, bean) => {
  const qualifier = stringOf(useOf(slot, "Qualifier")?.args[0]);
  if (qualifier?.startsWith("&")) return namedBean(linker, slot, qualifier);
  const use = useOf(slot, "Resource");
  if (!use) return undefined;
  const written = stringOf(use.args[0]);
  const qualified = { ...slot, annotations: [{ ...use, key: "weftly#Qualifier", name: "Qualifier" }] };
  const deferred = written !== undefined && provider(linker, qualified, bean);
  if (deferred) return deferred;
  const named = namedBean(linker, slot, written ?? slot.name);
  if (written !== undefined || named.candidates.some(({ conditions }) => conditions.length === 0)) return named;
  return named.candidates.length > 0 ? lookUp(linker, slot, bean, "one", slot.type, "resource") : undefined;
};

const provider: InjectionKind = (linker, slot, bean) => {
  const { type } = slot;
  if (type.kind !== "named" || !["weftly#ObjectProvider", "weftly#ObjectFactory"].includes(type.key) || !type.args[0])
    return undefined;
  const many = collection(linker, { ...slot, type: type.args[0], optional: false }, bean);
  if (many?.kind === "many") return { ...many, kind: "deferred", optional: true, code: call("provider", many.code) };
  const wanted =
    type.key === "weftly#ObjectProvider" ? withAbsent(linker, type.args[0], [UNDEFINED, NULL]) : type.args[0];
  const injection = lookUp(linker, slot, bean, "deferred", wanted, "provider");
  // A provider can be asked whether there is a bean at all.
  return { ...injection, optional: injection.optional || type.key === "weftly#ObjectProvider" };
};

const isAbsence = (type: TypeRef): boolean => type.kind === "primitive" && ["undefined", "null"].includes(type.name);
const unionOf = (members: readonly TypeRef[]): TypeRef =>
  members.length === 1 ? members[0]! : { kind: "union", members };

/** Widens what a slot that can do without asks for, if some factory is declared to give that or nothing. */
function withAbsent({ types, application }: ApplicationLinker, wanted: TypeRef, absences: readonly TypeRef[]): TypeRef {
  const wider = unionOf([wanted, ...absences]);
  const isAdded = ({ type }: Bean): boolean => !fits(types, type, wanted) && fits(types, type, wider);
  return lineageOf(application).some(({ unionBeans }) => unionBeans.some(isAdded)) ? wider : wanted;
}

/** The element of a collection that the container can fill, and the function that fills it. */
function collectionOf(type: TypeRef): [element: TypeRef | undefined, wrap: string] | undefined {
  if (mutable(type) !== type) return collectionOf(mutable(type));
  if (type.kind === "array") return [type.element, "list"];
  if (type.kind !== "named") return undefined;
  const [first, second] = type.args;
  if (type.key === "#Iterable") return [first, "list"];
  if (type.key === "#Set" || type.key === "#ReadonlySet") return [first, "set"];
  if (first?.kind !== "primitive" || first.name !== "string") return undefined;
  if (type.key === "#Map" || type.key === "#ReadonlyMap") return [second, "map"];
  return type.key === "#Record" ? [second, "record"] : undefined;
}

const collection: InjectionKind = (linker, slot, bean) => {
  const [element, wrap] = collectionOf(slot.type) ?? [];
  if (!element || !hasIdentity(element)) return undefined;
  const elements = lookUp(linker, slot, bean, "many", withAbsent(linker, asElement(element), [UNDEFINED, NULL]), wrap);
  if (elements.candidates.length > 0) return elements;
  // A bean can be the whole collection.
  const whole = lookUp(linker, slot, bean, "one", slot.type);
  return whole.candidates.some((candidate) => candidate !== bean) ? whole : elements;
};

const single: InjectionKind = (linker, slot, bean) =>
  lookUp(linker, slot, bean, "one", slot.optional ? withAbsent(linker, slot.type, [UNDEFINED]) : slot.type);

/** An alias of a collection, or of a type with `undefined` or `null`, stands for that, unless a bean is declared as it. */
const aliased: InjectionKind = (linker, slot, bean) => {
  const target = targetOf(linker.types, slot.type);
  if (!target || collectionOf(slot.type)) return undefined;
  const members = target.kind === "union" ? target.members : [];
  const isTransparent = members.some(isAbsence) || hasIdentity(collectionOf(target)?.[0] ?? UNDEFINED);
  const isDeclared = ({ type, product }: Bean): boolean => keyOf(product ?? type) === keyOf(slot.type);
  if (!isTransparent || single(linker, slot, bean)!.candidates.some(isDeclared)) return undefined;
  const present = members.filter((member) => keyOf(member) !== "undefined");
  const type = members.length === 0 ? target : unionOf(present);
  const annotations = slot.annotations.filter(({ name }) => name !== "Lazy");
  return injectionFor(
    linker,
    { ...slot, type, annotations, optional: slot.optional || present.length < members.length },
    bean,
  );
};

/** An alias of `Pick<T, K>` and the like asks for a `T`, unless a bean is declared as the alias. */
const narrowed: InjectionKind = (linker, slot, bean) => {
  const narrows = slot.type.kind === "named" ? linker.types.get(slot.type.key)?.narrows : undefined;
  if (!narrows || single(linker, slot, bean)!.candidates.length > 0) return undefined;
  const inner = { ...slot, type: narrows };
  const injection = builtIn(linker, inner, bean) ?? single(linker, inner, bean)!;
  // With no bean of either type, the message should name the one that was written.
  return injection.kind === "other" || injection.candidates.length > 0 ? injection : undefined;
};

const nullable: InjectionKind = (linker, slot, bean) => {
  if (slot.type.kind !== "union") return undefined;
  const members = slot.type.members.filter((member) => member.kind !== "primitive" || member.name !== "null");
  if (members.length === slot.type.members.length) return undefined;
  // A bean can itself be declared as `T | null`.
  if (single(linker, slot, bean)!.candidates.some(({ type }) => type.kind === "union")) return undefined;
  const injection = injectionFor(linker, { ...slot, type: unionOf(members), optional: true }, bean);
  return slot.optional ? injection : { ...injection, code: call("orNull", injection.code) };
};

/** The first that answers wins. A new kind gets a line here. */
const KINDS: readonly InjectionKind[] = [
  value,
  builtIn,
  byName,
  currentRequest,
  provider,
  settingsArgument,
  aliased,
  narrowed,
  nullable,
  collection,
  single,
];

export function injectionFor(linker: ApplicationLinker, slot: Slot, bean: Bean): Injection {
  const qualifier = useOf(slot, "Qualifier");
  // A decorator's arguments are checked where it stands, and a type's here.
  if (qualifier?.args[0]?.kind === "dynamic" && qualifier.at.start > slot.at.start)
    linker.report(notConstant({ at: qualifier.at, name: qualifier.name, text: qualifier.args[0].text }));
  let injection: Injection | undefined;
  for (let index = 0; !injection; index++) injection = KINDS[index]!(linker, slot, bean);
  const lazy = useOf(slot, "Lazy");
  if (!lazy || constantOf(lazy.args[0]) === false || (injection.kind !== "one" && injection.kind !== "many"))
    return injection;
  const target = targetOf(linker.types, slot.type) ?? slot.type;
  if (target.kind === "primitive" && !["any", "unknown", "object"].includes(target.name)) {
    linker.report(lazyPrimitive({ at: slot.at, name: slot.name, type: linker.types.text(slot.type) }));
  }
  const isArray = mutable(target).kind === "array";
  const shape = isArray ? ["array"] : target.kind === "anonymous" && target.callable ? ["function"] : [];
  return {
    ...injection,
    kind: "deferred",
    optional: injection.optional || injection.kind === "many",
    code: call("lazy", injection.code, ...shape),
  };
}
