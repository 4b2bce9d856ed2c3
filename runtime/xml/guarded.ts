// What stands in a <beans profile>, or in a file that is imported under a condition, and is not a bean.
import type { Container } from "../core/container.js";
import type { Feature, Guard, Link } from "../core/table.js";
import { BeanDefinitionStoreError } from "./problem.js";

export function allHold(container: Container, guards: readonly Guard[]): boolean {
  return guards.every((guard) => guard(container, { name: "" }));
}

/** An `<alias>` for a bean that the files do not define. */
export function alias(name: string, other: string, guards: readonly Guard[]): Feature {
  return (container) => container.on("register", () => allHold(container, guards) && container.alias(name, other));
}

/** Stops the start under profiles that leave a definition without its parent or factory. */
export function refuse(guards: readonly Guard[], problem: string): Feature {
  return (container) =>
    container.on("register", () => {
      if (allHold(container, guards)) throw new BeanDefinitionStoreError("missing-bean", problem);
    });
}

/** A chain step that is left out unless the guards hold. `step` takes the container first and the next link last. */
export function stepIf(guards: readonly Guard[], step: (...args: unknown[]) => Link, ...args: unknown[]): Link {
  return allHold(args[0] as Container, guards) ? step(...args) : (args.at(-1) as Link);
}
