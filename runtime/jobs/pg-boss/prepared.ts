// PostgreSQL takes twice as long to plan pg-boss's insert as to run it, and it does so inside the publisher's
// transaction. So on pg, the insert is prepared once for each connection.
import { randomUUID } from "node:crypto";
import type { EventEmitter } from "node:events";
import { getOrAdd, oncePer } from "../../core/maps.js";

export type Result = { rows: Record<string, unknown>[] };

/** pg's `Client`. That of pg-native has no `connection`. */
export interface PgConnection {
  query(text: string | { name: string; text: string }, values?: unknown[]): Promise<Result | Result[]>;
  readonly processID?: number;
  readonly connection?: EventEmitter;
}

interface Statements {
  /** Whether the connection is one session of the server's. Behind a pooler, each transaction may get another. */
  isDirect?: boolean;
  /** By their text. A name is never used twice, as pg goes on believing in a statement that the server has dropped. */
  readonly names: Map<string, string>;
}

const UNKNOWN_STATEMENT = "26000";

const newName = (): string => `weftly ${randomUUID()}`;

const statementsOf = oncePer(({ connection }: PgConnection): Statements => {
  const names = new Map<string, string>();
  connection?.on(
    "commandComplete",
    ({ text }: { text: string }) => /^(DISCARD|DEALLOCATE) ALL/.test(text) && names.clear(),
  );
  return { names };
});

/** A pooler makes up the process id that it gives a client. */
async function isDirect(client: PgConnection): Promise<boolean> {
  const { rows } = (await client.query("SELECT pg_backend_pid() AS id")) as Result;
  return !!client.connection && Number(rows[0]?.id) === client.processID;
}

/** Runs one statement, as a prepared one where that is safe. */
export async function runPrepared(client: PgConnection, text: string, values: unknown[]): Promise<Result> {
  const statements = statementsOf(client);
  statements.isDirect ??= await isDirect(client);
  const statement = statements.isDirect ? { name: getOrAdd(statements.names, text, newName), text } : text;
  try {
    return (await client.query(statement, values)) as Result;
  } catch (error) {
    if ((error as { code?: string }).code === UNKNOWN_STATEMENT) statements.names.clear();
    throw error;
  }
}
