// What the build adds to a bean's row. Compiled libraries hold these: see FORMAT in core/table.ts.
import type { Described } from "../data/data-type.js";
import type { DurableEventListenerOptions, ScheduledOptions } from "./decorators.js";

interface ScheduleRow {
  readonly member: PropertyKey;
  /** Such as `Reports.purge`, for messages. */
  readonly method: string;
  readonly options: ScheduledOptions;
}

interface DurableListenerRow {
  readonly name: string;
  /** Such as `Mail.welcome`, for messages. */
  readonly method: string;
  readonly options?: DurableEventListenerOptions;
  /** The event's type, and then the subclasses that may stand in for the classes in it. */
  readonly type: Described;
}

declare module "../core/table.js" {
  interface Definition {
    /** The bean's uses of `@Scheduled`. */
    schedules?: readonly ScheduleRow[];
  }
  interface Listener {
    readonly durable?: DurableListenerRow;
  }
}
