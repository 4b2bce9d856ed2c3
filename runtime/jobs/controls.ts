// How the testing kit reaches a context's background work without loading any of it.
import type { Container } from "../core/container.js";
import type { Entry } from "../core/entry.js";
import type { DeliveryReport } from "./durable/delivery.js";
import type { Schedule } from "./schedules/schedule.js";

export interface JobControls {
  /** A bean's `@Scheduled` methods, by name. */
  schedulesOf(bean: Entry): ReadonlyMap<PropertyKey, Schedule>;
  deliverWaiting(): Promise<DeliveryReport>;
  /** Waits until no `@Async` method runs. */
  asyncCallsEnded(): Promise<void>;
}

/** Only a context that uses `weftly/jobs` is in here. */
export const jobControls = new WeakMap<Container, JobControls>();

/** The contexts that start no schedule and deliver nothing by themselves. */
export const drivenByHand = new WeakSet<Container>();
