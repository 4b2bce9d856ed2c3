import type { Class } from "../core/table.js";
import {
  countOption,
  delayOption,
  durationOption,
  functionOption,
  readOptions,
  type DurationOption,
  type OptionKind,
} from "../environment/annotation-options.js";
import { codecFor, type Codec } from "./codec.js";
import { CacheError, type Report } from "./errors.js";
import { ALL, keyOf } from "./keys.js";
import { KeyvConnection, type KeyvStore } from "./keyv-connection.js";
import { MemoryStore } from "./memory-store.js";
import { NamedCache } from "./named-cache.js";
import { SharedStore } from "./shared-store.js";

/** Where a cache keeps its entries, and for how long. */
export interface CacheSettings {
  /** A Keyv instance, to share entries between processes. `"memory"`, the default, keeps them in this one. */
  store?: KeyvStore | "memory";
  /** How many entries a cache in memory holds. 10,000 by default. */
  maxEntries?: number;
  /** How long entries are kept, where an annotation names no `ttl`. By default, until they are evicted. */
  ttl?: DurationOption;
}

/** Settings for every cache, and what concerns the manager as a whole. */
export interface CacheManagerOptions extends CacheSettings {
  /** Settings of single caches, by name. */
  caches?: Readonly<Record<string, CacheSettings>>;
  /** Classes whose instances a Keyv store may hold. They come back with their own fields, but no `#private` ones. */
  classes?: readonly Class[];
  /** How long to wait for a Keyv store's answer. 1 s by default. */
  storeTimeout?: DurationOption;
  /** Hears of each failure. By default, each kind is a process warning, once a minute at most for each cache. */
  onError?: (error: CacheError) => void;
}

const kind = <T>(wanted: string, fits: (value: never) => boolean): OptionKind<T> => ({
  wanted,
  read: (written) => (written !== null && fits(written as never) ? (written as T) : undefined),
});

const settingKinds = {
  store: kind<KeyvStore | "memory">(
    'a Keyv instance, as in new Keyv(adapter), or "memory"',
    // An adapter has the same methods, but takes only text. Only a Keyv instance keeps statistics.
    (store: KeyvStore | "memory") => store === "memory" || (typeof store.getMany === "function" && "stats" in store),
  ),
  maxEntries: countOption(1),
  ttl: durationOption(),
};

const managerKinds = {
  ...settingKinds,
  caches: kind<Record<string, CacheSettings>>("an object", (caches) => typeof caches === "object"),
  classes: kind<Class[]>("an array of classes", Array.isArray),
  storeTimeout: delayOption(),
  onError: functionOption,
};

const MINUTE = 60_000;
const EVICTION = { isAsync: true };

/** The caches of one manager, and the connections that they share. */
export class Caches {
  readonly #options;
  readonly #settings;
  readonly #codec: Codec;
  readonly #byName = new Map<string, NamedCache>();
  readonly #connections = new Map<KeyvStore, KeyvConnection>();
  readonly #warnedAt = new Map<string, number>();
  /** The names that the application's annotations use. Absent until a context has said. */
  known: Set<string> | undefined;

  constructor(options: CacheManagerOptions) {
    this.#options = readOptions(options, managerKinds, "a CacheManager");
    const given = Object.entries(this.#options.caches ?? {});
    this.#settings = new Map(given.map(([name, own]) => [name, readOptions(own, settingKinds, `the cache '${name}'`)]));
    this.#codec = codecFor(this.#options.classes ?? []);
    for (const { store } of [this.#options, ...this.#settings.values()]) {
      if (!store || store === "memory" || this.#connections.has(store)) continue;
      this.#connections.set(store, new KeyvConnection(store, this.#options.storeTimeout ?? 1000));
    }
  }

  get configured(): string[] {
    return [...this.#settings.keys()];
  }

  named(name: string): NamedCache {
    let cache = this.#byName.get(name);
    if (cache) return cache;
    const [own, all] = [this.#settings.get(name), this.#options];
    const connection = this.#connections.get((own?.store ?? all.store) as KeyvStore);
    const report: Report = (...parts) => this.#report(new CacheError(name, ...parts));
    const store = connection
      ? new SharedStore(name, connection, this.#codec, report)
      : new MemoryStore(own?.maxEntries ?? all.maxEntries ?? 10_000);
    this.#byName.set(name, (cache = new NamedCache(store, own?.ttl ?? all.ttl, report)));
    return cache;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#byName.values()].map(({ store }) => store instanceof SharedStore && store.close()));
    const connections = [...this.#connections.values()];
    await Promise.allSettled(connections.map((connection) => connection.send(async (keyv) => keyv.disconnect?.())));
  }

  #report(error: CacheError): void {
    try {
      if (this.#options.onError) return void this.#options.onError(error);
    } catch (failure) {
      process.emitWarning(`A CacheManager's onError failed: ${String(failure)}`, "CacheError");
    }
    const subject = `${error.operation} ${error.cache}`;
    if (performance.now() - (this.#warnedAt.get(subject) ?? -MINUTE) < MINUTE) return;
    this.#warnedAt.set(subject, performance.now());
    process.emitWarning(error);
  }
}

// A property, and not a private field, so that it is found through a proxy of the manager.
const CACHES = Symbol("caches");

/**
 * Holds an application's caches. Each context has one that keeps them in memory. To change that, return your own from
 * a `@Bean` method. When the context closes, the manager disconnects its stores.
 */
export class CacheManager implements AsyncDisposable {
  constructor(options: CacheManagerOptions = {}) {
    Object.defineProperty(this, CACHES, { value: new Caches(options) });
  }

  /** Evicts a key, as a `@CacheEvict` method would. For a method with several parameters, it is an array of them. */
  async evict(cache: string, key: unknown): Promise<void> {
    await knownCache(this, cache).write(keyOf(key), EVICTION, false, () => {});
  }

  /** Evicts every key of a cache. */
  async clear(cache: string): Promise<void> {
    await knownCache(this, cache).write(ALL, EVICTION, false, () => {});
  }

  /** Tries once more the evictions that have failed, and disconnects the stores. */
  [Symbol.asyncDispose](): Promise<void> {
    return cachesOf(this).close();
  }
}

export function cachesOf(manager: CacheManager): Caches {
  const caches = (manager as { [CACHES]?: Caches } | undefined)?.[CACHES];
  if (!caches) throw new TypeError('A cache manager must be made with new CacheManager(), from "weftly/cache".');
  return caches;
}

function knownCache(manager: CacheManager, name: string): NamedCache {
  const caches = cachesOf(manager);
  if (caches.known && !caches.known.has(name) && !caches.configured.includes(name)) {
    throw new TypeError(`There is no cache '${name}'. The application has: ${[...caches.known].join(", ")}.`);
  }
  return caches.named(name);
}
