import { argumentCode, call, CONTAINER, NEXT, runtime, type Code } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";

const internal = (name: string): Code => runtime(name, "weftly/cache/internal");

export const lowerings: Lowerings = {
  steps: {
    cache({ use, holder, cache, method, async, arity }) {
      const link = internal(use.name.replace("C", "c"));
      return call(link, CONTAINER, { cache, method, async, arity }, argumentCode(use, holder, 1), NEXT);
    },
  },
  features: { "cache-names": ({ names }) => call(internal("cacheNames"), names) },
  row: ({ facts }) => facts.isDefaultCacheManager && { type: internal("CacheManager") },
};
