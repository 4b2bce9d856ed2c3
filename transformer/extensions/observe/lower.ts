import { argumentCode, call, CONTAINER, NEXT, runtime, type Code } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";
import type { Observation } from "./steps.js";

function observationCode({ use, holder, method, function: name, file, line, async }: Observation): Code {
  const options = use.name === "Observed" ? argumentCode(use, holder) : undefined;
  const observed = runtime("observed", "weftly/observe/internal");
  return call(observed, CONTAINER, { method, function: name, file, line, async }, options, NEXT);
}

export const lowerings: Lowerings = { steps: { observation: observationCode } };
