import type { EventEmitter } from "node:events";
import { connect, type Socket } from "node:net";
import type { Readable } from "node:stream";
import type { ClientBase } from "pg";
import { oncePer } from "../../core/maps.js";
import { ConnectionMonitor } from "./monitor.js";
import { transactionControls } from "./transaction-control.js";

/** The parts of pg's `Client` that its types leave out. pg-native's has no `connection`. */
interface ClientInternals extends EventEmitter {
  readonly connection?: EventEmitter & { readonly stream: Socket };
  readonly readyForQuery: boolean;
  readonly _queryQueue?: readonly unknown[];
  readonly queryQueue?: readonly unknown[];
  readonly host: string;
  readonly port: number;
  readonly processID: number;
  readonly secretKey: unknown;
  query(config: unknown, ...rest: unknown[]): unknown;
}

/** A cursor, a query stream or a COPY. */
type PgStream = Partial<Pick<Readable, "on" | "destroy">> & { close?(done: () => void): unknown };

const CANCEL_REQUEST = 80877102;

export const pgMonitor = oncePer((client: ClientBase) => new PgMonitor(client as unknown as ClientInternals));

/** Reads the protocol's own messages, which every version of pg emits: each command's tag, and the status after it. */
class PgMonitor extends ConnectionMonitor {
  readonly #client: ClientInternals;
  #streams: PgStream[] = [];
  #sentEnd = false;
  /** pg reports an error at once, and the status follows in a later message. */
  #awaitsStatus = false;

  constructor(client: ClientInternals) {
    super();
    this.#client = client;
    const { query, connection } = client;
    client.query = (config, ...rest) => {
      this.#noteQuery(config);
      return query.call(client, config, ...rest);
    };
    // Without a listener, the error of a lost connection would end the process.
    client.on("error", (error) => this.noteLost(error)).on("end", () => this.noteLost());
    if (!connection) return;
    client.on("drain", () => {
      this.#sentEnd = false;
      if (this.#streams.length > 0) this.#streams = [];
      this.noteIdle();
    });
    connection.prependListener("commandComplete", ({ text }: { text: string }) => {
      // A rollback to a savepoint has the same tag as a whole one.
      if (text === "COMMIT" || text === "PREPARE TRANSACTION" || (text === "ROLLBACK" && this.#sentEnd)) {
        this.noteEnd("unknown");
      }
    });
    connection.prependListener("errorMessage", (error) => {
      this.#awaitsStatus = true;
      this.noteError(error);
    });
    connection.prependListener("readyForQuery", ({ status }: { status: string }) => {
      this.#awaitsStatus = false;
      this.inTransaction = status !== "I";
      if (!this.inTransaction) this.noteEnd("unknown");
    });
  }

  override get mayCommit(): boolean {
    return this.#sentEnd;
  }

  get running(): boolean {
    if (this.lost || this.isIdle) return false;
    return !this.#awaitsStatus || (this.#client._queryQueue ?? this.#client.queryQueue!).length > 0;
  }

  override get streaming(): boolean {
    return this.#streams.length > 0 && this.running;
  }

  override get traffic(): number {
    const socket = this.#client.connection?.stream;
    return (socket?.bytesRead ?? 0) + (socket?.bytesWritten ?? 0);
  }

  protected override get isIdle(): boolean {
    return !this.#client.connection || this.#client.readyForQuery;
  }

  override guard(): void {
    super.guard();
    this.#sentEnd = false;
  }

  override closeStreams(reason: Error): void {
    for (const stream of this.#streams) {
      if (!stream.destroy) stream.close?.(ignore);
      else stream.on!("error", ignore).destroy(reason);
    }
  }

  /**
   * Sends the protocol's CancelRequest to the client's own server. Closing the socket is not enough: the server notices
   * only when the statement ends, and keeps its locks until then.
   */
  override cancel(endSession: boolean): Promise<void> {
    const { host, port, processID, secretKey, connection } = this.#client;
    if (endSession) connection?.stream.destroy();
    if (typeof secretKey !== "number") return Promise.resolve();
    const request = Buffer.alloc(16);
    [16, CANCEL_REQUEST, processID, secretKey].forEach((word, index) => request.writeInt32BE(word, index * 4));
    const socket = host.startsWith("/") ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
    // If this fails, the server still rolls back when the statement ends.
    socket.on("error", ignore).setTimeout(10_000, () => socket.destroy());
    return new Promise((resolve) =>
      socket
        .on("close", () => resolve())
        .resume()
        .end(request),
    );
  }

  #noteQuery(config: unknown): void {
    const { text = config, submit, close, destroy } = (config ?? {}) as Record<string, unknown>;
    if (submit && (close ?? destroy)) this.#streams.push(config as PgStream);
    if (typeof text !== "string") return;
    const controls = transactionControls(text, "postgres");
    if (controls.length === 0) return;
    this.#sentEnd ||= controls.includes("end");
    if (this.#client.connection) return;
    this.inTransaction = controls.at(-1) === "begin";
    if (controls.includes("end")) this.noteEnd("unknown");
  }
}

function ignore(): void {}
