// `weftly/nest`: for a root that `WeftlyModule` starts, Nest's classes are beans that Nest makes.
import type { Extension } from "../../extension.js";
import { addProviders, STARTS } from "./beans.js";
import { byClass, byToken, linkConstructor } from "./injections.js";
import { lowerings } from "./lower.js";
import * as messages from "./messages.js";
import { oneMaker, whyNoBean } from "./rules.js";

export const nest: Extension = {
  messages,
  scan: { calls: STARTS },
  link: { starts: STARTS, beans: addProviders, injections: [byToken, byClass], bean: linkConstructor },
  rules: [oneMaker],
  whyNoBean,
  lower: lowerings,
};
