// An AspectJ expression after the build has matched it against every method that it knows. Libraries hold these too.
import type { Class, TypeKey } from "../../core/table.js";
import { descriptionsOf } from "../class-description.js";
import { classOf, isObject } from "../members.js";

/** An argument, counted from the last if negative, or the target. */
type TestedValue = number | "target";

/** What the declared types leave to be decided in each call. */
export type CallTest =
  | readonly [kind: "and" | "or", operands: readonly CallTest[]]
  | readonly [kind: "not", operand: CallTest]
  /** The project's classes are named by key, so that a pointcut imports none of its files. */
  | readonly [kind: "instanceof", value: TestedValue, type: Class | TypeKey]
  | readonly [kind: "typeof", value: TestedValue, name: string]
  | readonly [kind: "equals", value: TestedValue, literal: unknown]
  | readonly [kind: "bigint", value: TestedValue, digits: string]
  | readonly [kind: "is-array", value: TestedValue]
  | readonly [kind: "count", atLeast: number, atMost?: number];

export type MatchedMethods = readonly (string | readonly [name: string, test: CallTest])[];

export interface CompiledPointcut {
  readonly compiled: 1;
  /** The types that were looked at: each is a key, or the start of the keys of a package. */
  readonly seen: readonly string[];
  /** By the target's type. */
  readonly types: readonly (readonly [type: TypeKey, methods: MatchedMethods])[];
  /** Where a bean's name makes a difference. */
  readonly beans?: readonly (readonly [name: string, type: TypeKey, methods: MatchedMethods])[];
}

export function passes(test: CallTest, args: readonly unknown[], target: object): boolean {
  const inner = (operand: CallTest): boolean => passes(operand, args, target);
  const valueAt = (place: TestedValue): unknown => (place === "target" ? target : args.at(place));
  switch (test[0]) {
    case "and":
      return test[1].every(inner);
    case "or":
      return test[1].some(inner);
    case "not":
      return !inner(test[1]);
    case "instanceof":
      return isInstance(valueAt(test[1]), test[2]);
    case "typeof":
      return typeof valueAt(test[1]) === test[2];
    case "equals":
      return valueAt(test[1]) === test[2];
    case "bigint":
      return valueAt(test[1]) === BigInt(test[2]);
    case "is-array":
      return Array.isArray(valueAt(test[1]));
    case "count":
      return args.length >= test[1] && args.length <= (test[2] ?? Infinity);
  }
}

function isInstance(value: unknown, type: Class | TypeKey): boolean {
  if (typeof type !== "string") return value instanceof type;
  return isObject(value) && descriptionsOf(classOf(value)).some(({ key }) => key === type);
}
