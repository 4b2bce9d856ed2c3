import { after } from "../core/step.js";
import type { Dependency } from "../core/table.js";

/** A value that is given as it is. */
export function constant(value: unknown): Dependency {
  return { resolve: () => value };
}

/** `T | null`: an optional dependency that gives `null` for nothing. */
export function orNull(wanted: Dependency): Dependency {
  return {
    ...wanted,
    resolve: (container, owner, args) => after(container.resolve(wanted, owner, args), (bean) => bean ?? null),
  };
}

/** `@Resource`: the bean with the point's name if there is one, else by type. */
export function resource(wanted: Dependency): Dependency {
  return {
    ...wanted,
    resolve(container, owner, args) {
      const named = wanted.name === undefined ? undefined : container.find(wanted.name);
      return container.resolve(named && named !== owner ? { bean: wanted.name } : wanted, owner, args);
    },
  };
}
