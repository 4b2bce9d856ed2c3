import { LRUCache } from "lru-cache";
import { ALL, type Key } from "./keys.js";
import type { Entry, Lease, Store } from "./store.js";

/** Entries in this process. When it is full, the one that was used longest ago goes. */
export class MemoryStore implements Store {
  readonly #entries: LRUCache<Key, Entry>;

  constructor(maxEntries: number) {
    this.#entries = new LRUCache({ max: maxEntries });
  }

  peek(key: Key): Entry | undefined {
    return this.#entries.get(key);
  }

  lookUp(key: Key, ttl: number | undefined): Lease {
    return { save: (entry) => void this.#entries.set(key, entry, { ttl: Math.ceil(ttl ?? 0) }) };
  }

  replace(key: Key, ttl: number | undefined): Lease {
    return this.lookUp(key, ttl);
  }

  forget(key: Key | typeof ALL): void {
    if (key !== ALL) this.#entries.delete(key);
    else if (this.#entries.size > 0) this.#entries.clear();
  }

  evict(): void {}
}
