// 77050 to 77059: starting a context, and the beans that a context finds by name.
import type { Place } from "../model/place.js";
import { error, warning } from "./finding.js";

export const notARoot = error<{ call: string; name: string; declared: Place; base?: string }>(77050, "not-a-root", {
  cause: "A context is started from a class that has no `@Application`. Only such a class gets a table of beans.",
  fix: "Add `@Application()` to the class, or pass the root that imports or scans it.",
  lines: ({ call, name, base }) => [
    `${call} needs an @Application class, and ${name} is not one.`,
    base && `It extends ${base}, but @Application is not inherited.`,
  ],
  related: ({ declared }) => [{ at: declared, message: "Add @Application() here." }],
});

export const misnamedContextBean = warning<{ bean: string; type: string; name: string }>(
  77051,
  "misnamed-context-bean",
  {
    lenient: true,
    cause:
      "A multicaster or a lifecycle processor has another name than the one that a context looks for, and nothing uses it.",
    fix: "Name it `applicationEventMulticaster` or `lifecycleProcessor`.",
    lines: ({ bean, type, name }) => [`The context will not use '${bean}' as its ${type}.`, `Name the bean '${name}'.`],
  },
);
