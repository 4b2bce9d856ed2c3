import { call, classCode } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";
import { registeredCode } from "../../lower/table.js";

export const lowerings: Lowerings = {
  features: {
    "described-classes": ({ templates }, lower) =>
      call("describedClasses", ...templates.map((bean) => [classCode(bean.exact!.key), registeredCode(lower, bean)])),
  },
};
