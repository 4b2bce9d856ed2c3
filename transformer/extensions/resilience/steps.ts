import type { Step, StepWords } from "../../graph/graph.js";
import type { StepSource } from "../../link/weaving/site.js";
import type { AnnotationUse, Method, Value } from "../../model/declarations.js";
import { canReturnPromise } from "../../model/governing-annotations.js";
import type { TypeIndex } from "../../model/type-index.js";
import { optionsText, valueText } from "../../model/value-text.js";
import { constantOf, stringOf } from "../../model/values.js";
import { STEP_ORDER } from "../step-order.js";
import {
  governingUse,
  unwrappableResult,
  wrapperStep,
  type Applied,
  type Obstacle,
  type Wrapper,
} from "../wrappers/wrapper.js";

export interface Guarded extends Applied {
  /** Steps of one group share a circuit or a limit. */
  readonly group: string;
}

interface Guard extends Wrapper {
  readonly kind: "timeout" | "circuit-breaker" | "concurrency-limit";
  readonly order: number;
  readonly words: (types: TypeIndex, use: AnnotationUse) => StepWords;
}

function obstacle(types: TypeIndex, method: Method): Obstacle | undefined {
  const isAsync = canReturnPromise(method) && !method.syncOverload;
  const synchronous = { why: `returns ${types.text(method.returns)}, and not a promise`, fix: "Make it async." };
  return unwrappableResult(types, method) ?? (isAsync ? undefined : synchronous);
}

const ASYNC_ONLY = {
  obstacle,
  // A method that is typed `any` may well be synchronous.
  coversFromClass: ({ returns }: Method) => returns.kind !== "primitive",
  needs: "public method that returns a promise",
};

const textOf = (types: TypeIndex, value: Value | undefined): string =>
  stringOf(value) ?? (value ? valueText(types, value) : "");

export const GUARDS: readonly Guard[] = [
  {
    ...ASYNC_ONLY,
    name: "CircuitBreaker",
    kind: "circuit-breaker",
    order: STEP_ORDER.circuitBreaker,
    words: (types, { args }) => ({
      kind: "circuit breaker",
      what: optionsText(types, args[0]) || "default settings",
      afterwards: "counts a failure",
    }),
  },
  {
    ...ASYNC_ONLY,
    name: "ConcurrencyLimit",
    kind: "concurrency-limit",
    order: STEP_ORDER.concurrencyLimit,
    words: (types, { args }) => ({
      kind: "concurrency limit",
      what: [`${textOf(types, args[0])} at once`, optionsText(types, args[1])].filter(Boolean).join(", "),
      afterwards: "lets the next call in",
    }),
  },
  {
    ...ASYNC_ONLY,
    name: "Timeout",
    kind: "timeout",
    order: STEP_ORDER.timeout,
    words: (types, { args }) => ({
      kind: "timeout",
      what: textOf(types, args[0]) + (typeof constantOf(args[0]) === "number" ? "ms" : ""),
    }),
  },
];

export const resilienceSteps: StepSource =
  ({ types }) =>
  (site) =>
    GUARDS.flatMap((guard): Step[] => {
      const found = governingUse(types, guard, site);
      if (!found) return [];
      const { kind, order } = guard;
      const group = found.isOnClass ? site.bean.name : `${site.bean.name}.${site.method.name}`;
      return [
        { ...wrapperStep(types, site, found.use, kind, order), kind, words: guard.words(types, found.use), group },
      ];
    });
