// `@EventListener` methods, `ApplicationListener` beans, and listeners that are added by hand.
import type { ApplicationListener, Ordered } from "../context/interfaces.js";
import { publish, type Published } from "../context/publishing.js";
import type { Container } from "../core/container.js";
import type { Entry } from "../core/entry.js";
import { doGetBean } from "../core/get-bean.js";
import { after, each, runAsync, Step, type Work } from "../core/step.js";
import type { Listener } from "../core/table.js";
import { callUserCode, invoke } from "../core/user-code.js";
import { compareOrders, orderOf } from "./ordering.js";

declare module "../core/container.js" {
  interface Container {
    events?: Events;
  }
}

/** A listener of any kind. */
export interface Subscriber {
  readonly order: number | undefined;
  takes(...published: Published): boolean;
  /** It may give a `Step`. */
  notify(event: unknown): unknown;
}

type AddedListener = ApplicationListener<never> | ((event: never) => unknown);

export interface Events {
  /** Without `events`, the listener takes all. Adding it again replaces it. */
  add(listener: AddedListener, events?: Listener["events"]): void;
  remove(listener: AddedListener): void;
  /** Hands an event to those of `subscribers` that take it. A multicaster bean replaces it. It may give a `Step`. */
  multicast(subscribers: readonly Subscriber[], ...published: Published): unknown;
}

/** Whether a listener takes an event, which was published with these keys. */
export function takes({ events }: Pick<Listener, "events">, ...[event, types = []]: Published): boolean {
  // A primitive is told by its value, as a literal type is.
  const literal = typeof event === "string" ? JSON.stringify(event) : Object(event) === event ? "" : String(event);
  const keys = ["unknown", "any", typeof event, literal, ...types];
  return events.some((type) => (typeof type === "string" ? keys.includes(type) : event instanceof type));
}

function* callMethod(entry: Entry, { member, returns, async }: Listener, event: unknown): Work {
  const { container } = entry;
  const bean: unknown = yield doGetBean(entry, undefined, []);
  if (async && !container.switchedOff?.has("Async")) return void invoke(bean, member, [event]);
  const result: unknown = yield callUserCode(container, () => invoke(bean, member, [event]), bean);
  // As in Spring, what a listener returns is published in turn.
  for (const next of [result].flat()) {
    if (typeof next === "object" && next && next !== event && next !== bean) yield publish(container, next, returns);
  }
}

function methodSubscriber(entry: Entry, listener: Listener): Subscriber {
  const { container, definition } = entry;
  const { deliver } = listener;
  const canExist = (): boolean => entry.ready || (container.eager(entry) && container.singletonCreationAllowed);
  return {
    order: listener.order ?? (entry.ready ? orderOf([entry, entry.bean]) : definition.order),
    takes: (...published) => takes(listener, ...published) && canExist(),
    notify(event) {
      const step = (): Step => new Step(callMethod(entry, listener, event));
      return deliver ? callUserCode(container, () => deliver(() => runAsync(() => after(step(), () => {})))) : step();
    },
  };
}

function addedSubscriber(container: Container, listener: AddedListener, events: Listener["events"]): Subscriber {
  const call = typeof listener === "function" ? listener : listener?.onApplicationEvent?.bind(listener);
  if (!call) throw new TypeError("A listener must be a function, or an object with an onApplicationEvent method.");
  return {
    order: (listener as Partial<Ordered>).getOrder?.(),
    takes: (...published) => takes({ events }, ...published),
    notify: (event) => callUserCode(container, () => call(event as never), listener),
  };
}

export function events(container: Container): void {
  const added = new Map<AddedListener, Subscriber>();
  let sorted: Subscriber[] | undefined;
  const forget = (): void => (sorted = undefined);
  const ofBean = (entry: Entry): Subscriber[] =>
    entry.definition.listeners?.filter(({ stored }) => !stored).map((listener) => methodSubscriber(entry, listener)) ??
    [];

  container.onChange.push(forget);
  container.events = {
    add(listener, events = ["any"]) {
      added.set(listener, addedSubscriber(container, listener, events));
      forget();
    },
    remove(listener) {
      added.delete(listener);
      forget();
    },
    multicast: (subscribers, event, types) =>
      each(subscribers, (subscriber) => subscriber.takes(event, types) && subscriber.notify(event)),
  };
  container.listeners.push((...published) => {
    sorted ??= [...added.values(), ...container.ofType({}).flatMap(ofBean)].sort((a, b) =>
      compareOrders(a.order, b.order),
    );
    return container.events!.multicast(sorted, ...published);
  });
}
