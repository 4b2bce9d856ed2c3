import { marker, type Marker } from "../decorators/decorator.js";
import type { NumberOption } from "../environment/annotation-options.js";
import type { StandardSchema } from "./standard-schema.js";

/** Options of `@Validated`. */
export interface ValidatedOptions {
  /** Further rules, by the name of the parameter that they are for. */
  schemas?: Readonly<Record<string, StandardSchema>>;
  /** Names of parameters whose types are not checked, such as a callback. */
  skip?: readonly string[];
  /** Refuses keys that an object's type does not declare. By default they pass, as they do in TypeScript. */
  exact?: boolean;
  /** How many objects and arrays may lie inside each other. 64 by default, and 500 at most. */
  maxDepth?: NumberOption;
}

/**
 * Checks a method's arguments against their declared types, and throws `ValidationError` with every problem.
 * A schema adds rules for the first parameter. On a class, it applies to each public method that has parameters.
 * Beside `@ConfigurationProperties`, the schema checks the settings when the context starts.
 */
export const Validated: Marker<[schemaOrOptions?: StandardSchema | ValidatedOptions]> =
  /* @__PURE__ */ marker("Validated");
