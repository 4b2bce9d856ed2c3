import type { ErrorRule } from "../decorators/transactions.js";

/** A test for errors that are of one of the classes, or that one of the functions selects. */
export function anyOf(rules: ErrorRule | readonly ErrorRule[]): (error: unknown) => boolean {
  const tests = [rules].flat().map((rule) => (isClass(rule) ? (error: unknown) => error instanceof rule : rule));
  return (error) => tests.some((test) => (test as (error: unknown) => boolean)(error));
}

function isClass(rule: ErrorRule): boolean {
  // Classes and built-in constructors have a read-only `prototype`. Errors written as plain functions do not.
  return rule.prototype instanceof Error || Object.getOwnPropertyDescriptor(rule, "prototype")?.writable === false;
}
