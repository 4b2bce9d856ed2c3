// 77092 and 77093: generic beans that cannot be all that they are asked to be.
import type { Place } from "../model/place.js";
import { error, warning } from "./finding.js";

export const sharedGeneric = warning<{ bean: string; wanted: string; before: string; where: Place }>(
  77092,
  "shared-generic",
  {
    cause:
      "A generic bean that may keep values of its type parameter is asked for with different type arguments. All get the same object.",
    fix: "Make it a prototype, or define a bean for each type argument.",
    lines: ({ bean, wanted, before }) => [
      `'${bean}' is one object, which is used both as a ${wanted} and as a ${before}.`,
      'To give each its own, add @Scope("prototype"), or write a subclass or a @Bean method for each type argument.',
      "If it keeps no such values, move the type parameter to its methods.",
    ],
    related: ({ before, where }) => [{ at: where, message: `It is a ${before} here.` }],
  },
);

export const genericDependency = error<{
  bean: string;
  wanted: string;
  slot: string;
  needed: string;
  got: string;
  where: Place;
}>(77093, "generic-dependency", {
  cause:
    "A generic bean is asked for with a type argument that one of its own dependencies does not have. Those are chosen once, for any argument.",
  fix: "Write a subclass or a `@Bean` method for each type argument.",
  lines: ({ bean, wanted, slot, needed, got }) => [
    `To be a ${wanted}, '${bean}' needs a ${needed} for '${slot}', but it gets ${got}.`,
    "A generic bean is wired once, for any type argument. Write a subclass or a @Bean method for each.",
  ],
  related: ({ slot, where }) => [{ at: where, message: `'${slot}' is injected here.` }],
});
