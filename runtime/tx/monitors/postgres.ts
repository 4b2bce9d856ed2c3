import { finished, type Duplex } from "node:stream";
import { StatementMonitor } from "./statements.js";

/** The parts of a query of postgres.js that its types leave out. */
export interface PostgresQuery {
  handler: (query: PostgresQuery) => void;
  strings: readonly string[];
  readonly text: string;
  /** The queries of a batch. */
  readonly parts?: readonly PostgresQuery[];
  readonly streaming?: boolean;
  cursorFn?: (rows: unknown) => unknown;
  forEachFn?: (row: unknown, result: unknown) => unknown;
  readonly connection?: PostgresSession;
  resolve(result: unknown): void;
  reject(error: unknown): void;
  cancel(): Promise<unknown>;
}

/** The pool's own record of one connection. */
interface PostgresSession {
  readonly status: string;
  readonly closed: Error | null;
  readonly lease: unknown;
  retiring: boolean;
  close(): unknown;
  destroy(): void;
}

/** Sends the queries of one reserved connection of postgres.js, and follows them. */
export class PostgresMonitor extends StatementMonitor {
  /** Known once a query has been sent. */
  session: PostgresSession | undefined;
  readonly #queries = new Set<PostgresQuery>();
  readonly #streams = new Set<(reason: Error) => void>();
  #traffic = 0;

  constructor(
    private readonly handler: PostgresQuery["handler"],
    /** What a cursor's callback returns to close the cursor. */
    private readonly closeCursor: unknown,
  ) {
    super();
  }

  override get streaming(): boolean {
    return this.#streams.size > 0;
  }

  override get traffic(): number {
    return this.#traffic;
  }

  /** Gives the query's answer. The query itself stays unsettled, so that the caller can still overrule the answer. */
  send(query: PostgresQuery): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const run = async (): Promise<unknown> => {
        const answer = await this.#exchange(query);
        if (!query.streaming || typeof (answer as Duplex).pipe !== "function") return answer;
        const ended = this.#followCopy(answer as Duplex);
        resolve(answer);
        return ended;
      };
      this.follow(textOf(query), run).then(resolve, reject);
    });
  }

  override whenIdle(): Promise<void> | undefined {
    const { session } = this;
    if (session?.closed) this.noteLost(session.closed);
    else if (session && !this.running) this.inTransaction = session.status !== "I";
    return super.whenIdle();
  }

  override closeStreams(reason: Error): void {
    for (const close of this.#streams) close(reason);
  }

  override async cancel(): Promise<void> {
    await Promise.allSettled([...this.#queries].map((query) => query.cancel()));
  }

  /** This monitor ends with the reservation, so the pool itself must remember. */
  override retire(): void {
    const { session } = this;
    if (!session) return;
    session.retiring = true;
    if (!session.lease) session.close();
  }

  async #exchange(query: PostgresQuery): Promise<unknown> {
    const { resolve: ownResolve, reject: ownReject } = query;
    const cursor = query.cursorFn && this.#followCursor(query);
    this.#queries.add(query);
    try {
      const answer = await new Promise((resolve, reject) => this.handler(Object.assign(query, { resolve, reject })));
      // The reader must not take the rows so far for all of them.
      if (cursor?.reason) throw cursor.reason;
      return answer;
    } finally {
      Object.assign(query, { resolve: ownResolve, reject: ownReject });
      this.#queries.delete(query);
      if (cursor) this.#streams.delete(cursor.close);
      this.session ??= query.connection;
    }
  }

  #followCursor(query: PostgresQuery): { reason?: Error; close(reason: Error): void } {
    let read = query.cursorFn!;
    let answerBatch: ((answer: unknown) => void) | undefined;
    const cursor: { reason?: Error; close(reason: Error): void } = {
      close: (reason) => {
        cursor.reason = reason;
        answerBatch?.(this.closeCursor);
      },
    };
    const onRows = (rows: unknown): unknown => {
      this.#traffic++;
      if (cursor.reason) return this.closeCursor;
      return new Promise((resolve, reject) => void Promise.resolve(read(rows)).then((answerBatch = resolve), reject));
    };
    // An iterator over the cursor puts a new callback in place for each batch.
    Object.defineProperty(query, "cursorFn", { get: () => onRows, set: (next) => (read = next) });
    this.#streams.add(cursor.close);
    return cursor;
  }

  #followCopy(stream: Duplex): Promise<void> {
    for (const name of ["push", "write"] as const) {
      const method = stream[name] as ((...args: unknown[]) => boolean) | undefined;
      if (method) stream[name] = (...args: unknown[]) => (this.#traffic++, method.apply(stream, args));
    }
    const close = (reason: Error): void => void stream.destroy(reason);
    this.#streams.add(close);
    return new Promise<void>((resolve, reject) =>
      finished(stream, (error) => (error ? reject(error) : resolve())),
    ).finally(() => this.#streams.delete(close));
  }
}

function textOf(query: PostgresQuery): string {
  try {
    return query.parts ? query.parts.map(textOf).join("\n;") : query.text;
  } catch {
    // A query that cannot be built is never sent, and postgres.js rejects it with the reason.
    return "";
  }
}
