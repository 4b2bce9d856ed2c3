/** An event that is stored for one listener, and has not been delivered yet. */
export interface StoredEvent {
  /** The id that the listener sees as its delivery's. */
  readonly id: string;
  /** The name that `@DurableEventListener` gave the listener. */
  readonly listener: string;
  /** A `failed` event has used all its attempts. It stays until it is sent again or discarded. */
  readonly state: "waiting" | "running" | "failed";
  /** How often a delivery has begun. */
  readonly attempts: number;
  /** The message of the latest failure. */
  readonly error: string | undefined;
  readonly storedAt: Date;
  /** The event in its stored form. */
  readonly envelope: unknown;
}

/** Selects stored events. */
export interface StoredEventFilter {
  listener?: string;
  state?: StoredEvent["state"];
  /** The most events to give. 100 by default. */
  limit?: number;
}

/**
 * A named line of jobs. The jobs of an `event` channel run side by side. Those of a `tick` channel run one at a time
 * across all processes, and the id of one that has just completed cannot be sent again.
 */
export interface JobChannel {
  readonly kind: "event" | "tick";
  readonly name: string;
}

/** A job to store. `id` is a UUID, and `data` is JSON. */
export interface NewJob {
  readonly id: string;
  readonly data: object;
  readonly maxAttempts: number;
}

/** A job that this process holds until it completes, fails or releases it. If the process dies, another can take it. */
export interface TakenJob {
  readonly id: string;
  readonly data: unknown;
  /** 1 for the first. */
  readonly attempt: number;
  readonly maxAttempts: number;
  /** In a `tick` channel: the `resumeAt` that the job before it was completed with. */
  readonly resumeAt?: number | undefined;
}

/** What a context tells a queue when it starts to use it. */
export interface JobSessionOptions {
  readonly channels: readonly JobChannel[];
  /** To be called when a job that this session has sent is committed. */
  onStored(channel: JobChannel): void;
  /** To be called when the queue's own background work fails. */
  onError(error: unknown): void;
}

/** One context's use of a queue. Each method works in the current transaction, if there is one. */
export interface JobSession {
  /** The milliseconds between two looks for jobs that other processes have stored. */
  readonly pollInterval: number;
  /** The milliseconds for which a process may be silent before its jobs go to another. */
  readonly lease: number;
  /** Stores a job, unless the channel has one with that id. */
  send(channel: JobChannel, job: NewJob): Promise<void>;
  /** Takes the oldest jobs that are due. With `early`, it also takes those that wait out a pause. */
  take(channel: JobChannel, limit: number, early?: boolean): Promise<TakenJob[]>;
  /** In a `tick` channel, it also cancels the waiting jobs whose `data.tick` is less than `resumeAt`. */
  complete(channel: JobChannel, jobs: readonly TakenJob[], resumeAt?: number): Promise<void>;
  /** Makes the job due again after `pause` milliseconds or, after its last attempt, keeps it as failed. */
  fail(channel: JobChannel, job: TakenJob, error: unknown, pause: number): Promise<void>;
  /** Gives back jobs that have not begun. It does not count as an attempt. */
  release(channel: JobChannel, jobs: readonly TakenJob[]): Promise<void>;
  /** How many events are stored for each listener that is not among this session's channels. */
  countUnclaimed(): Promise<Map<string, number>>;
  /** Ends the queue's background work. `send` still works, for the events that beans publish as they are destroyed. */
  close(): Promise<void>;
}

/**
 * Where durable events and the ticks of exclusive schedules are stored. Define one bean of this type, such as a
 * `PgBossJobQueue`. Inject it to look after the events that keep failing.
 */
export abstract class JobQueue {
  /** The stored events, oldest first. One that has been delivered is gone. */
  abstract list(filter?: StoredEventFilter): Promise<StoredEvent[]>;
  /** Gives a failed event all its attempts again, under the same id. It gives `false` if no such event has failed. */
  abstract resend(id: string): Promise<boolean>;
  /** Deletes an event that is waiting or has failed. It gives `false` if there is none with that id. */
  abstract discard(id: string): Promise<boolean>;
  /** Called by a context as it starts. Applications do not call it. */
  abstract open(options: JobSessionOptions): Promise<JobSession>;
}
