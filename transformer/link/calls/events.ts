// An event that is not an instance of a class is told by the type that it has where it is published.
import * as wiring from "../../messages/wiring.js";
import { alternatives, fits } from "../../model/fits.js";
import type { Application, ListenerPlan } from "../../model/plan.js";
import { keyOf } from "../../model/type-index.js";
import type { TypeRef } from "../../model/types.js";
import { declaredKeys } from "../beans/keys.js";
import type { Rewriter } from "./rewrites.js";

const awaitedEvents = new WeakMap<readonly Application[], TypeRef[]>();

const listenersOf = (applications: readonly Application[]): ListenerPlan[] =>
  applications.flatMap(({ beans }) => beans).flatMap((bean) => bean.listeners);

export const eventTypes: Rewriter = ({ types, report }, call, applications) => {
  if (call.name !== "publishEvent" || call.args.length !== 1) return undefined;
  const type = call.typeArguments[0] ?? call.args[0]!.type;
  if (type.kind === "primitive") return undefined;
  if (!awaitedEvents.has(applications)) {
    const events = listenersOf(applications)
      .flatMap(({ events }) => events)
      .filter(({ kind }) => kind !== "primitive");
    awaitedEvents.set(applications, [...new Map(events.map((event) => [keyOf(event), event])).values()]);
  }
  const wanted = awaitedEvents.get(applications)!;
  const taken = wanted.filter((event) => fits(types, type, event));
  const isClass = (each: TypeRef): boolean => each.kind === "named" && types.get(each.key)?.kind === "class";
  const takes = (events: readonly TypeRef[], published: TypeRef): boolean =>
    events.some((event) => event.kind !== "primitive" && fits(types, published, event));
  const members = alternatives(types, type).filter((member) => member !== type);
  const listeners = members.length > 0 ? listenersOf(applications) : [];
  const isLost = (member: TypeRef): boolean =>
    !isClass(member) && listeners.some(({ events }) => !takes(events, type) && takes(events, member));
  const isUntyped = type.kind === "anonymous" && taken.length === 0 && !wanted.every(isClass);
  if (isUntyped || members.some(isLost)) report(wiring.untypedEvent({ at: call.args[0]!.at, type: types.text(type) }));
  const keys = new Set([...declaredKeys(types, type), ...taken.map(keyOf)]);
  return keys.size > 0 ? { call, append: [[...keys]] } : undefined;
};
