import type { Guard } from "../core/table.js";

/** For a bean that is reached in several ways: all the guards of any one way must pass. */
export function anyOf(...ways: Guard[][]): Guard {
  return (container, definition) => ways.some((guards) => guards.every((guard) => guard(container, definition)));
}
