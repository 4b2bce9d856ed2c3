// `@Validated`.
import type { Extension } from "../../extension.js";
import type { Feature } from "../../graph/graph.js";
import { WRAPS } from "../../model/decorators.js";
import { coveredClasses, writtenOnce } from "../wrappers/rules.js";
import type { Applied } from "../wrappers/wrapper.js";
import { lowerings } from "./lower/index.js";
import * as messages from "./messages.js";
import { checkableProducts, checkableTypes, validatedUses } from "./rules.js";
import { describeParameters } from "./scan.js";
import { noteSettingsSchema, VALIDATED, validationSteps, type Validation } from "./steps.js";

declare module "../../graph/graph.js" {
  interface StepKinds {
    validation: Validation;
  }
  interface BeanFacts {
    settingsSchema: Pick<Applied, "use" | "holder"> & { readonly prefix: string };
  }
}

const SETTINGS: Feature = { kind: "exported", name: "validatedSettings", from: "weftly/validation/internal" };

export const validation: Extension = {
  // On a `@Bean` method it checks settings, and a rule of its own says so where there are none.
  decorators: { Validated: { ...WRAPS, suitsFactories: true } },
  messages,
  scan: { method: describeParameters },
  link: {
    bean: noteSettingsSchema,
    steps: validationSteps,
    features: ({ application }) => (application.beans.some(({ facts }) => facts.settingsSchema) ? [SETTINGS] : []),
  },
  rules: [
    checkableTypes,
    checkableProducts,
    validatedUses,
    writtenOnce("Validated"),
    coveredClasses(VALIDATED, ["ConfigurationProperties"]),
  ],
  lower: lowerings,
};
