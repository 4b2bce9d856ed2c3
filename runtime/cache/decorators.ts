import { decorator, type DecoratorFactory } from "../decorators/decorator.js";
import type { DurationOption } from "../environment/annotation-options.js";

/* eslint-disable @typescript-eslint/no-explicit-any -- the build checks these parameters against the method's */

/** What `@Cacheable`, `@CachePut` and `@CacheEvict` have in common. */
export interface CacheKeyOptions {
  /**
   * Gives the key, from the method's arguments: a primitive, or arrays, objects, dates, maps and sets of them.
   * By default the key is the one argument, or an array of all of them.
   */
  key?: (...args: any[]) => unknown;
  /** Is given the method's arguments. Where it returns `false`, the call leaves the cache alone. */
  condition?: (...args: any[]) => boolean;
}

/** Options of `@Cacheable`. */
export interface CacheableOptions extends CacheKeyOptions {
  /** How long a result is kept. By default, as long as the `CacheManager` says, or until it is evicted. */
  ttl?: DurationOption;
  /** Is given the method's result, awaited. Where it returns `true`, the result is not kept. */
  unless?: (result: any) => boolean;
}

/** Options of `@CachePut`. */
export interface CachePutOptions extends CacheableOptions {
  /** Says that only another program reads the cache, through a shared store. The build then accepts its name. */
  readElsewhere?: boolean;
}

/** Options of `@CacheEvict`. */
export interface CacheEvictOptions extends CacheKeyOptions, Pick<CachePutOptions, "readElsewhere"> {
  /** Evicts every key of the cache. */
  allEntries?: boolean;
}

/**
 * Answers calls from the named cache, and runs the method only for a key that is not there. Callers that miss one key
 * at once share one call. A result from within a transaction is kept only once that has committed.
 */
export const Cacheable: DecoratorFactory<[cache: string, options?: CacheableOptions]> =
  /* @__PURE__ */ decorator("Cacheable");

/** Always runs the method, and keeps its result in the named caches once its transaction has committed. */
export const CachePut: DecoratorFactory<[caches: string | readonly string[], options?: CachePutOptions]> =
  /* @__PURE__ */ decorator("CachePut");

/**
 * Evicts a key from the named caches, whether the method succeeds or not. From the start of the call to the end of
 * its transaction, readers of that key go to their method.
 */
export const CacheEvict: DecoratorFactory<[caches: string | readonly string[], options?: CacheEvictOptions]> =
  /* @__PURE__ */ decorator("CacheEvict");
