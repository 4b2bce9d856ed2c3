// One request and its response, as all adapters see it.
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import { merged } from "../core/merged.js";
import type { ApplicationContext } from "../application-context.js";
import { ambient } from "../core/ambient.js";
import { ScopeNotActiveError } from "./scope-not-active.js";
import { ScopedBeans } from "./scoped-beans.js";
import type { Session, Sessions } from "./sessions.js";
import type { WebRequest, WebSession } from "./web-request.js";

/** The frameworks' own objects that a bean can inject, by the names that emitted code uses. */
export type Native =
  | "IncomingMessage"
  | "ServerResponse"
  | "express.Request"
  | "express.Response"
  | "FastifyRequest"
  | "FastifyReply"
  | "hono.Context"
  | "Request";

/** A mounted part of the application that a request has entered. */
export interface Part {
  readonly context: ApplicationContext;
  readonly sessions: Sessions;
  /** With `starting`, the framework is told to keep its session, or to make one. */
  readonly sessionId: (starting: boolean) => string | null | undefined;
  /** What to do about a missing session id. */
  readonly sessionAdvice: string;
  readonly report: (error: unknown) => void;
  readonly hangUpTimeout: number;
  /** What the user's options set. It also holds for the parts that are mounted inside. */
  readonly chosen: Partial<Pick<Part, "sessionId" | "sessionAdvice" | "report" | "hangUpTimeout">>;
  /** `false` once the request has left the part again. */
  readonly holds?: () => boolean;
}

export type RequestLine = Pick<WebRequest, "method" | "url" | "headers">;

const storage = ambient(new AsyncLocalStorage<Exchange>());

const ENDED = "The response has ended. Read what background work needs before it does.";
const HUNG_UP = "The client has hung up.";

export class Exchange {
  readonly beans = new ScopedBeans();
  readonly natives: { [name in Native]?: object } = {};
  readonly view: WebRequest;
  readonly #parts: Part[] = [];
  /** The sessions that it keeps alive, and the parts through which it found them. */
  readonly #joined = new Map<Session, Part>();
  // The response may be ended from inside a transaction, which destroy callbacks must not find.
  readonly #beginning = new AsyncResource("WeftlyRequest");
  #aborter: AbortController | undefined;
  #deadline: NodeJS.Timeout | undefined;
  #over: string | undefined;
  #ending: Promise<void> | undefined;

  constructor(line: RequestLine) {
    this.view = new RequestView(this, line);
  }

  get part(): Part {
    return this.#parts.findLast(({ holds }) => holds?.() !== false) ?? this.#parts[0]!;
  }

  get signal(): AbortSignal {
    return (this.#aborter ??= new AbortController()).signal;
  }

  enter(part: Part): void {
    const chosen = { ...(this.#parts.length > 0 && this.part.chosen), ...part.chosen };
    this.#parts.push(merged(merged(part, chosen), { chosen }));
    this.keepSessionAlive();
  }

  run<T>(work: () => T): T {
    return storage.run(this, work);
  }

  /** A request counts as use of its session even if it needs none of the beans. */
  keepSessionAlive(): void {
    if (this.#over) return;
    try {
      this.#session(false);
    } catch {
      // The user's sessionId function may need middleware that has not run yet. A real use reports what it throws.
    }
  }

  session(): Session {
    const session = this.#session(true);
    if (session) return session;
    throw new ScopeNotActiveError(`The request has no session. ${this.part.sessionAdvice}`);
  }

  #session(starting: boolean): Session | undefined {
    const { part } = this;
    const id = part.sessionId(starting);
    if (!id) return undefined;
    for (const [session, { sessions }] of this.#joined) {
      if (sessions === part.sessions && session.view.id === id && !session.dropped) return session;
    }
    if (this.#over) throw new ScopeNotActiveError(this.#over);
    const session = part.sessions.join(id) ?? (starting ? part.sessions.start(id, part.report) : undefined);
    if (session) this.#joined.set(session, part);
    return session;
  }

  /** The client is gone. Its handler may still be running, so it keeps the beans until it ends, or for a limited time. */
  hangUp(): void {
    if (this.#over || this.#deadline) return;
    const limit = this.part.hangUpTimeout;
    const why = `${HUNG_UP} The handler did not end the response within ${limit} ms of that (see hangUpTimeout).`;
    this.#outsideHandler(() => {
      this.#deadline = setTimeout(() => void this.end(undefined, why), limit).unref();
      (this.#aborter ??= new AbortController()).abort(new DOMException(HUNG_UP, "AbortError"));
    });
  }

  /** Destroys the request's beans, and lets go of its sessions. */
  end(report = this.part.report, why = ENDED): Promise<void> {
    if (this.#ending) return this.#ending;
    this.keepSessionAlive();
    this.#over = why;
    clearTimeout(this.#deadline);
    const finish = async (): Promise<void> => {
      await this.beans.end(why, report);
      for (const [session, part] of this.#joined) {
        this.#joined.delete(session);
        if (wasReplaced(session, part)) part.sessions.drop(session);
        await part.sessions.leave(session);
      }
    };
    return (this.#ending = this.#outsideHandler(finish));
  }

  #outsideHandler<T>(work: () => T): T {
    return this.#beginning.runInAsyncScope(() => this.run(work));
  }
}

/** Whether the framework's session was destroyed or regenerated during the request, as on logging out or in. */
function wasReplaced({ view }: Session, part: Part): boolean {
  try {
    return part.sessionId(false) !== view.id;
  } catch {
    return false;
  }
}

class RequestView implements WebRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: WebRequest["headers"];
  readonly #exchange: Exchange;

  constructor(exchange: Exchange, { method, url, headers }: RequestLine) {
    this.#exchange = exchange;
    this.method = method;
    this.url = url;
    this.headers = headers;
  }

  header(name: string): string | undefined {
    const key = name.toLowerCase();
    const value = Object.hasOwn(this.headers, key) ? this.headers[key] : undefined;
    return Array.isArray(value) ? value.join(", ") : value;
  }

  get signal(): AbortSignal {
    return this.#exchange.signal;
  }

  get context(): ApplicationContext {
    return this.#exchange.part.context;
  }

  get session(): WebSession {
    return this.#exchange.session().view;
  }
}

export function currentExchange(): Exchange {
  const exchange = storage.getStore();
  if (exchange) return exchange;
  throw new ScopeNotActiveError(
    "There is no current request. Use it while one is served, behind httpScopes, expressScopes, fastifyScopes or " +
      "honoScopes from weftly/web. In a test, use the test context's withRequest().",
  );
}

/** The request that the running code was started by, if any. */
export function currentRequest(): WebRequest | undefined {
  return storage.getStore()?.view;
}
