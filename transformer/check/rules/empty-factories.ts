import { emptyFactory } from "../../messages/wiring.js";
import type { Rule } from "../rule.js";

/** A `@Bean` method that has lost its `return` still compiles, and its bean is `undefined`. */
export const emptyFactories: Rule = (_, { beans }) =>
  beans.flatMap(({ origin, type, at }) =>
    origin.kind === "method" && type.kind === "primitive" && type.name === "void"
      ? emptyFactory({ at, name: origin.method.name })
      : [],
  );
