import { messageOf } from "../../core/errors.js";
import { currentTransaction, IllegalTransactionStateError, type TransactionManager } from "../../tx/index.js";
import type { JobChannel, JobSession, JobSessionOptions, NewJob, TakenJob } from "../job-queue.js";
import { KEEP, startBoss, type Boss } from "./boss.js";
import { isUniqueViolation, joiningDatabase, upkeepDatabase, type Database } from "./database.js";
import { JobTable, queueOf } from "./job-table.js";

/** The options of a `PgBossJobQueue`, with their defaults filled in and durations in milliseconds. */
export interface QueueSettings {
  readonly schema: string;
  readonly migrate: boolean;
  readonly pollInterval: number;
  readonly lease: number;
}

/** A lease outlives three renewals that fail or come late. */
const RENEWALS_IN_A_LEASE = 4;
const LONGEST_MESSAGE = 2000;

const idsOf = (jobs: readonly TakenJob[]): string[] => jobs.map(({ id }) => id);

/** An error's message in a form that a `jsonb` column takes: it refuses NUL and half of a surrogate pair. */
function storableMessage(error: unknown): string {
  return messageOf(error)
    .slice(0, LONGEST_MESSAGE)
    .replaceAll("\0", "\uFFFD")
    .replace(/\p{Surrogate}/gu, "\uFFFD");
}

export async function openSession(
  manager: TransactionManager,
  settings: QueueSettings,
  options: JobSessionOptions,
): Promise<JobSession> {
  const db = await upkeepDatabase(manager);
  let boss: Boss | undefined;
  const stop = async (): Promise<void> => {
    await boss?.stop({ graceful: false });
    await db.close?.();
  };
  try {
    const upkeepInterval = Math.ceil(settings.lease / RENEWALS_IN_A_LEASE / 1000);
    boss = await startBoss(db, { ...settings, upkeepInterval }, options.onError);
    for (const channel of options.channels) {
      await boss.createQueue(queueOf(channel), { policy: channel.kind === "tick" ? "singleton" : "standard" });
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return new PgBossSession(manager, boss, settings, options, stop);
}

class PgBossSession implements JobSession {
  readonly pollInterval: number;
  readonly lease: number;
  readonly #db: Database;
  /** Only the insert is prepared. The best plan for any other statement changes with the size of the table. */
  readonly #sendingDb: Database;
  readonly #table: JobTable;
  /** The ids of the jobs that this process holds, by queue. */
  readonly #held = new Map<string, Set<string>>();
  readonly #renewals: NodeJS.Timeout;
  #closing: Promise<void> | undefined;

  constructor(
    private readonly manager: TransactionManager,
    private readonly boss: Boss,
    private readonly settings: QueueSettings,
    private readonly options: JobSessionOptions,
    private readonly stopBoss: () => Promise<void>,
  ) {
    this.pollInterval = settings.pollInterval;
    this.lease = settings.lease;
    this.#db = joiningDatabase(manager);
    this.#sendingDb = joiningDatabase(manager, { prepares: true });
    this.#table = new JobTable(this.#db, settings.schema);
    for (const channel of options.channels) this.#held.set(queueOf(channel), new Set());
    // A slow renewal must not pile up more behind it.
    let renewing: Promise<void> | undefined;
    const renew = (): void => {
      renewing ??= this.#renewLeases()
        .catch(options.onError)
        .finally(() => (renewing = undefined));
    };
    this.#renewals = setInterval(renew, settings.lease / RENEWALS_IN_A_LEASE).unref();
  }

  async #renewLeases(): Promise<void> {
    for (const [queue, ids] of this.#held) if (ids.size > 0) await this.#table.renew(queue, [...ids]);
  }

  /** Ends the leases of jobs even if `record` fails, so that they come back as those of a dead process do. */
  async #letGo(
    channel: JobChannel,
    jobs: readonly TakenJob[],
    record: (queue: string, ids: string[]) => Promise<unknown>,
  ): Promise<void> {
    const queue = queueOf(channel);
    for (const { id } of jobs) this.#held.get(queue)!.delete(id);
    await record(queue, idsOf(jobs));
  }

  async send(channel: JobChannel, { id, data, maxAttempts }: NewJob): Promise<void> {
    const transaction = currentTransaction(this.manager);
    if (!transaction.active && currentTransaction().active) {
      throw new IllegalTransactionStateError(
        `An event for '${channel.name}' was published in the transaction of ${currentTransaction().name}, which is not ` +
          `one of the manager that PgBossJobQueue was given. It would be delivered even after a rollback. ` +
          `Give the queue the publisher's manager, or publish the event inside detach().`,
      );
    }
    const stored = await this.boss.send(queueOf(channel), data, {
      db: this.#sendingDb,
      id,
      retryLimit: maxAttempts - 1,
      // After a failure, this keeps other processes off the job until its real pause is set.
      retryDelay: channel.kind === "event" ? 1 : 0,
      expireInSeconds: Math.ceil(this.settings.lease / 1000),
      // pg-boss 10 does not fetch a job in the instant that it becomes due, and PGlite's clock counts milliseconds.
      startAfter: "-1 second",
      ...KEEP,
    });
    // pg-boss 10 stores nothing, and says nothing, if the queue has been deleted.
    if (!stored && channel.kind === "event") {
      throw new Error(`pg-boss has no queue '${queueOf(channel)}' to store the event in. Starting again creates it.`);
    }
    if (transaction.active) transaction.afterCommit(() => this.options.onStored(channel));
    else this.options.onStored(channel);
  }

  async take(channel: JobChannel, limit: number, early = false): Promise<TakenJob[]> {
    const queue = queueOf(channel);
    const isTick = channel.kind === "tick";
    // pg-boss 10 finds out that a tick is running by breaking a unique index, which fills the server's log.
    if (isTick && !(await this.#table.canStartOne(queue))) return [];
    // It also swallows every other error of a fetch.
    const failures: unknown[] = [];
    const executeSql: Database["executeSql"] = (text, values) =>
      this.#db.executeSql(text, values).catch((error: unknown) => {
        if (!isUniqueViolation(error)) failures.push(error);
        return { rows: [] };
      });
    const options = { db: { executeSql }, batchSize: limit, includeMetadata: true, ignoreStartAfter: early };
    const jobs = await this.boss.fetch(queue, options);
    if (failures.length > 0) throw failures[0];
    const resumeAt = isTick && jobs.length > 0 ? await this.#table.latestResumeAt(queue) : undefined;
    return jobs.map(({ id, data, retryCount, retryLimit }) => {
      this.#held.get(queue)!.add(id);
      return { id, data, attempt: Number(retryCount) + 1, maxAttempts: Number(retryLimit) + 1, resumeAt };
    });
  }

  complete(channel: JobChannel, jobs: readonly TakenJob[], resumeAt = 0): Promise<void> {
    return this.#letGo(channel, jobs, async (queue, ids) => {
      if (channel.kind === "event") return this.boss.deleteJob(queue, ids, { db: this.#db });
      await this.boss.complete(queue, ids, { resumeAt }, { db: this.#db });
      return this.#table.clearTicks(queue, resumeAt);
    });
  }

  fail(channel: JobChannel, job: TakenJob, error: unknown, pause: number): Promise<void> {
    return this.#letGo(channel, [job], async (queue, ids) => {
      await this.boss.fail(queue, ids, { message: storableMessage(error) }, { db: this.#db });
      await this.#table.postpone(queue, job.id, pause);
    });
  }

  release(channel: JobChannel, jobs: readonly TakenJob[]): Promise<void> {
    return this.#letGo(channel, jobs, (queue, ids) => this.#table.release(queue, ids));
  }

  countUnclaimed(): Promise<Map<string, number>> {
    return this.#table.countEventsOutside([...this.#held.keys()]);
  }

  close(): Promise<void> {
    clearInterval(this.#renewals);
    return (this.#closing ??= this.stopBoss());
  }
}
