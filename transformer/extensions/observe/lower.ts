import { call, CONTAINER, NEXT, runtime, type Code } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";
import { argumentOf } from "../wrappers/lower.js";
import type { Observation } from "./steps.js";

function observationCode(step: Observation): Code {
  const { method, file, line, async, use } = step;
  const options = use.name === "Observed" ? argumentOf(step, 0) : undefined;
  const observed = runtime("observed", "weftly/observe/internal");
  return call(observed, CONTAINER, { method, function: step.function, file, line, async }, options, NEXT);
}

export const lowerings: Lowerings = { steps: { observation: observationCode } };
