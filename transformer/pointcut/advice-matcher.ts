// Matches one advice against methods: its pointcut, and the type that its `returning` or `throwing` parameter takes.
import type { Finding } from "../messages/finding.js";
import {
  isJoinPoint,
  type Advice,
  type AdviceDeclaration,
  type AnnotationRead,
  type Binding,
  type CallValue,
  type Match,
  type Miss,
  type Shadow,
} from "../model/advice.js";
import type { TypeIndex } from "../model/type-index.js";
import { unionOf, UNKNOWN, type TypeRef } from "../model/types.js";
import { oncePer } from "../once.js";
import { compilePointcut, untestableMiss, untestableWarning } from "./compile-pointcut.js";
import { hasType } from "./has-type.js";
import { inEitherForm, ownSignature } from "./signatures.js";
import { aliased } from "./type-pattern.js";
import { acceptedBy } from "./value-type.js";
import { isUntestable, type Verdict } from "./verdict.js";

export interface AdviceMatcher {
  readonly reads: readonly AnnotationRead[];
  readonly match: (shadow: Shadow) => Match | undefined;
  /** Why `match` gives nothing. Empty if it does match. */
  readonly explain: (shadow: Shadow) => readonly Miss[];
}

/** What after-returning advice sees: for a promise, its value. */
function resultOf(types: TypeIndex, shadow: Shadow): TypeRef {
  const { returns } = ownSignature(types, shadow);
  if (shadow.method.result !== "promise" && shadow.method.result !== "maybe") return returns;
  const awaited = (type: TypeRef, depth: number): TypeRef => {
    if (depth > 10) return UNKNOWN;
    if (type.kind === "union") return unionOf(type.members.map((member) => awaited(member, depth + 1)));
    if (type.kind !== "named") return type;
    const promise = types.ancestors(type).find(({ key }) => key === "#Promise" || key === "#PromiseLike");
    const inner = promise ? (promise.args[0] ?? UNKNOWN) : aliased(types, type);
    return inner && (promise || depth === 0) ? awaited(inner, depth + 1) : type;
  };
  const result = awaited(returns, 0);
  // A lazy query is handed over as it is.
  if (shadow.method.ownPromise) return UNKNOWN;
  // A thenable of another kind does not say what it gives.
  return shadow.method.result === "promise" && result === returns ? UNKNOWN : result;
}

/** If the pointcut has a fault, that is reported and there is no result. Matching reports warnings too. */
export function adviceMatcher(
  types: TypeIndex,
  declaration: AdviceDeclaration,
  report: (finding: Finding) => void,
): AdviceMatcher | undefined {
  const { kind, source, aspect, declared, runs = declared, intercepts } = declaration;
  const { parameters: own } = ownSignature(types, declared);
  const parameters = intercepts ? own.slice(0, 1) : own;
  const outcome = parameters.find(({ name }) => name === declaration.outcome);
  const formals = intercepts ? [] : parameters.filter((parameter) => parameter !== outcome && !isJoinPoint(parameter));
  const pointcut = compilePointcut(types, source.expression, { ...source, owner: aspect, parameters: formals, report });
  if (!pointcut) return undefined;

  const value: CallValue = { kind: kind === "afterThrowing" ? "error" : "result" };
  const outcomeOf = (shadow: Shadow): TypeRef => (value.kind === "error" ? UNKNOWN : resultOf(types, shadow));
  const judge = (shadow: Shadow): Verdict =>
    !outcome || inEitherForm(shadow, (form) => hasType(types, value, outcomeOf(form), acceptedBy(outcome)));
  const warn = untestableWarning(types, source.at, report);
  return {
    reads: pointcut.reads,
    match(shadow) {
      const match = pointcut.match(shadow);
      const verdict = match !== undefined && judge(shadow);
      if (!match || verdict === false) return undefined;
      if (isUntestable(verdict)) return warn(verdict, shadow);
      const bindings = parameters
        .slice(0, runs.method.parameters.at(-1)?.rest ? undefined : runs.method.parameters.length)
        .map((each): Binding => (each === outcome ? value : (match.bound.get(each.name) ?? { kind: "join-point" })));
      return { bindings, test: match.test, outcomeTest: verdict === true ? undefined : verdict };
    },
    explain(shadow) {
      const [misses, verdict] = [pointcut.explain(shadow), judge(shadow)];
      if (isUntestable(verdict)) return [...misses, untestableMiss(verdict)];
      if (verdict !== false) return misses;
      const reason = `its result is ${types.text(outcomeOf(shadow))}, while '${outcome!.name}' takes ${types.text(outcome!.type)}`;
      return [...misses, { reason, distance: 0.5 }];
    },
  };
}

const quietMatchers = (types: TypeIndex): ((advice: Advice) => AdviceMatcher) =>
  oncePer(({ declaration }) => adviceMatcher(types, declaration, () => {})!);

/** The matcher of linked advice, for questions that must report nothing. Linking has reported its pointcut's faults. */
export const matcherOf = (types: TypeIndex, advice: Advice): AdviceMatcher => types.derived(quietMatchers)(advice);
