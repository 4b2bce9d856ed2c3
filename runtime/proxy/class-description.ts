// What the build erases or JavaScript cannot tell: packages, annotations, parameter names and promised results.
import type { Class, TypeKey } from "../core/table.js";

/** The static method that returns a class's description. Only projects that use `weftly/proxy` have it. */
export const DESCRIPTION: unique symbol = Symbol.for("weftly.class");

export interface MethodDescription {
  readonly parameters?: readonly string[];
  /** It is declared to return a promise. */
  readonly async?: boolean;
  readonly annotations?: readonly TypeKey[];
}

export interface ClassDescription {
  readonly key: TypeKey;
  /** With its package: `shop.orders.OrderService`. */
  readonly name: string;
  readonly annotations?: readonly TypeKey[];
  /** The methods and function fields whose bodies it holds. */
  readonly methods?: readonly (readonly [name: string, method?: MethodDescription])[];
}

const descriptions = /* @__PURE__ */ new WeakMap<Class, ClassDescription>();

/** The description of this very class, never an inherited one. */
export function descriptionOf(type: Class): ClassDescription | undefined {
  if (!descriptions.has(type) && Object.hasOwn(type, DESCRIPTION)) {
    descriptions.set(type, (type as unknown as { [DESCRIPTION](): ClassDescription })[DESCRIPTION]());
  }
  return descriptions.get(type);
}

export function methodDescriptionOf(type: Class, name: string): MethodDescription | undefined {
  const entry = descriptionOf(type)?.methods?.find(([method]) => method === name);
  return entry && (entry[1] ?? {});
}

/** The class itself and those that it extends, nearest first. */
export function lineageOf(type: Class): Class[] {
  const lineage: Class[] = [];
  for (let next: unknown = type; typeof next === "function" && next.prototype; next = Object.getPrototypeOf(next)) {
    lineage.push(next as Class);
  }
  return lineage;
}
