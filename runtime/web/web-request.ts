import type { ApplicationContext } from "../application-context.js";

/** The current request, whichever framework serves it. Any bean can inject it. */
export interface WebRequest {
  readonly method: string;
  /** The path and the query as the client sent them, also in a mounted part. */
  readonly url: string;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  /** A header's value, in any case. Several values are joined with commas. */
  header(name: string): string | undefined;
  /** Aborted if the client hangs up before the response has ended. */
  readonly signal: AbortSignal;
  /** The context of the innermost mounted part that the request is in. */
  readonly context: ApplicationContext;
  /** The request's session. Reading it starts one, and throws if there is no session middleware. */
  readonly session: WebSession;
}

/** The current session. Any bean can inject it. */
export interface WebSession {
  /** The id that the session middleware gave. */
  readonly id: string;
  /** Drops the session's beans. They are destroyed when the requests that are using them have ended. */
  invalidate(): void;
}

/** Options of the framework adapters. `Request` is the framework's own request. */
export interface WebScopeOptions<Request = unknown> extends SessionLimits {
  /** Gives a request's session id, in place of asking the framework's usual session middleware. */
  sessionId?: (request: Request) => string | null | undefined;
  /**
   * After a client hangs up, its request's beans last until the handler ends the response, but at most this many
   * milliseconds. One minute by default.
   */
  hangUpTimeout?: number;
  /** Told of errors that no caller awaits, such as that of a destroy callback. `console.error` by default. */
  onError?: (error: unknown) => void;
}

/** They hold for a root context and all its children. */
export interface SessionLimits {
  /** Milliseconds without a request after which a session's beans are destroyed. 30 minutes by default. */
  sessionTimeout?: number;
  /** How many sessions are kept. Beyond it, the least recently used is dropped. 10,000 by default. */
  maxSessions?: number;
}
