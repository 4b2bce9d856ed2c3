import { call, classCode, runtime, some, type Code } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";

const MODULE = "weftly/nest/internal";

export const lowerings: Lowerings = {
  supplies: {
    "nest-token": ({ class: key, index, name }) => call(runtime("nestToken", MODULE), classCode(key), index, name),
  },
  row({ facts: { nestParameters }, type, args }, lower) {
    if (!nestParameters || type.kind !== "named") return undefined;
    const parameters = nestParameters.flatMap((index, at): Code[] =>
      index === undefined ? [] : [[index, lower.supply(args[at]!.supply)]],
    );
    return { type: classCode(type.key), lazy: true, args: undefined, nest: { parameters: some(parameters) } };
  },
};
