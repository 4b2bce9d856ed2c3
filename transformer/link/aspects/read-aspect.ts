import { invalidAdvice } from "../../messages/aspects.js";
import type { Advice, AdviceKind, Aspect } from "../../model/advice.js";
import type { AnnotationUse, Method, Value } from "../../model/declarations.js";
import type { NamedType } from "../../model/types.js";
import { entriesOf } from "../../model/values.js";
import { sourceOf } from "../../pointcut/named-pointcuts.js";
import { reporting, type Source } from "../../pointcut/source.js";
import type { Linker } from "../linker.js";
import { readAdvice } from "./read-advice.js";
import { readParents } from "./read-parents.js";

/** Outermost first. */
const ADVICE_KINDS: ReadonlyMap<string, AdviceKind> = new Map([
  ["weftly#Around", "around"],
  ["weftly#Before", "before"],
  ["weftly#After", "after"],
  ["weftly#AfterReturning", "afterReturning"],
  ["weftly#AfterThrowing", "afterThrowing"],
]);

/** Reads all that a concrete aspect or an advisor declares. What has a fault is reported and left out. */
export function readAspect(linker: Linker, type: NamedType, advisor: readonly AnnotationUse[]): Aspect {
  const { types, report } = linker;
  const rank = (advice: Advice): number => [...ADVICE_KINDS.values()].indexOf(advice.kind);
  const advice = [
    ...advisor.flatMap((use) => reporting(report, () => readAdvisor(linker, type, sourceOf(use))) ?? []),
    ...adviceOf(linker, type),
  ];
  advice.sort(
    (a, b) => rank(a) - rank(b) || Number(a.method.name > b.method.name) - Number(a.method.name < b.method.name),
  );
  return { advice, parents: readParents(types, type, report), type };
}

/** An override keeps the advice of the method above it, unless it has advice decorators of its own. */
function adviceOf(linker: Linker, aspect: NamedType): Advice[] {
  const { types, report } = linker;
  const nearest = new Map<string, { method: Method; declaring: NamedType }>();
  const read = new Set<string>();
  return types.superclasses(aspect).flatMap((declaring) =>
    (types.get(declaring.key)?.members?.methods ?? []).flatMap((method) => {
      if (method.static || read.has(method.name)) return [];
      if (!nearest.has(method.name)) nearest.set(method.name, { method, declaring });
      return method.annotations.flatMap((use) => {
        const kind = ADVICE_KINDS.get(use.key);
        if (!kind) return [];
        read.add(method.name);
        const advice = reporting(report, () => {
          const source = sourceOf(use, option(use, "pointcut") ?? option(use, "value"));
          const named = option(use, kind === "afterThrowing" ? "throwing" : "returning");
          const outcome = named && sourceOf(use, named).expression;
          const declared = { method, declaring };
          return readAdvice(linker, { kind, source, aspect, declared, runs: nearest.get(method.name), outcome });
        });
        return advice ?? [];
      });
    }),
  );
}

function option(use: AnnotationUse, name: string): Value | undefined {
  return use.args.flatMap(entriesOf).find(([key]) => key === name)?.[1];
}

/** The `invoke` of a `MethodInterceptor`, as around advice. */
export function readAdvisor(linker: Linker, aspect: NamedType, source: Source): Advice | undefined {
  const { types, report } = linker;
  for (const declaring of [...types.superclasses(aspect), ...types.ancestors(aspect)]) {
    const method = types.get(declaring.key)?.members?.methods.find((each) => each.name === "invoke" && !each.static);
    if (method)
      return readAdvice(linker, { kind: "around", source, aspect, declared: { method, declaring }, intercepts: true });
  }
  const problem = "An @Advisor must be a MethodInterceptor, and this type has no invoke method.";
  return void report(invalidAdvice({ at: source.at, method: types.text(aspect), problem }));
}
