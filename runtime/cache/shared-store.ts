// Entries that processes share, in a store that has no atomic operations.
//
// Each key has a version, and each cache a generation: random tokens, under keys of their own. A reader notes both
// before it runs the method, and saves them with the result. An entry counts only while both still stand. So an
// eviction deletes a token, and a slow load that saves afterwards, in any process, saves an entry that never counts.
import { createHash, randomUUID } from "node:crypto";
import type { Codec } from "./codec.js";
import type { Report } from "./errors.js";
import { ALL, type Key } from "./keys.js";
import { PAUSE, type KeyvConnection } from "./keyv-connection.js";
import type { Entry, Lease, Store } from "./store.js";

interface Token {
  readonly id: string;
  /** By the clock of the process that made it. No eviction has happened since. */
  readonly madeAt: number;
  /** Absent if readers may not save under it, as it belongs to a `@CachePut` call. */
  readonly usableUntil?: number;
}

interface Saved {
  readonly version: string;
  readonly text: string;
}

/** How far, in milliseconds, the clocks of two processes may differ. */
const CLOCK_SKEW = 1000;
/** How much longer than its entries, in milliseconds, a version lives. */
const SPARE_LIFE = 60_000;
/** With more evictions than this waiting for the store, one eviction of all entries replaces them. */
const MAX_OWED = 1000;

const UNAVAILABLE: Lease = { save() {} };

const newToken = (usableUntil?: number): Token => ({ id: randomUUID(), madeAt: Date.now(), usableUntil });

export class SharedStore implements Store {
  readonly #prefix: string;
  /** Evictions that the store has not confirmed, each with a mark of its latest attempt. */
  readonly #owed = new Map<Key | typeof ALL, object>();
  #retry: NodeJS.Timeout | undefined;
  #closed = false;
  /** The generation that this process is writing. Readers of different keys would otherwise replace each other's. */
  #newGeneration: { readonly token: Token; written?: Promise<unknown>; writtenAt: number } | undefined;

  constructor(
    name: string,
    private readonly connection: KeyvConnection,
    private readonly codec: Codec,
    private readonly report: Report,
  ) {
    this.#prefix = encodeURIComponent(name);
  }

  peek(): undefined {
    return undefined;
  }

  forget(): void {}

  async lookUp(key: Key, ttl: number | undefined, snapshotAt: number): Promise<Entry | Lease> {
    if (this.connection.isResting || this.#owed.has(key) || this.#owed.has(ALL)) return UNAVAILABLE;
    const names = this.#namesOf(key);
    const askedAt = performance.now();
    const found = await this.#read(names.entry, names.version, names.generation);
    if (!found) return UNAVAILABLE;
    const [saved, current, standing] = found as [Saved?, Token?, Token?];
    if (saved && current && standing && saved.version === current.id + standing.id) {
      try {
        return { value: this.codec.decode(saved.text) };
      } catch (error) {
        this.report("value", "an entry could not be read, so the method was called", error);
      }
    }
    const isUsable = current?.usableUntil !== undefined && current.usableUntil > Date.now();
    const version = isUsable ? current : newToken(ttl ? Date.now() + ttl + SPARE_LIFE : Number.MAX_SAFE_INTEGER);
    const [generation, writeGeneration] = this.#generation(standing, askedAt);
    // A snapshot that is older than a token may be older than the eviction before that token.
    const standsSince = isUsable && standing ? Math.max(current.madeAt, standing.madeAt) : Date.now();
    let maySave = standsSince + CLOCK_SKEW < Date.now() - performance.now() + snapshotAt;
    return {
      version: version.id + generation.id,
      take: async () => {
        const writes = [
          isUsable || this.#write(names.version, version, ttl && 2 * ttl + SPARE_LIFE),
          writeGeneration(),
        ];
        if ((await Promise.all(writes)).includes(false)) maySave = false;
      },
      save: async (entry) => void (maySave && (await this.#save(names.entry, version.id + generation.id, entry, ttl))),
    };
  }

  replace(key: Key, ttl: number | undefined, snapshotAt: number): Lease {
    const names = this.#namesOf(key);
    const version = newToken();
    let generation: Token | undefined;
    return {
      take: async () => {
        if (this.connection.isResting || snapshotAt !== Infinity) return;
        const askedAt = performance.now();
        const found = await this.#read(names.generation);
        if (!found) return;
        const [token, writeGeneration] = this.#generation(found[0] as Token | undefined, askedAt);
        const writes = [this.#write(names.version, version, ttl && ttl + SPARE_LIFE), writeGeneration()];
        if (!(await Promise.all(writes)).includes(false)) generation = token;
      },
      save: async (entry) => {
        // Another token means that another process has read or written meanwhile, and its order is not known.
        const current = generation && ((await this.#read(names.version))?.[0] as Token | undefined);
        if (current?.id !== version.id) return this.evict(key);
        await this.#save(names.entry, version.id + generation!.id, entry, ttl);
      },
    };
  }

  async evict(key: Key | typeof ALL): Promise<void> {
    const attempt = {};
    this.#owed.set(key, attempt);
    try {
      const names = this.#namesOf(key);
      const doomed = key === ALL ? [names.generation] : [names.version, names.entry];
      await this.connection.send((keyv) => Promise.all(doomed.map((name) => keyv.delete(name))));
      if (this.#owed.get(key) === attempt) this.#owed.delete(key);
    } catch (error) {
      const next = this.#closed ? "" : " until it is made good, which is tried every second";
      this.report("evict", `an eviction failed, so other processes may read the old value${next}`, error);
      if (this.#owed.size > MAX_OWED) {
        this.#owed.clear();
        this.#owed.set(ALL, {});
      }
      if (!this.#closed) this.#retry ??= setTimeout(() => void this.#repay(), PAUSE).unref();
    }
  }

  /** Tries the evictions that are owed for the last time. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#repay();
  }

  async #repay(): Promise<void> {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    // One goes first, so that a store which is still down is not sent them all.
    const [first, ...rest] = this.#owed.keys();
    if (first === undefined) return;
    await this.evict(first);
    if (this.#closed || !this.connection.isResting) await Promise.all(rest.map((key) => this.evict(key)));
  }

  // Keys are hashed, as stores limit their length or ignore their case, and as they may hold secrets.
  #namesOf(key: Key | typeof ALL): Record<"entry" | "version" | "generation", string> {
    const text = typeof key === "string" ? JSON.stringify(key) : String(key);
    const entry = `${this.#prefix}:${createHash("sha256").update(text).digest("base64url")}`;
    return { entry, version: `${entry}:version`, generation: `${this.#prefix}:generation` };
  }

  /** The generation to save under, and what makes it stand. A token is written once, or it could outlive its eviction. */
  #generation(standing: Token | undefined, askedAt: number): [Token, write: () => unknown] {
    if (standing) return [standing, () => true];
    if (this.#newGeneration && this.#newGeneration.writtenAt < askedAt) this.#newGeneration = undefined;
    const fresh = (this.#newGeneration ??= { token: newToken(), writtenAt: Infinity });
    const write = async (): Promise<boolean> => {
      const wasWritten = await this.#write(this.#namesOf(ALL).generation, { ...fresh.token, madeAt: Date.now() }, 0);
      fresh.writtenAt = performance.now();
      return wasWritten;
    };
    return [fresh.token, () => (fresh.written ??= write())];
  }

  async #save(name: string, version: string, { value }: Entry, ttl: number | undefined): Promise<void> {
    let text: string;
    try {
      text = this.codec.encode(value);
    } catch (error) {
      const fix = "Return plain data, or list its class in the CacheManager's 'classes'";
      return this.report("value", `a result was not cached, as it would not come back as it is. ${fix}`, error);
    }
    await this.#write(name, { version, text } satisfies Saved, ttl);
  }

  async #read(...names: string[]): Promise<unknown[] | undefined> {
    try {
      return await this.connection.send((keyv) => keyv.getMany(names));
    } catch (error) {
      this.report("read", "its store could not be read, so calls go to their methods", error);
      return undefined;
    }
  }

  async #write(name: string, value: object, ttl: number | undefined): Promise<boolean> {
    try {
      // To Keyv, 0 is for ever, and `undefined` is the instance's default.
      await this.connection.send((keyv) => keyv.set(name, value, Math.ceil(ttl ?? 0)));
      return true;
    } catch (error) {
      this.report("write", "its store could not be written, so a result was not cached", error);
      return false;
    }
  }
}
