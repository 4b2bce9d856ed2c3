// `@Observed` and `@EnableObservation`.
import type { Extension } from "../../extension.js";
import { enablersOf } from "../../graph/applications.js";
import type { Feature } from "../../graph/graph.js";
import type { ApplicationLinker } from "../../link/linker.js";
import { CLASS, WRAPS } from "../../model/decorators.js";
import { constantOf, option } from "../../model/values.js";
import { coveredClasses, suitableMethods, writtenOnce } from "../wrappers/rules.js";
import { lowerings } from "./lower.js";
import * as messages from "./messages.js";
import { idleEnablers, observeOptions } from "./rules.js";
import { scanObservation } from "./scan.js";
import { observationSteps, OBSERVED, type Observation } from "./steps.js";

declare module "../../graph/graph.js" {
  interface StepKinds {
    observation: Observation;
  }
}

function observedFeatures({ application }: ApplicationLinker): Feature[] {
  const enablers = enablersOf(application, "EnableObservation");
  return Object.entries({ startup: "observedStartup", transactions: "observedTransactions" })
    .filter(([flag]) => enablers.some(({ args }) => constantOf(option(args[0], flag)) === true))
    .map(([, name]) => ({ kind: "exported", name, from: "weftly/observe/internal" }));
}

export const observe: Extension = {
  decorators: { Observed: { ...WRAPS, suitsFactories: true }, EnableObservation: CLASS },
  messages,
  scan: scanObservation,
  link: { steps: observationSteps, features: observedFeatures },
  rules: [observeOptions, idleEnablers, writtenOnce("Observed"), suitableMethods(OBSERVED), coveredClasses(OBSERVED)],
  lower: lowerings,
};
