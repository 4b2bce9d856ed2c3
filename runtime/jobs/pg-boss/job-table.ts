// What Weftly needs of pg-boss's `job` table and pg-boss 10 has no method for. Versions 10 and 12 share these columns.
import type { JobChannel, StoredEvent, StoredEventFilter } from "../job-queue.js";
import type { Database } from "./database.js";

/** The name of a channel's queue in pg-boss. It is stored, so it never changes. */
export const queueOf = ({ kind, name }: JobChannel): string => `${kind}/${name}`;

const IS_EVENT = "name LIKE 'event/%'";
const LISTENER = "substr(name, length('event/') + 1)";
const STATE = "CASE state WHEN 'active' THEN 'running' WHEN 'failed' THEN 'failed' ELSE 'waiting' END";
const AMONG_IDS = "id = ANY($2::uuid[])";

/** A completed tick is kept this long, so that a process whose clock is behind cannot send it again. */
const TICK_MEMORY = "10 minutes";

export class JobTable {
  readonly #db: Database;
  readonly #job: string;

  constructor(db: Database, schema: string) {
    this.#db = db;
    this.#job = `${schema}.job`;
  }

  async #rows(text: string, ...values: unknown[]): Promise<Record<string, unknown>[]> {
    return (await this.#db.executeSql(text, values)).rows;
  }

  async list({ listener, state, limit }: StoredEventFilter): Promise<StoredEvent[]> {
    const rows = await this.#rows(
      `SELECT id, ${LISTENER} AS listener, ${STATE} AS state, data::text AS envelope,
         retry_count + (started_on IS NOT NULL)::int AS attempts,
         coalesce(output->>'message', output->'value'->>'message') AS error,
         (extract(epoch FROM created_on) * 1000)::float8 AS stored
       FROM ${this.#job}
       WHERE ${IS_EVENT} AND ($1::text IS NULL OR name = 'event/' || $1) AND ($2::text IS NULL OR ${STATE} = $2)
       ORDER BY created_on, id LIMIT $3::int`,
      listener,
      state,
      limit,
    );
    return rows.map(({ envelope, error, stored, ...row }) => ({
      ...(row as Pick<StoredEvent, "id" | "listener" | "state" | "attempts">),
      error: (error as string | null) ?? undefined,
      storedAt: new Date(Number(stored)),
      envelope: JSON.parse(envelope as string),
    }));
  }

  async countEventsOutside(queues: readonly string[]): Promise<Map<string, number>> {
    const rows = await this.#rows(
      `SELECT ${LISTENER} AS listener, count(*)::int AS count FROM ${this.#job}
       WHERE ${IS_EVENT} AND name <> ALL(string_to_array($1::text, ' ')) GROUP BY name ORDER BY name`,
      queues.join(" "),
    );
    return new Map(rows.map(({ listener, count }) => [listener as string, count as number]));
  }

  async resend(id: string): Promise<boolean> {
    const rows = await this.#rows(
      `UPDATE ${this.#job} SET state = 'created', retry_count = 0, started_on = NULL, completed_on = NULL, start_after = now()
       WHERE ${IS_EVENT} AND id = $1::uuid AND state = 'failed' RETURNING id`,
      id,
    );
    return rows.length > 0;
  }

  async discard(id: string): Promise<boolean> {
    const where = `${IS_EVENT} AND id = $1::uuid AND state <> 'active'`;
    return (await this.#rows(`DELETE FROM ${this.#job} WHERE ${where} RETURNING id`, id)).length > 0;
  }

  /** pg-boss takes a job back when it has been active for too long. Moving its start shows that its process lives. */
  async renew(queue: string, ids: readonly string[]): Promise<void> {
    // Skipping the rows that are being completed avoids a deadlock with that statement.
    const held = `SELECT id FROM ${this.#job} WHERE name = $1 AND ${AMONG_IDS} AND state = 'active' FOR UPDATE SKIP LOCKED`;
    await this.#rows(`UPDATE ${this.#job} SET started_on = now() WHERE name = $1 AND id IN (${held})`, queue, ids);
  }

  /** Undoes a fetch. pg-boss counts an attempt when it fetches a job that has a start. */
  async release(queue: string, ids: readonly string[]): Promise<void> {
    await this.#rows(
      `UPDATE ${this.#job} SET state = 'created', retry_count = greatest(retry_count - 1, 0),
         started_on = CASE WHEN retry_count > 0 THEN started_on END
       WHERE name = $1 AND ${AMONG_IDS} AND state = 'active'`,
      queue,
      ids,
    );
  }

  /** pg-boss's own pauses are whole seconds, and are fixed by the process that sends the job. */
  async postpone(queue: string, id: string, milliseconds: number): Promise<void> {
    await this.#rows(
      `UPDATE ${this.#job} SET start_after = now() + $3::float8 * interval '1 millisecond'
       WHERE name = $1 AND id = $2::uuid AND state = 'retry'`,
      queue,
      id,
      milliseconds,
    );
  }

  /** Whether a job is waiting, and none is running. */
  async canStartOne(queue: string): Promise<boolean> {
    const unfinished = `SELECT max(state) < 'active' AS free FROM ${this.#job} WHERE name = $1 AND state <= 'active'`;
    return (await this.#rows(unfinished, queue))[0]?.free === true;
  }

  /** What the tick that completed last was completed with. */
  async latestResumeAt(queue: string): Promise<number | undefined> {
    const [row] = await this.#rows(
      `SELECT (output->>'resumeAt')::float8 AS resume FROM ${this.#job}
       WHERE name = $1 AND state = 'completed' ORDER BY completed_on DESC LIMIT 1`,
      queue,
    );
    return (row?.resume as number | null | undefined) ?? undefined;
  }

  /** Cancels the waiting ticks before `resumeAt`, and forgets those that ended long ago. */
  async clearTicks(queue: string, resumeAt: number): Promise<void> {
    await this.#rows(
      `WITH forgotten AS (
         DELETE FROM ${this.#job} WHERE name = $1 AND state > 'active' AND completed_on < now() - interval '${TICK_MEMORY}'
       )
       UPDATE ${this.#job} SET state = 'cancelled', completed_on = now()
       WHERE name = $1 AND state = 'created' AND (data->>'tick')::float8 < $2::float8`,
      queue,
      resumeAt,
    );
  }
}
