import type { Container } from "./container.js";
import { ContextClosedEvent, ContextRefreshedEvent } from "./context-events.js";
import { publish } from "./life.js";
import { each } from "./step.js";

/** The events that a container publishes by itself: those that were held, and its own. Install it before other features. */
export function announcements(container: Container): void {
  container.on("initialized", () => {
    const held = container.held!;
    container.held = undefined;
    return each(held, (published) => publish(container, ...published));
  });
  container.announce = {
    refreshed: () => publish(container, new ContextRefreshedEvent(container.context)),
    closed: () => publish(container, new ContextClosedEvent(container.context)),
  };
}
