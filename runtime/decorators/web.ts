import { marker } from "./decorator.js";

type Options = [options?: { proxy?: boolean }];

/** One instance for each HTTP request, as `@Scope("request")`. The server needs an adapter from `weftly/web`. */
export const RequestScope = /* @__PURE__ */ marker<Options>("RequestScope");
/** One instance for each HTTP session, as `@Scope("session")`. The server needs an adapter from `weftly/web`. */
export const SessionScope = /* @__PURE__ */ marker<Options>("SessionScope");
