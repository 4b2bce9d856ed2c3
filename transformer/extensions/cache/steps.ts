import type { Step, StepWords } from "../../graph/graph.js";
import type { Site, StepSource } from "../../link/weaving/site.js";
import type { AnnotationUse, Method } from "../../model/declarations.js";
import { isInUse } from "../../model/decorators.js";
import { overriddenBy } from "../../model/inherited-annotations.js";
import type { TypeIndex } from "../../model/type-index.js";
import { optionsText } from "../../model/value-text.js";
import { STEP_ORDER } from "../step-order.js";
import { unwrappableResult, wrapperStep, type Applied } from "../wrappers/wrapper.js";
import { useManager } from "./manager.js";
import { CACHE_DECORATORS, cachesNamedBy, cacheUsesOf } from "./uses.js";

export interface Cached extends Applied {
  readonly cache: string;
  readonly async: boolean;
  /** How many parameters the method declares, unless it takes any number. */
  readonly arity: number | undefined;
}

const WORDS: Readonly<Record<string, Omit<StepWords, "what">>> = {
  Cacheable: { kind: "cacheable", afterwards: "keeps the result, once it is committed" },
  CachePut: { kind: "cache put", afterwards: "keeps the result, once it is committed" },
  CacheEvict: { kind: "cache evict", afterwards: "evicts, once the transaction has ended" },
};

/** The method itself or, if it has no cache annotation, the nearest one that it overrides and that has. */
function annotatedMethod(types: TypeIndex, { method, declaring }: Site): Method | undefined {
  return [method, ...overriddenBy(types, declaring, method)].find(
    (each) => !each.static && cacheUsesOf(each).length > 0,
  );
}

/** A caller of a method that is typed `any` may not await it, while one of a `T | Promise<T>` must. */
const isAsync = ({ result, returns, syncOverload }: Method): boolean =>
  result === "promise" ||
  (result === "maybe" && !syncOverload && returns.kind !== "primitive" && returns.kind !== "parameter");

/** Evictions lie outermost, so that they happen even when the call is answered from another cache. */
export const cacheSteps: StepSource = (linker) => {
  const { types } = linker;
  if (!isInUse(types, ...CACHE_DECORATORS)) return () => [];
  return (site) => {
    const annotated = annotatedMethod(types, site);
    if (!annotated || unwrappableResult(types, site.method)) return [];
    const { parameters } = annotated;
    const rank = ({ name }: AnnotationUse): number => CACHE_DECORATORS.indexOf(name);
    const uses = cacheUsesOf(annotated).sort((a, b) => rank(a) - rank(b));
    useManager(linker, site.bean, uses[0]!);
    return uses.flatMap((use, index) =>
      cachesNamedBy(use).map((cache): Step => ({
        ...wrapperStep(types, site, use, `${use.name} ${cache} ${index}`, STEP_ORDER.cache),
        kind: "cache",
        words: { ...WORDS[use.name]!, what: [cache, optionsText(types, use.args[1])].filter(Boolean).join(", ") },
        cache,
        async: isAsync(site.method),
        arity: parameters.at(-1)?.rest ? undefined : parameters.length,
      })),
    );
  };
};
