// An event that is not an instance of a class is told by the type that it has where it is published.
import type { Application, CallRewrite, Listener } from "../../graph/graph.js";
import * as wiring from "../../messages/wiring.js";
import { alternatives, fits, targetOf } from "../../model/fits.js";
import type { Call } from "../../model/model.js";
import { keyOf, type TypeIndex } from "../../model/type-index.js";
import { isPrimitive, type TypeRef } from "../../model/types.js";
import { once } from "../../once.js";
import { eventsFor, withClasses } from "../beans/callbacks.js";
import { declaredKeys } from "../beans/keys.js";
import type { Linker } from "../linker.js";
import type { Rewriter } from "./rewrites.js";

/** Whether a type without a name is one of the members of a union, as `Extract<Event, { kind: "paid" }>` is. */
function isVariantOf(types: TypeIndex, event: TypeRef, type: TypeRef): boolean {
  const union = targetOf(types, type) ?? type;
  if (event.kind !== "anonymous" || union.kind !== "union") return false;
  return union.members.some((member) => member.kind === "anonymous" && member.text === event.text);
}

/** What the listeners of all applications wait for. */
interface Audience {
  readonly listeners: readonly Pick<Listener, "events">[];
  readonly wanted: readonly TypeRef[];
}

/** The events that the listener of a call of `addApplicationListener` takes. None, if it takes all. */
function eventsAddedBy(linker: Linker, { typeArguments: [type] }: Call): TypeRef[] {
  const events = type ? eventsFor(linker.types, type) : [];
  const saysNothing = (event: TypeRef): boolean => event.kind === "parameter" || keyOf(event) === "#Object";
  return events.some(saysNothing) ? [] : withClasses(linker, events);
}

function audienceOf(linker: Linker, applications: readonly Application[]): Audience {
  const added = linker.callsByName.get("addApplicationListener") ?? [];
  const listeners = [
    ...applications.flatMap(({ beans }) => beans).flatMap((bean) => bean.listeners),
    ...added.map((call) => ({ events: eventsAddedBy(linker, call) })),
  ];
  const events = listeners.flatMap((listener) => listener.events).filter(({ kind }) => kind !== "primitive");
  return { listeners, wanted: [...new Map(events.map((event) => [keyOf(event), event])).values()] };
}

function rewriteOf({ types, report }: Linker, call: Call, { listeners, wanted }: Audience): CallRewrite | undefined {
  const type = call.typeArguments[0] ?? call.args[0]!.type;
  const isVague = isPrimitive(type, "any", "unknown", "object");
  if (type.kind === "primitive" && !isVague) return undefined;
  const taken = isVague ? [] : wanted.filter((event) => fits(types, type, event));
  const isClass = (each: TypeRef): boolean => each.kind === "named" && types.get(each.key)?.kind === "class";
  const takes = (events: readonly TypeRef[], published: TypeRef): boolean =>
    events.some((event) => event.kind !== "primitive" && fits(types, published, event));
  const members = alternatives(types, type).filter((member) => member !== type);
  const isLost = (member: TypeRef): boolean =>
    !isClass(member) && listeners.some(({ events }) => !takes(events, type) && takes(events, member));
  const isUntyped = type.kind === "anonymous" && taken.length === 0 && !wanted.every(isClass);
  // What passes events on knows less of them than their maker did. A written type argument says that this is meant.
  const bound = type.kind === "parameter" ? type.constraint : type;
  const isNarrower = (event: TypeRef): boolean =>
    !taken.includes(event) && (isVague || !bound || fits(types, event, bound));
  const isToldByClass = (event: TypeRef): boolean =>
    isClass(event) || wanted.some((other) => isClass(other) && fits(types, other, event));
  const isWidened =
    (call.typeArguments.length === 0 || type.kind === "parameter") &&
    !isClass(bound ?? type) &&
    wanted.some((event) => isNarrower(event) && !isToldByClass(event));
  if (isUntyped || isWidened || members.some(isLost) || wanted.some((event) => isVariantOf(types, event, type)))
    report(wiring.untypedEvent({ at: call.args[0]!.at, type: types.text(type) }));
  const keys = new Set([...declaredKeys(types, type), ...taken.map(keyOf)]);
  return keys.size > 0 ? { call, append: { kind: "keys", keys: [...keys] } } : undefined;
}

export const eventTypes: Rewriter = (linker, applications) => {
  const audience = once(() => audienceOf(linker, applications));
  return (call) => {
    if (call.args.length !== 1) return undefined;
    if (call.name === "publishEvent") return rewriteOf(linker, call, audience());
    const events = call.name === "addApplicationListener" ? eventsAddedBy(linker, call) : [];
    return events.length > 0 ? { call, append: { kind: "events", events } } : undefined;
  };
};
