// What emitted code imports for @Cacheable, @CachePut and @CacheEvict. It is not for users.
import type { Container } from "../core/container.js";
import type { Dependency, Feature, Link } from "../core/table.js";
import { readOptions, type ReadOptions } from "../environment/annotation-options.js";
import { isSwitchedOff } from "../features/switches.js";
import { ALL, keyOf, type Key } from "./keys.js";
import { cachesOf, type CacheManager, type Caches } from "./manager.js";
import type { NamedCache } from "./named-cache.js";
import { cacheableOptions, evictOptions, putOptions } from "./options.js";
import { SharedStore } from "./shared-store.js";

export { CacheManager } from "./manager.js";

/** What the build knows of one annotation on one method. */
interface Site {
  readonly cache: string;
  /** As in `Users.find`. */
  readonly method: string;
  readonly async: boolean;
  /** How many parameters the method declares. Absent if it takes any number. */
  readonly arity?: number;
}

type KeyOptions = Pick<ReadOptions<typeof cacheableOptions>, "key" | "condition">;

/** Gives the link of a method, once its cache is at hand. */
type Binder = (cache: NamedCache) => Link;

const MANAGER: Dependency = { type: "weftly#CacheManager", name: "cacheManager" };

function cacheAt(caches: Caches, site: Site): NamedCache {
  const cache = caches.named(site.cache);
  if (!site.async && cache.store instanceof SharedStore) {
    throw new TypeError(
      `${site.method} is not async, so it cannot wait for the store of the cache '${site.cache}'. Make it async, or ` +
        `give the CacheManager caches: { ${JSON.stringify(site.cache)}: { store: "memory" } }.`,
    );
  }
  return cache;
}

/** The manager is made first, unless it depends on this very bean. */
function linkOf(container: Container, site: Site, bind: Binder): Link {
  const entry = container.select(MANAGER)!;
  const boundTo = (manager: unknown): Link => bind(cacheAt(cachesOf(manager as CacheManager), site));
  if (entry.ready) return boundTo(entry.bean);
  let link: Link | undefined;
  return (target, ...args) => {
    if (link) return link(target, ...args);
    if (!site.async) return (link = boundTo(container.get(MANAGER)))(target, ...args);
    return container.getAsync(MANAGER).then((manager) => (link ??= boundTo(manager))(target, ...args));
  };
}

/** The value that a call's key is made from: what `key` gives, the one argument, or an array of them all. */
function keySource({ arity }: Site, { key }: KeyOptions): (...args: unknown[]) => unknown {
  if (key) return key;
  if (arity === 1) return (first) => first;
  return (...args) => (arity === undefined ? args : Array.from({ length: arity }, (_, index) => args[index]));
}

/** The key, or `undefined` for a value that cannot be one. */
function keyOrReport(value: unknown, cache: NamedCache, site: Site, instead: string): Key | undefined {
  try {
    return keyOf(value);
  } catch (error) {
    cache.report("key", `${site.method} has no key for this call, so ${instead}. Give it a 'key' function`, error);
    return undefined;
  }
}

/** An async method rejects where one of the user's functions throws. */
function failure({ async }: Site, error: unknown): Promise<never> {
  if (async) return Promise.reject(error);
  throw error;
}

/** The chain step of a `@Cacheable` method. */
export function cacheable(container: Container, site: Site, written: object | undefined, next: Link): Link {
  if (isSwitchedOff(container, "Cacheable")) return next;
  const options = readOptions(written ?? {}, cacheableOptions, `@Cacheable on ${site.method}`, container.environment);
  const { condition, ttl, unless } = options;
  const isAsync = site.async;
  const policy = { isAsync, ttl, unless };
  const source = keySource(site, options);
  return linkOf(container, site, (cache) => {
    const { store } = cache;
    const miss = (key: Key, target: unknown, ...args: unknown[]): unknown =>
      cache.read(key, policy, () => next(target, ...args));
    return (target, ...args) => {
      try {
        if (condition && !condition(...args)) return next(target, ...args);
        const key = keyOrReport(source(...args), cache, site, "the call was not cached");
        if (key === undefined) return next(target, ...args);
        const entry = store.peek(key);
        if (entry === undefined) return miss(key, target, ...args);
        return isAsync ? Promise.resolve(entry.value) : entry.value;
      } catch (error) {
        return failure(site, error);
      }
    };
  });
}

function writing(
  container: Container,
  site: Site,
  options: ReadOptions<typeof putOptions & typeof evictOptions>,
  keeps: boolean,
  next: Link,
): Link {
  const { condition, allEntries, ttl, unless } = options;
  const policy = { isAsync: site.async, ttl, unless };
  const source = keySource(site, options);
  return linkOf(container, site, (cache) => (target, ...args) => {
    try {
      if (condition && !condition(...args)) return next(target, ...args);
      const key = allEntries ? ALL : (keyOrReport(source(...args), cache, site, "all entries were evicted") ?? ALL);
      return cache.write(key, policy, keeps, () => next(target, ...args));
    } catch (error) {
      return failure(site, error);
    }
  });
}

/** The chain step of a `@CachePut` method. Switched off, it still evicts, or readers would get the old value. */
export function cachePut(container: Container, site: Site, written: object | undefined, next: Link): Link {
  const options = readOptions(written ?? {}, putOptions, `@CachePut on ${site.method}`, container.environment);
  return writing(container, site, options, !isSwitchedOff(container, "CachePut"), next);
}

/** The chain step of a `@CacheEvict` method. */
export function cacheEvict(container: Container, site: Site, written: object | undefined, next: Link): Link {
  if (isSwitchedOff(container, "CacheEvict")) return next;
  const options = readOptions(written ?? {}, evictOptions, `@CacheEvict on ${site.method}`, container.environment);
  return writing(container, site, options, false, next);
}

/** Tells the manager which caches the application's annotations name, so that it can refuse a misspelt one. */
export function cacheNames(names: readonly string[]): Feature {
  return (container) =>
    container.on("created", () => {
      const entry = container.select(MANAGER)!;
      if (!entry.ready) return;
      const caches = cachesOf(entry.bean as CacheManager);
      const known = (caches.known = new Set([...(caches.known ?? []), ...names]));
      for (const name of caches.configured.filter((configured) => !known.has(configured))) {
        process.emitWarning(
          `The CacheManager has settings for '${name}', but the application's caches are: ${[...known].join(", ")}.`,
          "CacheError",
        );
      }
    });
}
