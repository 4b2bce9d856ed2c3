// Java writes an annotation's main argument in several ways. The rest of the build sees one.
import type { Value } from "./declarations.js";
import { NAMING_STEREOTYPES } from "./decorators.js";
import { option } from "./values.js";

type Respell = (argument: Value) => Value;

/** `{ name: "x" }` is `"x"`. */
const unwrapped =
  (...keys: string[]): Respell =>
  (argument) =>
    keys.map((key) => option(argument, key)).find(Boolean) ?? argument;

/** `{ value: "x" }` is `{ name: "x" }`. */
const valueAs =
  (key: string): Respell =>
  (argument) =>
    argument.kind === "object"
      ? { ...argument, entries: argument.entries.map(([name, value]) => [name === "value" ? key : name, value]) }
      : argument;

/** `Class` is `{ type: Class }`. */
const classesAs =
  (key: string): Respell =>
  (argument) =>
    argument.kind === "reference" || argument.kind === "array"
      ? { kind: "object", entries: [[key, argument]] }
      : valueAs(key)(argument);

const each = (names: readonly string[], respell: Respell): [string, Respell][] => names.map((name) => [name, respell]);

const SPELLINGS = new Map([
  ...each([...NAMING_STEREOTYPES, "Resource"], unwrapped("name", "value")),
  ...each(["Pointcut", "Around", "Before", "After", "Advisor"], unwrapped("pointcut", "value")),
  ...each(["Bean", "ConditionalOnProperty"], valueAs("name")),
  ...each(["ComponentScan"], valueAs("basePackages")),
  ...each(["EventListener"], classesAs("classes")),
  ...each(["ConditionalOnBean", "ConditionalOnMissingBean"], classesAs("type")),
]);

/** The arguments of one of Weftly's decorators, in the one form that the build reads. */
export function respelled(decorator: string, args: Value[]): Value[] {
  const respell = SPELLINGS.get(decorator);
  return respell && args[0] ? [respell(args[0]), ...args.slice(1)] : args;
}
