import type { ALL, Key } from "./keys.js";

/** A cached result. The box lets `undefined` be one. */
export interface Entry {
  readonly value: unknown;
}

/** What a store knew of a key before a method ran. A result is saved only under the lease that came before it. */
export interface Lease {
  /** Two leases have the same version if no process has evicted the key between them. */
  readonly version?: string;
  /** Does what must be done before the method runs. It never fails. */
  take?(): Promise<void>;
  /** Keeps a result. It never fails. */
  save(entry: Entry): Promise<void> | void;
}

/** Where one cache's entries are. A store in memory answers at once, and a shared one with promises that never reject. */
export interface Store {
  /** The entry, if it is at hand. */
  peek(key: Key): Entry | undefined;
  /** For a key that is not at hand. `snapshotAt` is when the oldest snapshot that the method may read was taken. */
  lookUp(key: Key, ttl: number | undefined, snapshotAt: number): Lease | Promise<Entry | Lease>;
  /** For a method that changes what the key stands for. Where `save` cannot keep the result, it evicts the key. */
  replace(key: Key, ttl: number | undefined, snapshotAt: number): Lease;
  /** Drops what `peek` would find. */
  forget(key: Key | typeof ALL): void;
  /** Makes sure that no other process finds the key, nor saves what it is loading now. */
  evict(key: Key | typeof ALL): Promise<void> | void;
}
