// Objects and values that are no beans: `createBean`, `autowireBean` and their kin, and `registerResolvableDependency`.
import type { Extension } from "../../extension.js";
import type { Bean } from "../../graph/graph.js";
import { lowerings } from "./lower.js";
import { addTemplates, autowiringFeatures, describeObject, OBJECT_CALLS } from "./objects.js";
import { resolvableDependency, resolvableFeatures, resolvableToken } from "./resolvable.js";
import { readHandedClass } from "./scan.js";

declare module "../../graph/graph.js" {
  interface BeanFacts {
    /** It describes a class whose objects the running program may hand to the context under another type. */
    describesClass: true;
  }
  interface FeatureKinds {
    "described-classes": { templates: readonly Bean[] };
  }
}

export const autowiring: Extension = {
  scan: { calls: [...OBJECT_CALLS, "registerResolvableDependency"], call: readHandedClass },
  link: {
    beans: addTemplates,
    injections: [resolvableDependency],
    features: (linker) => [...autowiringFeatures(linker), ...resolvableFeatures(linker)],
    calls: (linker, applications) => (call) =>
      describeObject(linker, applications, call) ?? resolvableToken(linker, call),
  },
  lower: lowerings,
};
