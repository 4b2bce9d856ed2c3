// Each process sends each tick to the queue under an id that they all work out alike, so the queue keeps one job for it.
// The queue hands out one job of the schedule at a time.
import { createHash } from "node:crypto";
import type { JobChannel, JobSession, TakenJob } from "../job-queue.js";
import type { JobHost, Runner } from "../runner.js";
import { Worker } from "../worker.js";
import { Alarm } from "./alarm.js";
import { runTick, type Schedule } from "./schedule.js";
import type { Timetable } from "./timetable.js";

/** A tick never runs twice. Its further attempts only let a living process report that the first was cut short. */
const ATTEMPTS = 3;

/** A UUID of version 8, which is for ids that are derived from a name. */
function idOf(channel: JobChannel, tick: number): string {
  const hex = createHash("sha256").update(`${channel.name} ${tick}`).digest("hex");
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
}

/** Starts a schedule whose ticks each run in one of the processes that share the queue. */
export function startExclusiveSchedule(
  schedule: Schedule,
  timetable: Timetable,
  channel: JobChannel,
  session: JobSession,
  host: JobHost,
): Runner {
  const { method, options } = schedule;
  const queueFailed = (error: unknown): void => host.report(error, { kind: "queue" });

  const alarm: Alarm = new Alarm((tick) => {
    alarm.set(timetable.next(tick, Date.now()));
    const job = { id: idOf(channel, tick), data: { tick }, maxAttempts: ATTEMPTS };
    host.track(method, session.send(channel, job).catch(queueFailed));
  });

  /** Runs a tick, and gives the time before which no other may run. */
  async function run(tick: number): Promise<number> {
    const began = Date.now();
    await runTick(schedule, tick, host);
    const ended = Date.now();
    if (options.fixedDelay !== undefined) return ended + options.fixedDelay;
    // A run that was only late leaves nothing out, so the ticks that waited for a dead process all run.
    const interval = (timetable.next(tick, tick) ?? Infinity) - tick;
    return ended - began > interval ? ended : 0;
  }

  async function handle(job: TakenJob): Promise<void> {
    const { tick } = job.data as { tick: number };
    // Ticks before this time are left out: they fell into a long run or a fixed delay, perhaps in another process.
    let { resumeAt = 0 } = job;
    if (job.attempt > 1) {
      const error = new Error("The process that took this tick died or lost its database. The tick is not run again.");
      host.report(error, { kind: "scheduled", method, scheduledAt: new Date(tick) });
    } else if (tick >= resumeAt) {
      resumeAt = await run(tick);
    }
    if (options.fixedDelay !== undefined && resumeAt > tick) alarm.set(resumeAt);
    // The ticks that waited out a dead process's lease still run. Older ones do not, so that a schedule never falls far behind.
    resumeAt = Math.max(resumeAt, Date.now() - 2 * session.lease);
    await session.complete(channel, [job], resumeAt).catch(queueFailed);
  }

  const tracked = (job: TakenJob): Promise<void> => {
    const handling = handle(job);
    host.track(method, handling);
    return handling;
  };
  const worker = new Worker(session, channel, 1, tracked, queueFailed);
  host.track(`the queue of ${method}`, worker.run());
  alarm.set(timetable.first(Date.now()));
  return { wake: () => worker.wake(), stop: () => (alarm.stop(), worker.stop()) };
}
