// `weftly match`: the methods that a pointcut selects, and why it leaves others out.
import { closestMethods, type MethodSite } from "../graph/advisable-methods.js";
import type { Finding } from "../messages/finding.js";
import { NOWHERE } from "../model/place.js";
import { fullName } from "../model/type-index.js";
import { compilePointcut } from "../pointcut/compile-pointcut.js";
import { testText } from "./chains.js";
import { methodsIn } from "./explain.js";
import type { Inspection } from "./inspection.js";
import { methodsCalled } from "./names.js";

export interface Verdict {
  /** With its package. */
  readonly method: string;
  /** The beans that have the method. None in a library. */
  readonly beans: readonly { readonly application: string; readonly name: string }[];
  /** What is left to test in each call. */
  readonly test?: string;
  /** Why it would not be advised. Empty if it would. */
  readonly reasons: readonly string[];
  readonly at: string;
}

export interface Selection {
  readonly matches: readonly Verdict[];
  /** The methods that were asked about; or else those that fit but cannot be advised, or that come closest. */
  readonly misses: readonly Verdict[];
}

/** One verdict for all the beans that it holds for. */
function merged(verdicts: readonly Verdict[]): Verdict[] {
  const all = new Map<string, Verdict>();
  for (const verdict of verdicts) {
    const key = JSON.stringify({ ...verdict, beans: undefined, reasons: verdict.beans.length > 0 && verdict.reasons });
    const reasons = [...new Set([...(all.get(key)?.reasons ?? []), ...verdict.reasons])];
    const beans = [...(all.get(key)?.beans ?? []), ...verdict.beans];
    all.set(key, {
      ...verdict,
      reasons,
      beans: [...new Map(beans.map((bean) => [JSON.stringify(bean), bean])).values()],
    });
  }
  return [...all.values()].sort((a, b) => (a.method < b.method ? -1 : Number(a.method > b.method)));
}

/** With `method`, only methods of that name are tried. A pointcut with a fault gives that fault. */
export function select(inspection: Inspection, expression: string, method?: string): Selection | { fault: Finding } {
  const { model, applications, where, nameOf } = inspection;
  const { types } = model;
  const faults: Finding[] = [];
  const pointcut = compilePointcut(types, expression, { at: NOWHERE, report: (fault) => void faults.push(fault) });
  if (!pointcut) return { fault: faults[0]! };

  const all = (applications.length > 0 ? applications : [undefined]).flatMap((asked) =>
    methodsIn(inspection, asked).map((each) => ({ ...each, application: asked && nameOf(asked) })),
  );
  // That a class is no bean of one application says nothing, if it is a bean of another.
  const ofBeans = new Set(all.flatMap(({ bean, shadow }) => (bean ? shadow.method.at : [])));
  const candidates = all.filter(({ bean, shadow }) => bean ?? !ofBeans.has(shadow.method.at));
  const verdictOf = ({ shadow, bean, obstacle, application }: MethodSite & { application?: string }): Verdict => {
    const match = pointcut.match(shadow);
    const misses = [...(match ? [] : pointcut.explain(shadow)), ...(obstacle ? [obstacle] : [])];
    return {
      method: `${fullName(types.get(shadow.declaring.key)!)}.${shadow.method.name}`,
      beans: bean ? [{ application: application!, name: bean.name }] : [],
      test: match?.test && testText(types, shadow.method, match.test),
      reasons: match || misses.length > 0 ? misses.map(({ reason }) => reason) : ["the pointcut leaves it out"],
      at: where(shadow.method.at),
    };
  };
  const tried =
    method === undefined
      ? candidates.filter(({ shadow }) => pointcut.match(shadow))
      : methodsCalled(types, candidates, method);
  const verdicts = merged(tried.map(verdictOf));
  const closest =
    method === undefined && verdicts.length === 0 ? closestMethods(model, pointcut.explain, candidates) : [];
  return {
    matches: verdicts.filter(({ reasons }) => reasons.length === 0),
    misses: [
      ...verdicts.filter(({ reasons }) => reasons.length > 0),
      ...closest.map(({ method, reasons, at }) => ({ method, beans: [], reasons, at: where(at) })),
    ],
  };
}
