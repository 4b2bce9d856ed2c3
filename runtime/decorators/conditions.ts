import type { Class } from "../core/table.js";
import { classMarker, decorator } from "./decorator.js";

/** Options of `@ConditionalOnProperty`. */
export interface PropertyCondition {
  /** With several, each has to fit. */
  name: string | readonly string[];
  prefix?: string;
  /** The value to have, ignoring case. By default, anything but `false`. */
  havingValue?: string | number | boolean;
  matchIfMissing?: boolean;
}

/** Registers a bean only if one of the expressions fits the active profiles: `"dev"`, `"prod & !eu"`. */
export const Profile = /* @__PURE__ */ decorator<[string, ...string[]] | [readonly string[]]>("Profile");
/** Registers a bean only if every given `Condition` class matches. */
export const Conditional = /* @__PURE__ */ decorator<[Class, ...Class[]] | [readonly Class[]]>("Conditional");
/** Registers a bean only if a property is set, or has a given value. */
export const ConditionalOnProperty =
  /* @__PURE__ */ decorator<
    [property: string | PropertyCondition | (Omit<PropertyCondition, "name"> & { value: PropertyCondition["name"] })]
  >("ConditionalOnProperty");
/** Options of `@ConditionalOnBean`. There must be a bean of each class and of each name. */
export type BeanCondition =
  { type: Class | readonly Class[]; name?: string | readonly string[] } | { name: string | readonly string[] };

/** Registers a bean only if there is another of the given class or name. The order of the definitions does not matter. */
export const ConditionalOnBean =
  /* @__PURE__ */ decorator<[bean: Class | readonly Class[] | BeanCondition]>("ConditionalOnBean");
/** Registers a bean only if no other has its type, or the given `type` or `name`. */
export const ConditionalOnMissingBean =
  /* @__PURE__ */ classMarker<[options?: { type?: Class; name?: string }]>("ConditionalOnMissingBean");
