export {
  Cacheable,
  CacheEvict,
  CachePut,
  type CacheableOptions,
  type CacheEvictOptions,
  type CachePutOptions,
} from "./decorators.js";
export { CacheError } from "./errors.js";
export type { KeyvStore } from "./keyv-connection.js";
export { CacheManager, type CacheManagerOptions, type CacheSettings } from "./manager.js";
