import {
  countOption,
  delayOption,
  flagOption,
  readOptions,
  textOption,
  type DurationOption,
  type OptionKind,
} from "../../environment/annotation-options.js";
import { TransactionManager } from "../../tx/index.js";
import {
  JobQueue,
  type JobSession,
  type JobSessionOptions,
  type StoredEvent,
  type StoredEventFilter,
} from "../job-queue.js";
import { joiningDatabase } from "./database.js";
import { JobTable } from "./job-table.js";
import { openSession, type QueueSettings } from "./session.js";

/** Options of `PgBossJobQueue`. */
export interface PgBossJobQueueOptions {
  /** The schema of pg-boss's tables, which no other application and no other use of pg-boss may share. `"weftly_jobs"` by default. */
  schema?: string;
  /** `false` keeps the queue from creating or upgrading its schema, which must then exist. */
  migrate?: boolean;
  /** How often each listener looks for events that other processes have stored. One second by default. */
  pollInterval?: DurationOption;
  /** How long a process may be silent before its running jobs go to another. 20 seconds by default. */
  lease?: DurationOption;
}

const matching = (wanted: string, pattern: RegExp): OptionKind<string> => ({
  wanted,
  read: (written) => (typeof written === "string" && pattern.test(written) ? written : undefined),
});

const queueKinds = {
  // The name goes into SQL as it is.
  schema: matching("up to 50 small letters, digits and underscores, with no digit first", /^[a-z_][a-z\d_]{0,49}$/),
  migrate: flagOption,
  pollInterval: delayOption(),
  lease: {
    wanted: 'a duration from one second to an hour, such as "20s"',
    read: (written: unknown) => [delayOption(1000).read(written)].find((lease) => lease! <= 3_600_000),
  },
};

const filterKinds = {
  listener: textOption,
  state: matching('"waiting", "running" or "failed"', /^(waiting|running|failed)$/),
  limit: countOption(1),
};

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** A `JobQueue` that pg-boss keeps in the application's own database, which is PostgreSQL or PGlite. */
export class PgBossJobQueue extends JobQueue {
  readonly #manager: TransactionManager;
  readonly #settings: QueueSettings;
  readonly #table: JobTable;

  /** `manager` is the one whose transactions publish the events. */
  constructor(manager: TransactionManager, options: PgBossJobQueueOptions = {}) {
    super();
    if (!(manager instanceof TransactionManager)) {
      throw new TypeError(
        "PgBossJobQueue needs a transaction manager, such as a PgTransactionManager, and not a pool or a client.",
      );
    }
    const read = readOptions(options, queueKinds, "PgBossJobQueue");
    const { schema = "weftly_jobs", migrate = true, pollInterval = 1000, lease = 20_000 } = read;
    this.#manager = manager;
    this.#settings = { schema, migrate, pollInterval, lease };
    this.#table = new JobTable(joiningDatabase(manager), schema);
  }

  async list(filter: StoredEventFilter = {}): Promise<StoredEvent[]> {
    const { limit = 100 } = readOptions(filter, filterKinds, "JobQueue.list()");
    return this.#table.list({ ...filter, limit });
  }

  async resend(id: string): Promise<boolean> {
    return UUID.test(id) && this.#table.resend(id);
  }

  async discard(id: string): Promise<boolean> {
    return UUID.test(id) && this.#table.discard(id);
  }

  open(options: JobSessionOptions): Promise<JobSession> {
    return openSession(this.#manager, this.#settings, options);
  }
}
