/** Something that the cache could not do. No call fails for it: it goes to the manager's `onError`. */
export class CacheError extends Error {
  override readonly name = "CacheError";

  constructor(
    /** The name of the cache. */
    readonly cache: string,
    /** What failed: reading or writing the store, an eviction, making a key, or keeping a result. */
    readonly operation: "read" | "write" | "evict" | "key" | "value",
    what: string,
    cause: unknown,
  ) {
    super(`Cache '${cache}': ${what} (${cause instanceof Error ? cause.message || cause.name : String(cause)})`, {
      cause,
    });
  }
}

export type Report = (operation: CacheError["operation"], what: string, cause: unknown) => void;
