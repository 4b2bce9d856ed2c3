import { pointcutTooLarge, unboundParameter, untestableType } from "../messages/aspects.js";
import type { Finding } from "../messages/finding.js";
import type { AnnotationRead, Binding, Miss, Shadow, Test } from "../model/advice.js";
import type { Parameter } from "../model/declarations.js";
import type { Place } from "../model/place.js";
import type { TypeIndex } from "../model/type-index.js";
import type { NamedType } from "../model/types.js";
import { MAX_DEPTH } from "./cursor.js";
import { annotation } from "./designators/annotation.js";
import { args } from "./designators/args.js";
import { bean } from "./designators/bean.js";
import { execution } from "./designators/execution.js";
import { checkBinds, junction, not } from "./designators/logic.js";
import { reference } from "./designators/reference.js";
import { target } from "./designators/target.js";
import { within } from "./designators/within.js";
import type { Matcher, Scope } from "./matcher.js";
import { parsePointcut } from "./parse.js";
import { Refusal, reporting } from "./source.js";
import type { PointcutSyntax } from "./syntax.js";
import { acceptedBy } from "./value-type.js";
import { isUntestable, type Untestable } from "./verdict.js";

export interface PointcutContext {
  /** Where the pointcut is written. */
  readonly at: Place;
  /** Where its characters stand, so that a fault is shown at its own column. */
  readonly text?: Place;
  /** The class whose named pointcuts need no qualifier. */
  readonly owner?: NamedType;
  /** The expression must bind each of these. */
  readonly parameters?: readonly Parameter[];
  /** It belongs to `@DeclareError` or `@DeclareWarning`. */
  readonly rule?: boolean;
  /** Takes the fault that makes the pointcut unusable and, later, warnings that matching gives. */
  readonly report: (finding: Finding) => void;
}

export interface Pointcut {
  readonly reads: readonly AnnotationRead[];
  /** `bound` has a value for each of the context's parameters. */
  readonly match: (
    shadow: Shadow,
  ) => { readonly bound: ReadonlyMap<string, Binding>; readonly test?: Test } | undefined;
  /** Why a method does not match. Empty if it does. */
  readonly explain: (shadow: Shadow) => readonly Miss[];
}

const designators: { [Syntax in PointcutSyntax as Syntax["kind"]]: (syntax: Syntax, scope: Scope) => Matcher } = {
  and: junction,
  or: junction,
  not,
  reference,
  execution,
  within,
  this: target,
  target,
  args,
  bean,
  "@annotation": annotation,
  "@within": annotation,
  "@target": annotation,
  "@this": annotation,
};

function compile(syntax: PointcutSyntax, scope: Scope): Matcher {
  // A level of parentheses may hold both || and &&.
  if (scope.trail.length > MAX_DEPTH || scope.depth > 4 * MAX_DEPTH) {
    const problem = `With its named pointcuts written out, it is nested more than ${MAX_DEPTH} levels deep.`;
    throw new Refusal(pointcutTooLarge({ at: scope.whole.source.at, problem }));
  }
  return (designators[syntax.kind] as Scope["compile"])(syntax, scope);
}

/** Parses a pointcut and resolves its names. If it has a fault, that is reported and there is no result. */
export function compilePointcut(types: TypeIndex, expression: string, context: PointcutContext): Pointcut | undefined {
  const { at, text, owner, parameters = [], rule = false, report } = context;
  const source = { expression, at, text };
  const reads: AnnotationRead[] = [];
  const matcher = reporting(report, () => {
    const formals = new Map(
      parameters.map((each) => [each.name, { name: each.name, parameters: [each], types: [acceptedBy(each)] }]),
    );
    const whole = { source, rule, reads, expanded: 0 };
    const scope = { types, source, formals, owner, trail: [], depth: 0, whole, compile };
    const result = compile(parsePointcut(source), scope);
    checkBinds(result.binds ?? []);
    const unbound = parameters.find(({ name }) => !result.binds?.some((bind) => bind.name === name));
    if (unbound) throw new Refusal(unboundParameter({ at: unbound.at, name: unbound.name }));
    return result;
  });
  if (!matcher) return undefined;

  const warn = untestableWarning(types, at, report);
  const nothing = new Map<string, Binding>();
  return {
    reads,
    match(shadow) {
      const bound = parameters.length ? new Map<string, Binding>() : nothing;
      const verdict = matcher.test(shadow, bound);
      if (typeof verdict === "boolean") return verdict ? { bound } : undefined;
      return isUntestable(verdict) ? warn(verdict, shadow) : { bound, test: verdict };
    },
    explain(shadow) {
      const verdict = matcher.test(shadow, new Map());
      if (verdict === false) return matcher.explain(shadow);
      return isUntestable(verdict) ? [untestableMiss(verdict)] : [];
    },
  };
}

export function untestableMiss({ declared, wanted }: Untestable): Miss {
  return { reason: `no test can tell whether its ${declared} is ${wanted}`, distance: 0.5 };
}

/** Says, once for each piece of advice, that it leaves out a bean's method which might have matched. */
export function untestableWarning(
  types: TypeIndex,
  at: Place,
  report: (finding: Finding) => void,
): (verdict: Untestable, shadow: Shadow) => undefined {
  let said = false;
  return ({ declared, wanted }, { method, declaring, bean }) => {
    if (said || !bean) return;
    said = true;
    report(
      untestableType({ at, declared, wanted, method: `${types.text(declaring)}.${method.name}`, methodAt: method.at }),
    );
  };
}
