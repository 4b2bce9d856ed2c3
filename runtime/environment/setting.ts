// Settings as dependencies of beans.
import type { Container } from "../core/container.js";
import { after } from "../core/step.js";
import type { Dependency } from "../core/table.js";
import { bind } from "./bind.js";
import { branchAt, child } from "./branch.js";
import { ConfigurationError } from "./configuration-error.js";
import type { Converters } from "./convert-text.js";
import { convertersOf } from "./converters.js";
import { readExpression } from "./read-expression.js";
import { Reading, type Make } from "./reading.js";
import type { BoundFields, FieldShape, Shape } from "./shape.js";

export type Read = (reading: Reading) => Make | undefined;

/** A dependency that start-up can check without making anything. */
export interface SettingDependency extends Dependency {
  readonly read: Read;
}

/** A setting's value, or a step that gives it. */
export function valueOf(container: Container, read: Read, initial?: unknown): unknown {
  return after(convertersOf(container), (converters: Converters) => {
    const reading = new Reading(container.environment, converters);
    const make = read(reading);
    if (reading.problems.length) throw new ConfigurationError(reading.problems.join("\n  "));
    return make?.(initial, true);
  });
}

function dependency(read: Read, point: Dependency): SettingDependency {
  return { ...point, read, resolve: (container) => valueOf(container, read) };
}

/** `@Value` and `Configured<>`. */
export function setting(
  expression: string,
  shape: Shape,
  point: { name?: string; optional?: boolean } = {},
): Dependency {
  return dependency((reading) => readExpression(reading, expression, shape, point.optional), point);
}

/** A parameter of the constructor of a `@ConfigurationProperties` class. */
export function settingBelow(prefix: string, { name, shape, absent }: FieldShape): Dependency {
  const read: Read = (reading) =>
    bind(child(branchAt(reading.environment, prefix), name), shape, {
      reading,
      outer: [],
      // A parameter's default cannot be seen from outside, so it has no members to fall back on.
      absent: absent === "default" ? "undefined" : absent,
    }) ?? (absent === "null" ? () => null : undefined);
  return dependency(read, { name });
}

/** Reads the fields of a `@ConfigurationProperties` bean. What it returns fills in the bean that it is given. */
export function readFields(reading: Reading, { prefix, fields }: BoundFields): Make | undefined {
  const { key, entries } = branchAt(reading.environment, prefix);
  const below = { key, entries: entries.filter(({ path }) => path.length) };
  return bind(below, { name: prefix, type: Object, fields }, { reading, outer: [] });
}
