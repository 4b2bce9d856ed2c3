// What the build erases or JavaScript cannot tell: packages, annotations, parameter names and promised results.
import { oncePer } from "../core/maps.js";
import type { Class, TypeKey } from "../core/table.js";
import { lineageOf } from "../features/lineage.js";

/**
 * The static method that describes a class, and then those of its superclasses that other builds emitted.
 * Only the classes of projects that use `weftly/proxy` have it.
 */
export const DESCRIPTION: unique symbol = Symbol.for("weftly.class");

export type AnnotationDescription = readonly [key: TypeKey, attributes?: object];

export interface MethodDescription {
  readonly name: string;
  readonly parameters?: readonly string[];
  /** It is declared to return a promise. */
  readonly async?: boolean;
  /** What it is declared to return, if that is one of these and cannot be absent. */
  readonly primitive?: "number" | "boolean" | "bigint";
  readonly annotations?: readonly AnnotationDescription[];
}

export interface ClassDescription {
  readonly key: TypeKey;
  /** With its package: `shop.orders.OrderService`. */
  readonly name: string;
  readonly annotations?: readonly AnnotationDescription[];
  /** Its own methods and function fields. Absent if the build did not read them. */
  readonly methods?: readonly MethodDescription[];
}

/** What the build or the container knows of a target, apart from its class. */
export interface TargetFacts {
  /** The type that it is declared as, and its supertypes. It counts if the class itself has no description. */
  readonly declared?: readonly ClassDescription[];
  readonly beanName?: string;
}

/** The descriptions of a class and its superclasses, nearest first, as far as they have any. */
export const descriptionsOf = /* @__PURE__ */ oncePer((type: Class): readonly ClassDescription[] =>
  lineageOf(type)
    .filter((each) => Object.hasOwn(each, DESCRIPTION))
    .flatMap((each) => (each as unknown as { [DESCRIPTION](): ClassDescription[] })[DESCRIPTION]()),
);
