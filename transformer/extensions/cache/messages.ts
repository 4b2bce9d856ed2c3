import { error } from "../../messages/finding.js";
import { didYouMean } from "../../messages/phrases.js";
import type { Place } from "../../model/place.js";

export const unknownCache = error<{ decorator: string; cache: string; known: readonly string[] }>(
  77810,
  "unknown-cache",
  {
    cause:
      "`@CacheEvict` or `@CachePut` names a cache that no `@Cacheable` method reads, so the real one would stay stale.",
    fix: "Correct the name. If only another program reads the cache, through a shared store, set `readElsewhere: true`.",
    lines({ decorator, cache, known }) {
      const guess = didYouMean(cache, known);
      return [
        `@${decorator} names the cache '${cache}', which no @Cacheable method reads.`,
        guess ?? (known.length > 0 && `The caches are: ${known.join(", ")}.`),
        !guess && "If only another program reads it, set readElsewhere: true.",
      ];
    },
  },
);

export const unusableCacheKey = error<{
  decorator: string;
  method: string;
  part: string;
  type: string;
  isOwn: boolean;
}>(77811, "unusable-cache-key", {
  cause:
    "A cache key would hold something that cannot be compared by its data, such as a function or a class's instance.",
  fix: "Give the annotation a `key` function that returns primitives, or arrays, objects, dates, maps and sets of them.",
  lines: ({ decorator, method, part, type, isOwn }) => [
    `@${decorator} cannot make a key for '${method}': ${part} is ${type}, which cannot be compared by its data.`,
    isOwn
      ? "Have 'key' return plain data, such as an id."
      : "Give it a key function, as in { key: (user: User) => user.id }.",
  ],
});

export const cacheKeyMismatch = error<{
  decorator: string;
  cache: string;
  own: string;
  reader: string;
  theirs: string;
  from: Place;
}>(77812, "cache-key-mismatch", {
  cause:
    "The key of a `@CacheEvict` or `@CachePut` method is of another type than every key that its cache is read by.",
  fix: "Give it a `key` function that returns the reader's key: its one argument, or an array of all of them.",
  lines: ({ decorator, cache, own, reader, theirs }) => [
    `@${decorator} would never reach an entry of '${cache}': its key is ${own}, but that of ${reader} is ${theirs}.`,
    `Give it a key function that returns the same key${decorator === "CacheEvict" ? ", or set allEntries: true" : ""}.`,
  ],
  related: ({ from }) => [{ at: from, message: "The cache is read here." }],
});

export const cacheResultMismatch = error<{
  cache: string;
  method: string;
  own: string;
  reader: string;
  theirs: string;
  from: Place;
  fix: string;
}>(77813, "cache-result-mismatch", {
  cause:
    "Two methods keep results of different types under the same keys of one cache, so one would return the other's.",
  fix: "Give each method a cache of its own. Where a method does not return the new value, use `@CacheEvict`.",
  lines: ({ cache, method, own, reader, theirs, fix }) => [
    `${reader} returns ${theirs}, but would find in '${cache}' what ${method} returns: ${own}.`,
    fix,
  ],
  related: ({ from }) => [{ at: from, message: "The cache is read here." }],
});
