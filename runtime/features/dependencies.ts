import type { Container } from "../core/container.js";
import { after } from "../core/step.js";
import type { Dependency } from "../core/table.js";

/** A dependency on a value rather than a bean, which post-processors can read in a definition, and replace. */
export interface Literal extends Dependency {
  /** The value as a definition shows it. */
  show(container: Container | undefined, showPart: (part: Dependency) => unknown): unknown;
  /** The dependency for a value that has been put in its place, unless that is to be given as it is. */
  replacedBy?(
    value: unknown,
    inPlaceOf: (part: Dependency | undefined, value: unknown) => Dependency,
  ): Dependency | undefined;
}

/** A value that is given as it is. */
export function constant(value: unknown): Literal {
  const give = (): unknown => value;
  return { resolve: give, show: give };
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
