import { call, CONTAINER, NEXT, oneLineCode, runtime, type Code } from "../../../lower/code.js";
import { describedCode } from "../../../lower/data-types.js";
import type { Lowerings } from "../../../lower/lowerings.js";
import { argumentOf } from "../../wrappers/lower.js";
import type { Validation } from "../steps.js";
import { testCode } from "./tests.js";

function validationCode(step: Validation): Code {
  const { method, async, parameters, described } = step;
  const names = parameters.map(({ name }) => name);
  const tests = described.types.map((type, index) => testCode(names[index]!, type, described.shared));
  const site = {
    method,
    async,
    names,
    rest: parameters.at(-1)?.rest || undefined,
    tests,
    described: oneLineCode(describedCode(described)),
  };
  return call(runtime("validated", "weftly/validation/internal"), CONTAINER, site, argumentOf(step, 0), NEXT);
}

export const lowerings: Lowerings = {
  steps: { validation: validationCode },
  row: ({ facts: { settingsSchema: found } }) =>
    found && {
      validatedSettings: { schema: argumentOf({ use: found.use, holder: undefined }, 0), prefix: found.prefix },
    },
};
