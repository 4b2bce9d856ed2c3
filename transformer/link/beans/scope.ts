import type { Bean } from "../../graph/graph.js";
import type { AnnotationUse } from "../../model/declarations.js";
import { scopeNameOf, type Decorators } from "../../model/decorators.js";
import type { TypeRef } from "../../model/types.js";
import { constantOf, option, useOf } from "../../model/values.js";

/** A bean's scope, and whether beans of other scopes get a stand-in for it. */
export function scopeOf(
  decorators: Decorators,
  annotations: readonly AnnotationUse[],
  type: TypeRef,
): Pick<Bean, "scope" | "proxy"> {
  const use = useOf({ annotations }, ...decorators.scopes);
  const scope = (use && scopeNameOf(decorators, use)) ?? "singleton";
  const isCustom = scope !== "singleton" && scope !== "prototype";
  // A primitive cannot be stood in for.
  return {
    scope,
    proxy: isCustom && type.kind !== "primitive" && constantOf(option(use?.args.at(-1), "proxy")) !== false,
  };
}
