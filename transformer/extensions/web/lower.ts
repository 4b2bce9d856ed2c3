import { call, runtime } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";

export const lowerings: Lowerings = {
  supplies: {
    "current-request": ({ part, name, isProvider }) =>
      call(runtime(isProvider ? "requestProvider" : "fromRequest", "weftly/web/internal"), part, name),
  },
};
