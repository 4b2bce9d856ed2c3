// Where the frameworks' usual session middleware keeps its id.
import { randomUUID } from "node:crypto";

/** Middleware that saves only changed sessions would forget one that holds nothing but beans. */
const MARK = "weftly";

function marked(session: object, id: unknown, starting: boolean): string | undefined {
  if (typeof id !== "string") return undefined;
  if (starting) (session as Record<string, unknown>)[MARK] ??= true;
  return id;
}

/** express-session, which also works on a plain `node:http` server. */
export function expressSessionId(request: object, starting: boolean): string | undefined {
  const { session, sessionID } = request as { session?: object | null; sessionID?: unknown };
  return session ? marked(session, sessionID, starting) : undefined;
}

/** @fastify/session. */
export function fastifySessionId(request: object, starting: boolean): string | undefined {
  const { session } = request as { session?: { sessionId?: unknown } | null };
  return session ? marked(session, session.sessionId, starting) : undefined;
}

interface HonoSession {
  getCache?(): { _id?: string; _delete?: boolean };
  get(key: string): unknown;
  set(key: string, value: unknown): void;
}

/** hono-sessions. The id is copied into the session, as a cookie store has none and key rotation changes it. */
export function honoSessionId(context: { get(key: never): unknown }, starting: boolean): string | undefined {
  const session = context.get("session" as never) as HonoSession | undefined;
  const state = session?.getCache?.();
  if (!session || !state || state._delete) return undefined;
  if (starting && !session.get(MARK)) session.set(MARK, state._id ?? randomUUID());
  return (session.get(MARK) as string | null) ?? undefined;
}
