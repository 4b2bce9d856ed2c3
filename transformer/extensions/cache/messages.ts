import { message } from "../../messages/finding.js";
import { nearest } from "../../messages/nearest.js";
import type { Place } from "../../model/place.js";

export const unknownCache = message<{ decorator: string; cache: string; known: readonly string[] }>(
  {
    id: "unknown-cache",
    code: 77810,
    severity: "error",
    cause:
      "`@CacheEvict` or `@CachePut` names a cache that no `@Cacheable` method reads, so the real one would stay stale.",
    fix: "Correct the name. If only another program reads the cache, through a shared store, set `readElsewhere: true`.",
  },
  ({ decorator, cache, known }) => {
    const near = nearest(cache, known);
    return {
      lines: [
        `@${decorator} names the cache '${cache}', which no @Cacheable method reads.`,
        near ? `Did you mean '${near}'?` : known.length > 0 && `The caches are: ${known.join(", ")}.`,
        !near && "If only another program reads it, set readElsewhere: true.",
      ],
    };
  },
);

export const unusableCacheKey = message<{
  decorator: string;
  method: string;
  part: string;
  type: string;
  isOwn: boolean;
}>(
  {
    id: "unusable-cache-key",
    code: 77811,
    severity: "error",
    cause:
      "A cache key would hold something that cannot be compared by its data, such as a function or a class's instance.",
    fix: "Give the annotation a `key` function that returns primitives, or arrays, objects, dates, maps and sets of them.",
  },
  ({ decorator, method, part, type, isOwn }) => ({
    lines: [
      `@${decorator} cannot make a key for '${method}': ${part} is ${type}, which cannot be compared by its data.`,
      isOwn
        ? "Have 'key' return plain data, such as an id."
        : "Give it a key function, as in { key: (user: User) => user.id }.",
    ],
  }),
);

export const cacheKeyMismatch = message<{
  decorator: string;
  cache: string;
  own: string;
  reader: string;
  theirs: string;
  from: Place;
}>(
  {
    id: "cache-key-mismatch",
    code: 77812,
    severity: "error",
    cause:
      "The key of a `@CacheEvict` or `@CachePut` method is of another type than every key that its cache is read by.",
    fix: "Give it a `key` function that returns the reader's key: its one argument, or an array of all of them.",
  },
  ({ decorator, cache, own, reader, theirs, from }) => ({
    lines: [
      `@${decorator} would never reach an entry of '${cache}': its key is ${own}, but that of ${reader} is ${theirs}.`,
      `Give it a key function that returns the same key${decorator === "CacheEvict" ? ", or set allEntries: true" : ""}.`,
    ],
    related: [{ at: from, message: "The cache is read here." }],
  }),
);

export const cacheResultMismatch = message<{
  cache: string;
  method: string;
  own: string;
  reader: string;
  theirs: string;
  from: Place;
  fix: string;
}>(
  {
    id: "cache-result-mismatch",
    code: 77813,
    severity: "error",
    cause:
      "Two methods keep results of different types under the same keys of one cache, so one would return the other's.",
    fix: "Give each method a cache of its own. Where a method does not return the new value, use `@CacheEvict`.",
  },
  ({ cache, method, own, reader, theirs, from, fix }) => ({
    lines: [`${reader} returns ${theirs}, but would find in '${cache}' what ${method} returns: ${own}.`, fix],
    related: [{ at: from, message: "The cache is read here." }],
  }),
);
