// 77050 to 77059: starting a context, and the beans that a context finds by name.
import type { Place } from "../model/place.js";
import { message } from "./finding.js";

export const notARoot = message<{ call: string; name: string; declared: Place; base?: string }>(
  {
    id: "not-a-root",
    code: 77050,
    severity: "error",
    cause: "A context is started from a class that has no `@Application`. Only such a class gets a table of beans.",
    fix: "Add `@Application()` to the class, or pass the root that imports or scans it.",
  },
  ({ call, name, declared, base }) => ({
    lines: [
      `${call} needs an @Application class, and ${name} is not one.`,
      base && `It extends ${base}, but @Application is not inherited.`,
    ],
    related: [{ at: declared, message: "Add @Application() here." }],
  }),
);

export const misnamedContextBean = message<{ bean: string; type: string; name: string }>(
  {
    id: "misnamed-context-bean",
    code: 77051,
    severity: "warning",
    lenient: true,
    cause:
      "A multicaster or a lifecycle processor has another name than the one that a context looks for, and nothing uses it.",
    fix: "Name it `applicationEventMulticaster` or `lifecycleProcessor`.",
  },
  ({ bean, type, name }) => ({
    lines: [`The context will not use '${bean}' as its ${type}.`, `Name the bean '${name}'.`],
  }),
);
