import { argumentCode, call, CONTAINER, NEXT, runtime, SIGNATURE } from "../../lower/code.js";
import { describedCode } from "../../lower/data-types.js";
import type { Lowerings } from "../../lower/lowerings.js";
import { memberCode } from "../../lower/table.js";
import { stringOf } from "../../model/values.js";

export const lowerings: Lowerings = {
  steps: { async: () => call(runtime("asynchronous", "weftly/jobs/internal"), CONTAINER, SIGNATURE, NEXT) },
  row: ({ facts }) => ({
    schedules: facts.schedules?.map(({ member, label, use, holder }) => ({
      member: memberCode(member),
      method: label,
      options: argumentCode(use, holder),
    })),
  }),
  listener({ isAsync, durable, use }) {
    if (!durable || !use) return { async: isAsync };
    const options = argumentCode(use, durable.holder, 1);
    const row = { name: stringOf(use.args[0]), method: durable.label, options, type: describedCode(durable.type) };
    return { stored: true, durable: row, returns: undefined };
  },
};
