// `@Cacheable`, `@CachePut` and `@CacheEvict`.
import type { Extension } from "../../extension.js";
import { stepsOf } from "../../graph/beans.js";
import type { Feature } from "../../graph/graph.js";
import type { ApplicationLinker } from "../../link/linker.js";
import { WRAPS } from "../../model/decorators.js";
import { suitableMethods } from "../wrappers/rules.js";
import { unwrappableResult } from "../wrappers/wrapper.js";
import { addDefaultManager } from "./manager.js";
import { lowerings } from "./lower.js";
import * as messages from "./messages.js";
import { accessesIn, cacheAgreement, cacheOptions } from "./rules.js";
import { describeCaching } from "./scan.js";
import { cacheSteps, type Cached } from "./steps.js";
import { CACHE_DECORATORS } from "./uses.js";

declare module "../../graph/graph.js" {
  interface StepKinds {
    cache: Cached;
  }
  interface FeatureKinds {
    "cache-names": { names: readonly string[] };
  }
  interface BeanFacts {
    isDefaultCacheManager: true;
  }
}

// A cache's keys and values belong to one method, so these cannot go on a class.
const ON_METHOD = { ...WRAPS, on: ["method", "function-field"] } as const;

function cacheFeatures({ model, application }: ApplicationLinker): Feature[] {
  const names = [...new Set(accessesIn(model).map(({ cache }) => cache))].sort();
  const isUsed =
    names.length > 0 && application.beans.some((bean) => stepsOf(bean).some(({ kind }) => kind === "cache"));
  return isUsed ? [{ kind: "cache-names", names }] : [];
}

export const cache: Extension = {
  decorators: { Cacheable: ON_METHOD, CachePut: ON_METHOD, CacheEvict: ON_METHOD },
  messages,
  scan: { method: describeCaching },
  link: { beans: addDefaultManager, steps: cacheSteps, features: cacheFeatures },
  rules: [
    cacheOptions,
    cacheAgreement,
    ...CACHE_DECORATORS.map((name) => suitableMethods({ name, obstacle: unwrappableResult })),
  ],
  lower: lowerings,
};
