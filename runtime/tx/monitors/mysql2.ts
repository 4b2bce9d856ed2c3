import type { EventEmitter } from "node:events";
import type { Socket } from "node:net";
import type { Readable } from "node:stream";
import type { Connection } from "mysql2";
import { oncePer } from "../../core/maps.js";
import { ConnectionMonitor } from "./monitor.js";

// The parts of mysql2 that its types leave out.
interface Packet {
  isError(): boolean;
  isEOF(): boolean;
  eofStatusFlags(): number;
  asError(encoding: string): Error & { errno?: number };
}

interface Command extends EventEmitter {
  readonly sql?: string;
  readonly statement?: { readonly query: string };
  readonly onResult?: unknown;
  execute(packet: Packet | undefined, connection: unknown): boolean;
  doneInsert?(header: { serverStatus: number }): unknown;
  stream?(options?: unknown): Readable;
}

interface ConnectionInternals extends EventEmitter {
  readonly stream: Socket;
  readonly clientEncoding: string;
  readonly threadId: number;
  readonly config: { readonly multipleStatements?: boolean };
  addCommand(command: Command): unknown;
  query(options: object, done: (error: unknown, rows: unknown) => void): unknown;
  resume(): void;
}

const IN_TRANSACTION = 1;
const AUTOCOMMIT = 2;
const DEADLOCK = 1213;
// A snapshot conflict, a lock wait timeout and a full lock table roll back all or one statement, as the server is set.
const MAY_ROLL_BACK = [1020, 1205, 1206, DEADLOCK];

/** The first keyword. A comment that the server executes does not count as one to skip. */
const START = /^(?:[\s(]|(?:--\s|#)[^\n]*\n|\/\*(?!M?!)(?:[^*]|\*(?!\/))*\*\/)*/.source;
/** Statements that cannot commit. The functions and triggers that they call cannot either. */
const ORDINARY = new RegExp(
  `${START}(?:select|insert|update|delete|replace|with|values|table|show|explain|describe|do|savepoint|release|` +
    `rollback\\s+(?:work\\s+)?to|set(?!\\s+(?:statement|password)\\b))\\b`,
  "i",
);
const CALL = new RegExp(`${START}call\\b`, "i");
/** Words without which nothing can end one transaction and leave the next one open. */
const MAY_CHAIN = /(?<![a-z_])(?:begin|start|commit|rollback|call|execute)\b/i;
const COUNTERS = "SHOW SESSION STATUS WHERE Variable_name IN ('Com_begin', 'Com_commit', 'Com_rollback')";

export const mysql2Monitor = oncePer((connection: Connection) => new Mysql2Monitor(connection as never));

/**
 * Reads the status flags that end each result. Two things they cannot tell, and there it asks the server: an error
 * has no flags, and `BEGIN`, `COMMIT AND CHAIN` or a procedure can end a transaction and leave the flag set.
 */
class Mysql2Monitor extends ConnectionMonitor {
  readonly #connection: ConnectionInternals;
  readonly #addCommand: ConnectionInternals["addCommand"];
  /** The commands that are not answered yet, each with the stream that reads it, if it has one. */
  readonly #commands = new Map<Command, Readable | undefined>();
  #probes = 0;
  #isProbing = false;
  #sentUnusual = false;
  /** The last statement failed in a way that ends a transaction only by rolling it back. */
  #mayHaveRolledBack = false;

  constructor(connection: ConnectionInternals) {
    super();
    this.#connection = connection;
    const { addCommand } = connection;
    this.#addCommand = connection.addCommand = (command) =>
      this.#add(command, () => addCommand.call(connection, command));
    // The pool listens for a connection's first `error` event only. A second would end the process.
    connection.on("error", (error) => this.noteLost(error)).on("end", () => this.noteLost());
    connection.stream.on("close", () => this.noteLost());
  }

  /** Whether a command would reach the server. mysql2 replaces `addCommand` when it closes a connection. */
  get isOpen(): boolean {
    return !this.lost && this.#connection.addCommand === this.#addCommand;
  }

  override get mayCommit(): boolean {
    return this.#sentUnusual;
  }

  get running(): boolean {
    return !this.lost && this.#commands.size > 0;
  }

  override get streaming(): boolean {
    return this.running && [...this.#commands.keys()].some(({ onResult }) => !onResult);
  }

  override get traffic(): number {
    return this.#connection.stream.bytesRead;
  }

  protected override get isIdle(): boolean {
    return this.#commands.size === 0 && this.#probes === 0;
  }

  /** The protocol cannot stop a result halfway, so the remaining rows are read and dropped. */
  override closeStreams(reason: Error): void {
    for (const [command, rows] of this.#commands) {
      if (!rows) continue;
      rows.on("error", ignore).destroy(reason);
      command.removeAllListeners("result");
    }
    this.#connection.resume();
  }

  /** Uses a connection outside the pool, whose own may all be waiting for the locks of the one that is to go. */
  override cancel(endSession: boolean): Promise<void> {
    const { constructor, config, threadId } = this.#connection;
    const options = { config: Object.create(config) };
    const Same = constructor as new (...args: unknown[]) => Connection;
    const killer = "_pool" in this.#connection ? new Same(undefined, options) : new Same(options);
    return new Promise((resolve) => {
      // If this fails, the server still rolls back when the statement ends.
      killer.on("error", ignore).query(`KILL ${endSession ? "" : "QUERY "}${threadId}`, () => {
        killer.destroy();
        resolve();
      });
    });
  }

  #add(command: Command, send: () => unknown): unknown {
    if (this.#isProbing) {
      this.#readStatus(command, () => this.#mayHaveRolledBack);
      return send();
    }
    if (/^(ChangeUser|ResetConnection)$/.test(command.constructor.name)) this.noteEnd("unknown");
    if (!command.doneInsert) return send();
    const sql = command.sql ?? command.statement?.query ?? "";
    const isScript = this.#connection.config.multipleStatements === true && /;\s*\S/.test(sql);
    const isOrdinary = ORDINARY.test(sql) && !isScript;
    this.#sentUnusual ||= this.guarding && !isOrdinary;
    this.#follow(command, isOrdinary || (CALL.test(sql) && !isScript), isOrdinary);
    if (isOrdinary || !this.guarding || !MAY_CHAIN.test(sql)) return send();
    let before: string;
    this.#probe(COUNTERS, (rows) => (before = JSON.stringify(rows)));
    const sent = send();
    this.#probe(COUNTERS, (rows) => JSON.stringify(rows) === before || this.noteEnd("unknown"));
    return sent;
  }

  #follow(command: Command, cannotCommitImplicitly: boolean, isOrdinary: boolean): void {
    this.#commands.set(command, undefined);
    this.#readStatus(command, () => false);
    const { execute, stream } = command;
    if (stream && !command.onResult) {
      command.stream = (options) => {
        const rows = stream.call(command, options);
        if (this.#commands.has(command)) this.#commands.set(command, rows);
        return rows;
      };
    }
    command.execute = (packet, connection) => {
      if (!packet) {
        this.#mayHaveRolledBack = false;
        // After a rollback that nobody has heard of, this statement autocommits.
        if (this.ended) this.noteEnd("unknown");
      }
      const failed = packet?.isError();
      // It must be queued before whatever the command's callback sends.
      if (failed && (this.guarding || !isOrdinary)) this.#probe("DO 0", ignore);
      const done = execute.call(command, packet, connection);
      if (failed) {
        const error = packet!.asError(this.#connection.clientEncoding);
        this.noteError(error);
        // Even a schema change that fails commits what came before it.
        this.#mayHaveRolledBack = cannotCommitImplicitly && MAY_ROLL_BACK.includes(error.errno ?? 0);
        if (isOrdinary && error.errno === DEADLOCK) this.noteEnd("rolled-back");
      }
      if (done && this.#commands.delete(command)) this.#settle();
      return done;
    };
  }

  #readStatus(command: Command, isRollback: () => boolean): void {
    const note = (flags: number): void => {
      if (!(flags & IN_TRANSACTION)) this.noteEnd(isRollback() ? "rolled-back" : "unknown");
    };
    const { execute, doneInsert } = command;
    command.doneInsert = (header) => {
      this.inTransaction = (header.serverStatus & IN_TRANSACTION) !== 0;
      note(header.serverStatus);
      return doneInsert!.call(command, header);
    };
    command.execute = (packet, connection) => {
      if (packet?.isEOF()) {
        const flags = packet.eofStatusFlags();
        // Where autocommit is off, even a read opens a transaction, and that loses nobody's work.
        if (flags & AUTOCOMMIT) this.inTransaction = (flags & IN_TRANSACTION) !== 0;
        note(flags);
      }
      return execute.call(command, packet, connection);
    };
  }

  #probe(sql: string, read: (rows: unknown) => unknown): void {
    if (!this.isOpen) return;
    this.#probes++;
    this.#isProbing = true;
    try {
      this.#connection.query({ sql }, (error, rows) => {
        if (error) this.noteEnd(this.#sentUnusual ? "unknown" : "rolled-back");
        else read(rows);
        this.#probes--;
        this.#settle();
      });
    } finally {
      this.#isProbing = false;
    }
  }

  #settle(): void {
    if (!this.isIdle) return;
    this.#sentUnusual = false;
    this.noteIdle();
  }
}

function ignore(): void {}
