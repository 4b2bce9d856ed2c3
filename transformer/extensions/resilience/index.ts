// `@Timeout`, `@CircuitBreaker` and `@ConcurrencyLimit`.
import type { Extension } from "../../extension.js";
import { WRAPS } from "../../model/decorators.js";
import { coveredClasses, suitableMethods, writtenOnce } from "../wrappers/rules.js";
import { lowerings } from "./lower.js";
import { resilienceOptions } from "./options.js";
import { GUARDS, resilienceSteps, type Guarded } from "./steps.js";

declare module "../../graph/graph.js" {
  interface StepKinds {
    timeout: Guarded;
    "circuit-breaker": Guarded;
    "concurrency-limit": Guarded;
  }
}

export const resilience: Extension = {
  decorators: { Timeout: { ...WRAPS, suitsFactories: true }, CircuitBreaker: WRAPS, ConcurrencyLimit: WRAPS },
  link: { steps: resilienceSteps },
  rules: [
    resilienceOptions,
    writtenOnce(...GUARDS.map(({ name }) => name)),
    ...GUARDS.flatMap((guard) => [suitableMethods(guard), coveredClasses(guard)]),
  ],
  lower: lowerings,
};
