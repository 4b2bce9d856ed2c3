import { outsideAmbientScopes } from "../core/ambient.js";
import type { Container } from "../core/container.js";
import type { Entry } from "../core/entry.js";
import { BeansError } from "../core/errors.js";
import type { TypeKey } from "../core/table.js";
import { takes } from "../features/events.js";
import { deliverWaiting, startDeliveries, store, type DeliveryReport } from "./durable/delivery.js";
import { reportFailure, type JobFailure } from "./error-handler.js";
import { JobQueue, type JobChannel, type JobSession } from "./job-queue.js";
import { durableListenersOf, schedulesOf, type PlannedListener, type PlannedSchedule } from "./plan.js";
import type { JobHost, Runner } from "./runner.js";
import { startExclusiveSchedule } from "./schedules/exclusive.js";
import { startLocalSchedule, type Schedule } from "./schedules/schedule.js";
import { Tasks } from "./tasks.js";

const QUEUE = { type: "weftly#JobQueue", class: JobQueue, optional: true };

/** One context's schedules, durable listeners and `@Async` calls. */
export class BackgroundWork implements JobHost {
  readonly asyncCalls = new Tasks();
  readonly #jobs = new Tasks();
  readonly #runners = new Map<JobChannel | Schedule, Runner>();
  #schedules: PlannedSchedule[] = [];
  #listeners: PlannedListener[] = [];
  #session: JobSession | undefined;
  #isRunning = false;

  constructor(private readonly container: Container) {}

  /** Checks all options, and opens the queue. From then on, events are stored. */
  async prepare(): Promise<void> {
    const { container } = this;
    const entries = container.ofType({}).filter((entry) => entry.ready || container.eager(entry));
    this.#schedules = entries.flatMap(schedulesOf);
    this.#listeners = durableListenersOf(entries);
    const users = [...this.#listeners, ...this.#schedules.filter(({ channel }) => channel)];
    // A queue that nothing uses any more may still hold events, which must be reported.
    const entry = users.length > 0 ? container.select(QUEUE) : container.ofType(QUEUE).find(({ ready }) => ready);
    if (!entry && users.length > 0) {
      throw new BeansError(
        `${users[0]!.method} needs a bean of type JobQueue, such as a PgBossJobQueue, but none is active.`,
      );
    }
    if (!entry) return;
    const queue = await container.getAsync<JobQueue>({ bean: entry.definition.name });
    this.#session = await outsideAmbientScopes(() =>
      queue.open({
        channels: users.map(({ channel }) => channel!),
        onStored: (channel) => this.#runners.get(channel)?.wake?.(),
        onError: (error) => this.report(error, { kind: "queue" }),
      }),
    );
  }

  /** Stores an event for each listener that takes it. */
  store(event: unknown, types: readonly TypeKey[] | undefined): Promise<unknown> | undefined {
    const listeners = this.#listeners.filter((listener) => takes(listener, event, types));
    if (listeners.length > 0) return store(listeners, this.#session!, event);
  }

  /** Starts the schedules and the deliveries. */
  async start(): Promise<void> {
    if (this.#isRunning) return;
    this.#isRunning = true;
    await this.#reportUnclaimed();
    if (this.#isRunning && this.container.state !== "closing") outsideAmbientScopes(() => this.#startRunners());
  }

  #startRunners(): void {
    const session = this.#session!;
    for (const listener of this.#listeners)
      this.#runners.set(listener.channel, startDeliveries(listener, session, this));
    for (const schedule of this.#schedules) {
      const { timetable, channel } = schedule;
      if (!timetable) continue;
      if (channel) this.#runners.set(channel, startExclusiveSchedule(schedule, timetable, channel, session, this));
      else this.#runners.set(schedule, startLocalSchedule(schedule, timetable, this));
    }
  }

  async #reportUnclaimed(): Promise<void> {
    for (const [listener, count] of (await this.#session?.countUnclaimed()) ?? []) {
      const error = new Error(
        `${count === 1 ? "1 event is" : `${count} events are`} stored for the listener '${listener}', which this application ` +
          `does not have. They are kept. Give a @DurableEventListener that name, or remove them with JobQueue's discard().`,
      );
      this.report(error, { kind: "unclaimed", listener, count });
    }
  }

  /** No job starts after this call. */
  halt(): void {
    this.#isRunning = false;
    for (const runner of this.#runners.values()) runner.stop();
    this.#runners.clear();
  }

  /** Waits for the running jobs or `@Async` calls, and notes those that outlast the context's `stopTimeout`. */
  async finish(which: "jobs" | "asyncCalls", failures: Container["failures"]): Promise<void> {
    const timeout = this.container.options.stopTimeout ?? 30_000;
    for (const name of await (which === "jobs" ? this.#jobs : this.asyncCalls).finishWithin(timeout)) {
      failures.push([name, new BeansError(`It did not finish within ${timeout} ms.`)]);
    }
  }

  async closeQueue(): Promise<void> {
    await this.#session?.close();
  }

  track(name: string, task: Promise<unknown>): void {
    this.#jobs.add(name, task);
  }

  report(error: unknown, failure: JobFailure): void {
    this.track("the JobErrorHandler", reportFailure(this.container, error, failure));
  }

  /** A bean's `@Scheduled` methods, by name. */
  schedulesOf(bean: Entry): ReadonlyMap<PropertyKey, Schedule> {
    return new Map(schedulesOf(bean).map((schedule) => [schedule.member, schedule]));
  }

  async deliverWaiting(): Promise<DeliveryReport> {
    const report = (error: unknown, failure: JobFailure): Promise<void> =>
      reportFailure(this.container, error, failure);
    return deliverWaiting(this.#listeners, this.#session!, report);
  }
}
