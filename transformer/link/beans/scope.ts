import type { AnnotationUse } from "../../model/declarations.js";
import type { Bean } from "../../graph/graph.js";
import type { TypeRef } from "../../model/types.js";
import { constantOf, option, stringOf, useOf } from "../../model/values.js";

const SHORTHANDS: Readonly<Record<string, string>> = { RequestScope: "request", SessionScope: "session" };

/** The decorators that set a bean's scope. */
export const SCOPE_DECORATORS = ["Scope", ...Object.keys(SHORTHANDS)];

export function scopeNameOf({ name, args }: AnnotationUse): string | undefined {
  return SHORTHANDS[name] ?? stringOf(args[0]);
}

/** A bean's scope, and whether beans of other scopes get a stand-in for it. */
export function scopeOf(annotations: readonly AnnotationUse[], type: TypeRef): Pick<Bean, "scope" | "proxy"> {
  const use = useOf({ annotations }, ...SCOPE_DECORATORS);
  const scope = (use && scopeNameOf(use)) ?? "singleton";
  const isCustom = scope !== "singleton" && scope !== "prototype";
  // A primitive cannot be stood in for.
  return {
    scope,
    proxy: isCustom && type.kind !== "primitive" && constantOf(option(use?.args.at(-1), "proxy")) !== false,
  };
}
