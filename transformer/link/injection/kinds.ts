// The kinds of value that a parameter or field can ask for.
import { lineageOf } from "../../graph/applications.js";
import type { Bean, Injection, SupplyKinds } from "../../graph/graph.js";
import { notConstant } from "../../messages/beans.js";
import { lazyPrimitive } from "../../messages/wiring.js";
import type { Slot } from "../../model/declarations.js";
import { asElement, fits, hasIdentity, mutable, sourceOf, targetOf, outwardShapeOf } from "../../model/fits.js";
import { keyOf } from "../../model/type-index.js";
import { isPrimitive, NULL, UNDEFINED, unionOf, type TypeRef } from "../../model/types.js";
import { constantOf, stringOf, useOf } from "../../model/values.js";
import { indexOf } from "../beans/bean-index.js";
import type { ApplicationLinker } from "../linker.js";
import { byType, namedBean, plainValue } from "./injections.js";

/** Links a slot of a bean, if the slot is of this kind. */
export type InjectionKind = (linker: ApplicationLinker, slot: Slot, bean: Bean) => Injection | undefined;

/** The types that the container gives of itself. */
export const BUILT_IN = new Set(
  ["ApplicationContext", "BeanFactory", "ApplicationEventPublisher", "Environment"].map((name) => `weftly#${name}`),
);

const builtIn: InjectionKind = ({ types }, slot) => {
  const type = sourceOf(types, slot.type) ?? slot.type;
  return type.kind === "named" && BUILT_IN.has(type.key)
    ? plainValue(slot, { kind: "by-type", type: type.key, name: slot.name }, "given by the container")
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
  if (named.candidates.length === 0) return undefined;
  const typed = byType(linker, slot, bean, "one", slot.type);
  return { ...typed, supply: { kind: "name-first", of: typed.supply } };
};

/** The `T` of an `ObjectProvider<T>` or an `ObjectFactory<T>`. */
export function providedBy(type: TypeRef): TypeRef | undefined {
  const isProvider = type.kind === "named" && ["weftly#ObjectProvider", "weftly#ObjectFactory"].includes(type.key);
  return isProvider ? type.args[0] : undefined;
}

const provider: InjectionKind = (linker, slot, bean) => {
  const element = providedBy(slot.type);
  if (!element) return undefined;
  const provided = (injection: Injection, optional: boolean): Injection => {
    return { ...injection, deferred: true, optional, supply: { kind: "provider", of: injection.supply } };
  };
  const many = collection(linker, { ...slot, type: element, optional: false }, bean);
  if (many?.kind === "many") return provided(many, true);
  // Unlike an `ObjectFactory`, an `ObjectProvider` can be asked whether there is a bean at all.
  const canAsk = slot.type.kind === "named" && slot.type.key === "weftly#ObjectProvider";
  const wanted = canAsk ? withAbsent(linker, element, [UNDEFINED, NULL]) : element;
  return provided(byType(linker, slot, bean, "one", wanted), slot.optional || canAsk);
};

const isAbsence = (type: TypeRef): boolean => isPrimitive(type, "undefined", "null");

/** Widens what a slot that can do without asks for, if some factory is declared to give that or nothing. */
function withAbsent(linker: ApplicationLinker, wanted: TypeRef, absences: readonly TypeRef[]): TypeRef {
  const { types, application } = linker;
  const wider = unionOf([wanted, ...absences]);
  const isAdded = ({ type }: Bean): boolean => !fits(types, type, wanted) && fits(types, type, wider);
  return lineageOf(application).some((each) => indexOf(linker, each).unionBeans.some(isAdded)) ? wider : wanted;
}

/** The element of a collection that the container can fill, and its form. */
function collectionOf(
  type: TypeRef,
): [element: TypeRef | undefined, form: SupplyKinds["collection"]["form"]] | undefined {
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

/** A bean can be a whole collection. An array that has the slot's name comes before one that only has its type. */
function wholeCollection(linker: ApplicationLinker, slot: Slot, bean: Bean, array?: TypeRef): Injection | undefined {
  const ways = [
    byType(linker, slot, bean, "one", slot.type),
    ...(array ? [byType(linker, slot, bean, "one", array, true)] : []),
  ];
  return ways.find(({ candidates }) => candidates.some((candidate) => candidate !== bean));
}

const collection: InjectionKind = (linker, slot, bean) => {
  const [element, form] = collectionOf(slot.type) ?? [];
  if (!element || !form || !hasIdentity(element)) return undefined;
  const each = byType(linker, slot, bean, "many", withAbsent(linker, asElement(element), [UNDEFINED, NULL]));
  const supply = { kind: "collection", form, of: each.supply } as const;
  if (each.candidates.some(({ conditions }) => conditions.length === 0)) return { ...each, supply };
  const whole = wholeCollection(linker, slot, bean, form === "list" ? { kind: "array", element } : undefined);
  if (whole && each.candidates.length === 0) return whole;
  if (whole?.candidates.length !== 1) return { ...each, supply };
  // Whether there are elements shows only at start-up.
  const orElse = byType(linker, { ...slot, optional: true }, bean, "one", whole.wanted, !whole.byName);
  return { ...each, parts: [orElse], supply: { ...supply, orElse: orElse.supply } };
};

const single: InjectionKind = (linker, slot, bean) =>
  byType(linker, slot, bean, "one", slot.optional ? withAbsent(linker, slot.type, [UNDEFINED]) : slot.type);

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
  return injection.kind === "value" || injection.candidates.length > 0 ? injection : undefined;
};

const nullable: InjectionKind = (linker, slot, bean) => {
  if (slot.type.kind !== "union") return undefined;
  const members = slot.type.members.filter((member) => member.kind !== "primitive" || member.name !== "null");
  if (members.length === slot.type.members.length) return undefined;
  // A bean can itself be declared as `T | null`.
  if (single(linker, slot, bean)!.candidates.some(({ type }) => type.kind === "union")) return undefined;
  const injection = injectionFor(linker, { ...slot, type: unionOf(members), optional: true }, bean);
  return slot.optional ? injection : { ...injection, supply: { kind: "or-null", of: injection.supply } };
};

/** The first kind that answers wins. The extensions' kinds come between these two lists. */
const EXPLICIT: readonly InjectionKind[] = [builtIn, byName];
const BY_TYPE: readonly InjectionKind[] = [provider, aliased, narrowed, nullable, collection, single];

export function injectionFor(linker: ApplicationLinker, slot: Slot, bean: Bean): Injection {
  const qualifier = useOf(slot, "Qualifier");
  // A decorator's arguments are checked where it stands, and a type's here.
  if (qualifier?.args[0]?.kind === "dynamic" && qualifier.at.start > slot.at.start)
    linker.report(notConstant({ at: qualifier.at, name: qualifier.name, text: qualifier.args[0].text }));
  const kinds = [...EXPLICIT, ...linker.injectionKinds, ...BY_TYPE];
  let injection: Injection | undefined;
  for (let index = 0; !injection; index++) injection = kinds[index]!(linker, slot, bean);
  const lazy = useOf(slot, "Lazy");
  if (!lazy || constantOf(lazy.args[0]) === false || injection.kind === "value" || injection.deferred) return injection;
  const target = targetOf(linker.types, slot.type) ?? slot.type;
  if (target.kind === "primitive" && !["any", "unknown", "object"].includes(target.name)) {
    linker.report(lazyPrimitive({ at: slot.at, name: slot.name, type: linker.types.text(slot.type) }));
  }
  const shape = outwardShapeOf(linker.types, slot.type);
  return {
    ...injection,
    deferred: true,
    optional: injection.optional || injection.kind === "many",
    supply: { kind: "stand-in", of: injection.supply, shape },
  };
}
