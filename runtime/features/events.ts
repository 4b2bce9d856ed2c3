import type { Container } from "../core/container.js";
import { invoke } from "../core/user-code.js";
import type { Entry } from "../core/entry.js";
import { publish } from "../context/publishing.js";
import { doGetBean } from "../core/get-bean.js";
import { compareOrders, orderOf } from "./ordering.js";
import { after, each, runAsync, Step, type Work } from "../core/step.js";
import { callUserCode } from "../core/user-code.js";
import type { Listener, TypeKey } from "../core/table.js";

/** Whether a listener takes an event, which was published with these keys. */
export function takes({ events }: Pick<Listener, "events">, event: unknown, types: readonly TypeKey[] = []): boolean {
  // A primitive is told by its value, as a literal type is.
  const literal = typeof event === "string" ? JSON.stringify(event) : Object(event) === event ? "" : String(event);
  const keys = ["unknown", "any", typeof event, literal, ...types];
  return events.some((type) => (typeof type === "string" ? keys.includes(type) : event instanceof type));
}

/** `@EventListener` methods and `ApplicationListener` beans. */
export function events(container: Container): void {
  let listening: (readonly [Entry, Listener])[] | undefined;
  container.onChange.push(() => (listening = undefined));

  function listeners(): (readonly [Entry, Listener])[] {
    const rank = ([entry, { order }]: readonly [Entry, Listener]): number | undefined =>
      order ?? (entry.ready ? orderOf([entry, entry.bean]) : entry.definition.order);
    return (listening ??= container
      .ofType({})
      .flatMap((entry) => entry.definition.listeners?.map((listener) => [entry, listener] as const) ?? [])
      .filter(([, { stored }]) => !stored)
      .sort((a, b) => compareOrders(rank(a), rank(b))));
  }

  function* notify(entry: Entry, { member, returns, async }: Listener, event: unknown): Work {
    const bean: unknown = yield doGetBean(entry, undefined, []);
    if (async) return void invoke(bean, member, [event]);
    const result: unknown = yield callUserCode(container, () => invoke(bean, member, [event]), bean);
    // As in Spring, what a listener returns is published in turn.
    for (const next of [result].flat()) {
      if (typeof next === "object" && next && next !== event && next !== bean) yield publish(container, next, returns);
    }
  }

  container.listeners.push((event, types) =>
    each(listeners(), ([entry, listener]) => {
      if (
        !takes(listener, event, types) ||
        !(entry.ready || (container.eager(entry) && container.singletonCreationAllowed))
      )
        return;
      const step = (): Step => new Step(notify(entry, listener, event));
      const { deliver } = listener;
      return deliver ? callUserCode(container, () => deliver(() => runAsync(() => after(step(), () => {})))) : step();
    }),
  );
}
