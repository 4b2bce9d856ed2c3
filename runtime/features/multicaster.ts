// A bean named `applicationEventMulticaster` takes over handing events to listeners.
import type { ApplicationListener } from "../context/interfaces.js";
import type { Container } from "../core/container.js";
import { doGetBean } from "../core/get-bean.js";
import { after, runAsync } from "../core/step.js";
import type { TypeKey } from "../core/table.js";
import { callUserCode } from "../core/user-code.js";
import { events, type Subscriber } from "./events.js";

/** A listener as a multicaster is given it. It ignores the events that are not of its type. */
export interface MulticastListener extends ApplicationListener<unknown> {
  /** Whether `onApplicationEvent` would do anything with the event. */
  supportsEvent?(event: unknown): boolean;
}

/** A bean of this type that is named `applicationEventMulticaster` decides how and when listeners are called. */
export interface ApplicationEventMulticaster {
  /** The context adds its listeners, in their order, before it hands over an event. */
  addApplicationListener(listener: MulticastListener): void;
  removeApplicationListener(listener: MulticastListener): void;
  /** `publishEvent` waits for a promise that this returns. */
  multicastEvent(event: unknown): unknown;
}

/** Calls listeners in order and awaits each, as a context does by itself, unless its two fields say otherwise. */
export class SimpleApplicationEventMulticaster implements ApplicationEventMulticaster {
  /** Is given each listener's call to run when it likes, as with `setImmediate`. `publishEvent` then does not wait. */
  taskExecutor?: (task: () => Promise<void>) => unknown;
  /** Is given what a listener throws. The other listeners then still run, and `publishEvent` succeeds. */
  errorHandler?: (error: unknown) => unknown;
  readonly #listeners = new Set<MulticastListener>();

  constructor(options: Pick<SimpleApplicationEventMulticaster, "taskExecutor" | "errorHandler"> = {}) {
    this.taskExecutor = options.taskExecutor;
    this.errorHandler = options.errorHandler;
  }

  addApplicationListener(listener: MulticastListener): void {
    this.#listeners.add(listener);
  }

  removeApplicationListener(listener: MulticastListener): void {
    this.#listeners.delete(listener);
  }

  async multicastEvent(event: unknown): Promise<void> {
    for (const listener of [...this.#listeners]) {
      if (listener.supportsEvent?.(event) === false) continue;
      if (this.taskExecutor) this.taskExecutor(() => this.invokeListener(listener, event));
      else await this.invokeListener(listener, event);
    }
  }

  /** Calls one listener, and hands its failure to the `errorHandler` if there is one. */
  protected async invokeListener(listener: MulticastListener, event: unknown): Promise<void> {
    try {
      await listener.onApplicationEvent(event);
    } catch (error) {
      if (!this.errorHandler) throw error;
      await this.errorHandler(error);
    }
  }
}

function multicastThrough(container: Container, bean: ApplicationEventMulticaster): void {
  // A multicaster passes on only the event, so the types that the build found for it wait here.
  const typesOf = new WeakMap<object, readonly TypeKey[] | undefined>();
  const toListener = (subscriber: Subscriber): MulticastListener => {
    const supportsEvent = (event: unknown): boolean => subscriber.takes(event, typesOf.get(event as object));
    const notify = (event: unknown): unknown => after(supportsEvent(event) && subscriber.notify(event), () => {});
    return { supportsEvent, onApplicationEvent: (event) => runAsync(() => notify(event)) };
  };
  let known: readonly Subscriber[] | undefined;
  let listeners: MulticastListener[] = [];

  container.events!.multicast = (subscribers, event, types) => {
    if (subscribers !== known) {
      for (const listener of listeners) bean.removeApplicationListener(listener);
      listeners = (known = subscribers).map(toListener);
      for (const listener of listeners) bean.addApplicationListener(listener);
    }
    if (Object(event) === event) typesOf.set(event as object, types);
    return callUserCode(container, () => bean.multicastEvent(event), bean);
  };
}

export function multicaster(container: Container): void {
  container.use(events);
  container.on("created", () => {
    const entry = container.own("applicationEventMulticaster");
    return after(entry && doGetBean(entry), (bean?: ApplicationEventMulticaster) => {
      if (typeof bean?.multicastEvent === "function") multicastThrough(container, bean);
    });
  });
}
