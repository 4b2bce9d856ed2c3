// What a bean's row tells the proxies that may wrap it.
import type { Bean, Weave } from "../../graph/graph.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { declaredDescriptions } from "./descriptions.js";

/** The type of the object that a bean's name gives. */
export function proxiedTypeOf(bean: Bean): NamedType | undefined {
  const type = bean.product ?? bean.exact ?? bean.type;
  return type.kind === "named" ? type : undefined;
}

/** For each interceptor bean that was woven in, the methods that it reaches. */
function wovenInterceptors({ chains }: Weave): [string, string[]][] {
  const reached = new Map<string, Set<string>>();
  for (const { method, steps } of chains) {
    for (const step of steps) {
      if (step.kind !== "advice" || step.advice.method.name !== "invoke") continue;
      reached.set(step.aspect.name, (reached.get(step.aspect.name) ?? new Set()).add(method.name));
    }
  }
  return [...reached].map(([name, methods]) => [name, [...methods]]);
}

export interface Proxying {
  /** The types that hold its methods, unless its class describes itself. */
  readonly declared?: readonly TypeDeclaration[];
  /** For each of its weaves: the methods that each interceptor bean reaches, so that no proxy repeats it. */
  readonly woven?: readonly (readonly [bean: string, methods: readonly string[]][])[];
}

/** Nothing, if there is nothing to say. */
export function proxyingOf(types: TypeIndex, bean: Bean): Proxying | undefined {
  const type = proxiedTypeOf(bean);
  const declared = type && declaredDescriptions(types, type);
  const interceptors = (bean.product ? bean.productWeaves : bean.weaves).map(wovenInterceptors);
  const woven = interceptors.some((each) => each.length > 0) ? interceptors : undefined;
  return declared || woven ? { declared, woven } : undefined;
}
