// Running background work by hand.
import { outsideAmbientScopes } from "../core/ambient.js";
import type { Container } from "../core/container.js";
import { BeansError } from "../core/errors.js";
import type { Class } from "../core/table.js";
import { jobControls } from "../jobs/controls.js";
import type { DeliveryReport } from "../jobs/durable/delivery.js";
import { currentTransaction } from "../tx/manager.js";
import { entryFor } from "./needed.js";

/** Work belongs to no request, as outside a test. It stays in a test's transaction, which alone can see the test's data. */
const asBackgroundWork = <T>(work: () => T): T => (currentTransaction().active ? work() : outsideAmbientScopes(work));

export function runScheduled(container: Container, bean: Class | string, method: PropertyKey): Promise<unknown> {
  const entry = entryFor(container, bean);
  const schedules = jobControls.get(container)?.schedulesOf(entry);
  const schedule = schedules?.get(method);
  if (schedule) return asBackgroundWork(() => schedule.call({ scheduledAt: new Date() }));
  const others = schedules?.size ? `It has: ${[...schedules.keys()].map(String).join(", ")}.` : "It has none.";
  throw new BeansError(`The bean '${entry.definition.name}' has no @Scheduled method '${String(method)}'. ${others}`);
}

export async function deliverPending(container: Container): Promise<DeliveryReport> {
  const controls = jobControls.get(container);
  return controls ? asBackgroundWork(() => controls.deliverWaiting()) : { delivered: 0, errors: [] };
}
