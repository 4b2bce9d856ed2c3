import { call, runtime } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";

const MODULE = "weftly/web/internal";

export const lowerings: Lowerings = {
  supplies: {
    "current-request": ({ part, name, isProvider }) =>
      call(runtime(isProvider ? "requestProvider" : "fromRequest", MODULE), part, name),
  },
  features: { "web-scopes": () => runtime("webScopes", MODULE) },
};
