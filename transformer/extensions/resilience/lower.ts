import { argumentCode, call, CONTAINER, NEXT, runtime, type Code } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";
import type { Guarded } from "./steps.js";

function linkCode(name: string, { use, holder, method, group }: Guarded, ...indexes: number[]): Code {
  const written = indexes.map((index) => argumentCode(use, holder, index));
  return call(runtime(name, "weftly/resilience/internal"), CONTAINER, { method, group }, ...written, NEXT);
}

export const lowerings: Lowerings = {
  steps: {
    timeout: (step) => linkCode("timeout", step, 0),
    "circuit-breaker": (step) => linkCode("circuitBreaker", step, 0),
    "concurrency-limit": (step) => linkCode("concurrencyLimit", step, 0, 1),
  },
};
