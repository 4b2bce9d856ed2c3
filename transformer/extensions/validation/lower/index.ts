import { argumentCode, call, CONTAINER, NEXT, oneLineCode, runtime, type Code } from "../../../lower/code.js";
import { describedCode } from "../../../lower/data-types.js";
import type { Lowerings } from "../../../lower/lowerings.js";
import type { Validation } from "../steps.js";
import { testCode } from "./tests.js";

function validationCode({ use, holder, method, async, parameters, described }: Validation): Code {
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
  return call(runtime("validated", "weftly/validation/internal"), CONTAINER, site, argumentCode(use, holder), NEXT);
}

export const lowerings: Lowerings = {
  steps: { validation: validationCode },
  row: ({ facts: { settingsSchema: found } }) =>
    found && { validatedSettings: { schema: argumentCode(found.use, found.holder), prefix: found.prefix } },
};
