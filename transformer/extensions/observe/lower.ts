import { call, CONTAINER, NEXT, runtime, type Code } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";
import { argumentOf } from "../wrappers/lower.js";
import type { Observation } from "./steps.js";

const internal = (name: string): Code => runtime(name, "weftly/observe/internal");

function observationCode(step: Observation): Code {
  const { method, file, line, async, use } = step;
  const options = use.name === "Observed" ? argumentOf(step, 0) : undefined;
  return call(internal("observed"), CONTAINER, { method, function: step.function, file, line, async }, options, NEXT);
}

export const lowerings: Lowerings = {
  steps: { observation: observationCode },
  features: {
    "observed-transactions": () => internal("observedTransactions"),
    "observed-startup": () => internal("observedStartup"),
  },
};
