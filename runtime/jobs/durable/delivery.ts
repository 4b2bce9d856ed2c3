import { randomUUID } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Delivery } from "../decorators.js";
import type { JobFailure } from "../error-handler.js";
import type { JobChannel, JobSession, TakenJob } from "../job-queue.js";
import type { JobHost, Runner } from "../runner.js";
import { Worker } from "../worker.js";
import type { EventCodec } from "./envelope.js";
import type { DeliveryPolicy } from "./options.js";

/** One `@DurableEventListener` of one bean. */
export interface DurableListener {
  /** Such as `Mail.welcome`, for messages. */
  readonly method: string;
  readonly channel: JobChannel;
  readonly policy: DeliveryPolicy;
  readonly codec: EventCodec;
  /** Calls the method, through its advice. */
  call(event: unknown, delivery: Delivery): Promise<unknown>;
}

/** What became of the events that were waiting. */
export interface DeliveryReport {
  readonly delivered: number;
  /** The errors of the attempts that failed. Their events are still stored. */
  readonly errors: readonly unknown[];
}

type Report = (error: unknown, failure: JobFailure) => unknown;

/** Stores an event for some listeners, in the current transaction. If one cannot take it, it is stored for none. */
export async function store(listeners: readonly DurableListener[], session: JobSession, event: unknown): Promise<void> {
  const packed = listeners.map((listener) => ({ listener, data: listener.codec.pack(event) }));
  for (const { listener, data } of packed) {
    await session.send(listener.channel, { id: randomUUID(), data, maxAttempts: listener.policy.maxAttempts });
  }
}

async function deliver({ codec, call }: DurableListener, { id, attempt, data }: TakenJob): Promise<void> {
  // An event that does not fit is retried like any other, as a newer process may be able to read it.
  await call(codec.unpack(data), { id, attempt });
}

/** Reports a failed attempt, and gives the pause before the next. */
async function fail(
  listener: DurableListener,
  job: TakenJob,
  error: unknown,
  session: JobSession,
  report: Report,
): Promise<number> {
  const { method, channel, policy } = listener;
  const { id, attempt, maxAttempts } = job;
  const pause = policy.pauseAfter(attempt);
  try {
    await session.fail(channel, job, error, pause);
  } finally {
    await report(error, {
      kind: "delivery",
      method,
      listener: channel.name,
      id,
      attempt,
      willRetry: attempt < maxAttempts,
    });
  }
  return pause;
}

/** Starts to deliver a listener's events in the background. */
export function startDeliveries(listener: DurableListener, session: JobSession, host: JobHost): Runner {
  const { method, channel, policy } = listener;
  const queueFailed = (error: unknown): void => host.report(error, { kind: "queue" });

  // The deliveries that end in one turn are completed by one statement, while the next ones begin.
  const delivered: TakenJob[] = [];
  const completeAll = (): Promise<void> => session.complete(channel, delivered.splice(0)).catch(queueFailed);
  function succeeded(job: TakenJob): void {
    if (delivered.push(job) === 1) host.track(method, nextTurn().then(completeAll));
  }

  function wakeAfter(pause: number): void {
    // A longer pause is noticed by a poll.
    if (pause < session.pollInterval) setTimeout(() => worker.wake(), pause + 1).unref();
  }

  function handle(job: TakenJob): Promise<void> {
    const handling = deliver(listener, job).then(
      () => succeeded(job),
      (error) =>
        fail(listener, job, error, session, (...failure) => host.report(...failure)).then(wakeAfter, queueFailed),
    );
    host.track(method, handling);
    return handling;
  }

  const worker = new Worker(session, channel, policy.concurrency, handle, queueFailed);
  host.track(`the queue of ${method}`, worker.run());
  return worker;
}

/** Tries each waiting event once, one after another and whatever its pause, and also those that this stores in turn. */
export async function deliverWaiting(
  listeners: readonly DurableListener[],
  session: JobSession,
  report: Report,
): Promise<DeliveryReport> {
  let delivered = 0;
  // Failed jobs are held until the end, or they would be taken again at once.
  const failures: [DurableListener, TakenJob, unknown][] = [];
  for (let tookAny = true; tookAny;) {
    tookAny = false;
    for (const listener of listeners) {
      const [job] = await session.take(listener.channel, 1, true);
      if (!job) continue;
      tookAny = true;
      const failure = await deliver(listener, job).catch((error: unknown) => ({ error }));
      if (failure) failures.push([listener, job, failure.error]);
      else await session.complete(listener.channel, [job]).then(() => delivered++);
    }
  }
  for (const failure of failures) await fail(...failure, session, report);
  return { delivered, errors: failures.map(([, , error]) => error) };
}
