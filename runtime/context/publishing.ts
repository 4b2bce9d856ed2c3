// Hands events to whatever listens. `@EventListener` methods are the `events` feature's job.
import type { Container } from "../core/container.js";
import { after, each, runAsync } from "../core/step.js";
import type { TypeKey } from "../core/table.js";
import { ContextClosedEvent, ContextRefreshedEvent } from "./context-events.js";

/** An event, and the keys of the types that the build found for it. */
export type Published = readonly [event: unknown, types?: readonly TypeKey[]];

declare module "../core/container.js" {
  interface Container {
    /** Each is called with each event, and may return a `Step`. */
    listeners: ((...published: Published) => unknown)[];
    /** Events that wait for the singletons, and so the listeners, to exist. */
    earlyEvents: Published[] | undefined;
  }
}

let watchDelivery = (delivery: Promise<void>): Promise<void> => delivery;

/** Passes the promise of every `publishEvent` through `watch`, so that a commit can wait for one that nobody awaits. */
export function watchDeliveries(watch: typeof watchDelivery): void {
  watchDelivery = watch;
}

/** A step that hands an event to the listeners, and then to the parent's. */
export function publish(container: Container, ...published: Published): unknown {
  const { earlyEvents, parent } = container;
  if (earlyEvents) return void earlyEvents.push(published);
  const passUp = (): unknown => parent && parent.state !== "closed" && publish(parent, ...published);
  return each([...container.listeners, passUp], (listener) => listener(...published));
}

/** `publish`, as user code calls it. */
export function publishEvent(container: Container, ...published: Published): Promise<void> {
  const deliver = (): unknown => publish(container.earlyEvents ? container : container.assertActive(), ...published);
  return watchDelivery(runAsync(() => after(deliver(), () => {})));
}

/** Every context has this feature. It delivers the early events, and publishes the context's own. */
export function contextEvents(container: Container): void {
  container.listeners = [];
  container.earlyEvents = [];
  container.on("initialized", () => {
    const early = container.earlyEvents!;
    container.earlyEvents = undefined;
    return each(early, (published) => publish(container, ...published));
  });
  container.on("refreshed", () => publish(container, new ContextRefreshedEvent(container.context)));
  container.on("closing", () => publish(container, new ContextClosedEvent(container.context)));
  container.on("closed", () => {
    container.listeners = [];
    container.earlyEvents = undefined;
  });
}
