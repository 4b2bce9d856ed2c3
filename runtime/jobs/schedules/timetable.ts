import { cronTicks } from "./cron.js";
import type { ScheduleOptions } from "./options.js";

/** When a schedule's runs are due, in milliseconds since 1970. There may be no further run. */
export interface Timetable {
  first(now: number): number | undefined;
  /** The tick after `tick`, when it is now `now`. Ticks that have passed meanwhile are left out. */
  next(tick: number, now: number): number | undefined;
}

export function timetableOf({
  cron,
  zone,
  fixedDelay,
  fixedRate,
  initialDelay = 0,
  exclusive,
}: ScheduleOptions): Timetable {
  if (cron !== undefined) {
    const after = cronTicks(cron, zone);
    return { first: (now) => after(now + initialDelay), next: (tick, now) => after(Math.max(tick, now)) };
  }
  if (fixedDelay !== undefined) return { first: (now) => now + initialDelay, next: (_, now) => now + fixedDelay };
  const rate = fixedRate!;
  return {
    // Processes that start at different times agree on the ticks by counting them from 1970.
    first: (now) => (exclusive ? Math.ceil((now + initialDelay) / rate) * rate : now + initialDelay),
    next: (tick, now) => tick + rate * (Math.floor(Math.max(now - tick, 0) / rate) + 1),
  };
}
