import { AsyncResource } from "node:async_hooks";
import { LONGEST_DELAY } from "../environment/annotation-options.js";
import { ScopedBeans } from "./scoped-beans.js";
import type { SessionLimits, WebSession } from "./web-request.js";

export interface Session {
  readonly view: WebSession;
  readonly beans: ScopedBeans;
  readonly report: (error: unknown) => void;
  /** How many requests are using it. */
  users: number;
  lastUsed: number;
  dropped: boolean;
}

/** The sessions of one root context. A session's beans are never destroyed under a request that is using them. */
export class Sessions {
  readonly #limits: SessionLimits = {};
  /** The least recently used first. */
  readonly #byId = new Map<string, Session>();
  // Timers and destroy callbacks must not inherit the request or the transaction that happened to cause them.
  readonly #outside = new AsyncResource("WeftlySessions");
  #timer: NodeJS.Timeout | undefined;

  get #timeout(): number {
    return this.#limits.sessionTimeout ?? 30 * 60_000;
  }

  limit(limits: SessionLimits): void {
    for (const name of ["sessionTimeout", "maxSessions"] as const) {
      const [value, known] = [limits[name], this.#limits[name]];
      if (value === undefined) continue;
      if (typeof value !== "number" || !(value >= 1)) throw new RangeError(`${name} must be 1 or more, not ${value}.`);
      if (known !== undefined && known !== value) {
        throw new RangeError(`${name} is already ${known} for this root context and its children. Set it once.`);
      }
      this.#limits[name] = value;
    }
  }

  /** The session with this id, if it has not expired. The caller must `leave` it. */
  join(id: string): Session | undefined {
    const session = this.#byId.get(id);
    if (session && this.#hasExpired(session)) this.drop(session);
    if (!session || session.dropped) return undefined;
    session.users++;
    this.#touch(session);
    return session;
  }

  /** A new session. The caller must `leave` it. */
  start(id: string, report: Session["report"]): Session {
    const view = { id, invalidate: () => this.drop(session) };
    const session: Session = { view, beans: new ScopedBeans(), report, users: 1, lastUsed: 0, dropped: false };
    this.#touch(session);
    this.#trim();
    return session;
  }

  leave(session: Session): Promise<void> | undefined {
    session.users--;
    if (session.dropped) return this.#endIfIdle(session);
    this.#touch(session);
    this.#trim();
    this.#schedule();
    return undefined;
  }

  drop(session: Session): void {
    if (session.dropped) return;
    session.dropped = true;
    this.#byId.delete(session.view.id);
    void this.#endIfIdle(session);
  }

  clear(): void {
    for (const session of this.#byId.values()) this.drop(session);
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #touch(session: Session): void {
    session.lastUsed = performance.now();
    this.#byId.delete(session.view.id);
    this.#byId.set(session.view.id, session);
  }

  /** Sessions that are in use can pass the limit, until their requests end. */
  #trim(): void {
    const limit = this.#limits.maxSessions ?? 10_000;
    for (let oldest; this.#byId.size > limit && (oldest = this.#oldestIdle());) this.drop(oldest);
  }

  #hasExpired({ users, lastUsed }: Session): boolean {
    return users === 0 && performance.now() - lastUsed >= this.#timeout;
  }

  #oldestIdle(): Session | undefined {
    for (const session of this.#byId.values()) if (session.users === 0) return session;
    return undefined;
  }

  #endIfIdle({ users, beans, report }: Session): Promise<void> | undefined {
    return users > 0 ? undefined : this.#outside.runInAsyncScope(() => beans.end("The session has ended.", report));
  }

  #schedule(): void {
    const next = this.#timer ? undefined : this.#oldestIdle();
    if (!next) return;
    const delay = Math.min(Math.max(next.lastUsed + this.#timeout - performance.now(), 1), LONGEST_DELAY);
    this.#timer = this.#outside.runInAsyncScope(() => setTimeout(() => this.#sweep(), delay).unref());
  }

  #sweep(): void {
    this.#timer = undefined;
    for (let oldest; (oldest = this.#oldestIdle()) && this.#hasExpired(oldest);) this.drop(oldest);
    this.#schedule();
  }
}
