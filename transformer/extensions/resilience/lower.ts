import { call, CONTAINER, NEXT, runtime, type Code } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";
import { argumentOf } from "../wrappers/lower.js";
import type { Guarded } from "./steps.js";

function linkCode(name: string, step: Guarded, ...indexes: number[]): Code {
  const site = { method: step.method, group: step.group };
  const written = indexes.map((index) => argumentOf(step, index));
  return call(runtime(name, "weftly/resilience/internal"), CONTAINER, site, ...written, NEXT);
}

export const lowerings: Lowerings = {
  steps: {
    timeout: (step) => linkCode("timeout", step, 0),
    "circuit-breaker": (step) => linkCode("circuitBreaker", step, 0),
    "concurrency-limit": (step) => linkCode("concurrencyLimit", step, 0, 1),
  },
};
