import { invalidAdvice } from "../../messages/aspects.js";
import type { Finding } from "../../messages/finding.js";
import type { Advice, AdviceKind, Aspect } from "../../model/advice.js";
import type { AnnotationUse, Method, Value } from "../../model/declarations.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { compilePointcut } from "../../pointcut/compile-pointcut.js";
import { sourceOf } from "../../pointcut/named-pointcuts.js";
import { reporting } from "../../pointcut/source.js";
import { readAdvice } from "./read-advice.js";
import { readParents } from "./read-parents.js";
import { readRules } from "../../check/aspects/read-rules.js";

type Report = (finding: Finding) => void;

/** Outermost first. */
export const ADVICE_KINDS: ReadonlyMap<string, AdviceKind> = new Map([
  ["weftly#Around", "around"],
  ["weftly#Before", "before"],
  ["weftly#After", "after"],
  ["weftly#AfterReturning", "afterReturning"],
  ["weftly#AfterThrowing", "afterThrowing"],
]);

/** Reads all that a concrete aspect or an advisor declares. What has a fault is reported and left out. */
export function readAspect(
  types: TypeIndex,
  type: NamedType,
  advisor: readonly AnnotationUse[],
  report: Report,
): Aspect {
  const rank = (advice: Advice): number => [...ADVICE_KINDS.values()].indexOf(advice.kind);
  const advice = [
    ...advisor.flatMap((use) => readAdvisor(types, type, use, report) ?? []),
    ...adviceOf(types, type, report),
  ];
  advice.sort(
    (a, b) => rank(a) - rank(b) || Number(a.method.name > b.method.name) - Number(a.method.name < b.method.name),
  );
  return { advice, parents: readParents(types, type, report), rules: readRules(types, type, report) };
}

/** An override keeps the advice of the method above it, unless it has advice decorators of its own. */
function adviceOf(types: TypeIndex, aspect: NamedType, report: Report): Advice[] {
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
          return readAdvice(
            types,
            { kind, source, aspect, declared: { method, declaring }, runs: nearest.get(method.name), outcome },
            report,
          );
        });
        return advice ?? [];
      });
    }),
  );
}

function option(use: AnnotationUse, name: string): Value | undefined {
  return use.args.flatMap((arg) => (arg.kind === "object" ? arg.entries : [])).find(([key]) => key === name)?.[1];
}

function readAdvisor(types: TypeIndex, type: NamedType, use: AnnotationUse, report: Report): Advice | undefined {
  for (const { key } of [...types.superclasses(type), ...types.ancestors(type)]) {
    const declaring = types.get(key);
    const method = declaring?.members?.methods.find((each) => each.name === "invoke" && !each.static);
    if (!declaring || !method) continue;
    const source = reporting(report, () => sourceOf(use));
    const pointcut = source && compilePointcut(types, source.expression, { ...source, owner: type, report });
    if (!pointcut) return undefined;
    const bindings = method.parameters.slice(0, 1).map(() => ({ kind: "join-point" }) as const);
    const match: Advice["match"] = (shadow) => {
      const found = pointcut.match(shadow);
      return found && { bindings, test: found.test };
    };
    return {
      kind: "around",
      method,
      declaring,
      expression: source.expression,
      at: use.at,
      reads: pointcut.reads,
      match,
      explain: pointcut.explain,
    };
  }
  const problem = "An @Advisor must be a MethodInterceptor, and this type has no invoke method.";
  return void report(invalidAdvice({ at: use.at, method: types.text(type), problem }));
}
