import { readOptions } from "../../environment/annotation-options.js";
import type { Environment } from "../../environment/environment.js";
import type { Tick } from "../decorators.js";
import type { JobHost, Runner } from "../runner.js";
import { Alarm } from "./alarm.js";
import { DISABLED, scheduleKinds, scheduleProblem, type ScheduleOptions } from "./options.js";
import { timetableOf, type Timetable } from "./timetable.js";

/** One `@Scheduled` of one bean. */
export interface Schedule {
  /** Such as `Reports.purge`, for messages. */
  readonly method: string;
  readonly options: ScheduleOptions;
  /** Absent if the schedule is switched off. */
  readonly timetable: Timetable | undefined;
  /** Calls the method, through its advice. */
  call(tick: Tick): Promise<unknown>;
}

/** Resolves and checks a schedule's options. */
export function readSchedule(
  method: string,
  written: object,
  environment: Environment,
  call: Schedule["call"],
): Schedule {
  const owner = `@Scheduled on ${method}`;
  const options = readOptions(written, scheduleKinds, owner, environment);
  const given = Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : name));
  const problem = scheduleProblem(given, options.cron);
  if (problem) {
    const { cron } = written as ScheduleOptions;
    throw new TypeError(
      `Invalid options for ${owner}: ${problem}${cron === options.cron ? "" : ` It is from ${cron}.`}`,
    );
  }
  return { method, options, call, timetable: options.cron === DISABLED ? undefined : timetableOf(options) };
}

/** Runs one tick. A failure is reported, so that the schedule goes on. */
export function runTick({ method, call }: Schedule, tick: number, host: JobHost): Promise<unknown> {
  const scheduledAt = new Date(tick);
  return call({ scheduledAt }).catch((error) => host.report(error, { kind: "scheduled", method, scheduledAt }));
}

/** Starts a schedule that runs in each process. The next tick is set when a run ends, so no two runs overlap. */
export function startLocalSchedule(schedule: Schedule, timetable: Timetable, host: JobHost): Runner {
  const alarm: Alarm = new Alarm((tick) => {
    const run = runTick(schedule, tick, host).then(() => alarm.set(timetable.next(tick, Date.now())));
    host.track(schedule.method, run);
  });
  alarm.set(timetable.first(Date.now()));
  return alarm;
}
