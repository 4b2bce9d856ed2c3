import { invalidAdvice } from "../../messages/aspects.js";
import type { Finding } from "../../messages/finding.js";
import { nearest } from "../../messages/nearest.js";
import {
  JOIN_POINTS,
  type Advice,
  type AdviceKind,
  type Binding,
  type CallValue,
  type Shadow,
} from "../../model/advice.js";
import type { Method, Parameter } from "../../model/declarations.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType, TypeRef } from "../../model/types.js";
import { compilePointcut, untestableMiss, untestableWarning } from "../../pointcut/compile-pointcut.js";
import { hasType, unionOf, UNKNOWN } from "../../pointcut/has-type.js";
import { inEitherForm, ownSignature } from "../../pointcut/signatures.js";
import type { Source } from "../../pointcut/source.js";
import { aliased } from "../../pointcut/type-pattern.js";
import { acceptedBy } from "../../pointcut/value-type.js";
import { isUntestable, type Verdict } from "../../pointcut/verdict.js";

/** One piece of advice, however it is declared: by a decorator or in a bean file. */
export interface AdviceDeclaration {
  readonly kind: AdviceKind;
  readonly source: Source;
  /** The concrete aspect. */
  readonly aspect: NamedType;
  /** The method whose parameter names the pointcut uses, and its class. */
  readonly declared: { readonly method: Method; readonly declaring: NamedType };
  /** The override that runs, if there is one. */
  readonly runs?: { readonly method: Method; readonly declaring: NamedType };
  /** The parameter that `returning` or `throwing` names. */
  readonly outcome?: string;
}

function isJoinPoint({ type }: Parameter): boolean {
  return type.kind === "named" && JOIN_POINTS.includes(type.key);
}

/** Checks an advice method against its pointcut. If they have a fault, that is reported and there is no result. */
export function readAdvice(
  types: TypeIndex,
  declaration: AdviceDeclaration,
  report: (finding: Finding) => void,
): Advice | undefined {
  const { kind, source, aspect, declared, runs = declared } = declaration;
  const { parameters } = ownSignature(types, declared);
  const outcome = parameters.find(({ name }) => name === declaration.outcome);
  const fault = signatureFault(types, declaration, parameters, outcome);
  if (fault) return void report(fault);

  const formals = parameters.filter((parameter) => parameter !== outcome && !isJoinPoint(parameter));
  const pointcut = compilePointcut(types, source.expression, { ...source, owner: aspect, parameters: formals, report });
  if (!pointcut) return undefined;

  const value: CallValue = { kind: kind === "afterThrowing" ? "error" : "result" };
  const outcomeOf = (shadow: Shadow): TypeRef => (value.kind === "error" ? UNKNOWN : resultOf(types, shadow));
  const judge = (shadow: Shadow): Verdict =>
    !outcome || inEitherForm(shadow, (form) => hasType(types, value, outcomeOf(form), acceptedBy(outcome)));
  const warn = untestableWarning(types, source.at, report);
  return {
    kind,
    method: runs.method,
    declaring: types.get(runs.declaring.key)!,
    expression: source.expression,
    at: source.at,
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

function signatureFault(
  types: TypeIndex,
  { kind, source, declared, outcome: outcomeName }: AdviceDeclaration,
  parameters: readonly Parameter[],
  outcome: Parameter | undefined,
): Finding | undefined {
  const method = `${types.text(declared.declaring)}.${declared.method.name}`;
  const fault = (problem: string, at = source.at): Finding => invalidAdvice({ at, method, problem });
  if (declared.method.name.startsWith("#"))
    return fault("The advised code cannot call a #private method. Use the private keyword.");
  if (kind !== "around" && declared.method.result.endsWith("generator"))
    return fault("Nothing would iterate it, so its body would never run. Only around advice can be a generator.");
  const late = parameters.slice(1).find(isJoinPoint);
  if (late) return fault(`The join point '${late.name}' must be the first parameter.`, late.at);
  const [first] = parameters;
  if (first && isJoinPoint(first) && kind !== "around" && (first.type as NamedType).key !== "weftly#JoinPoint") {
    return fault(`Only around advice can proceed. Declare '${first.name}' as a JoinPoint.`, first.at);
  }
  const rest = parameters.find((parameter) => parameter.rest);
  if (rest)
    return fault(`A pointcut cannot bind the rest parameter '${rest.name}'. Read the join point's args.`, rest.at);
  if (outcomeName !== undefined && (!outcome || isJoinPoint(outcome))) {
    const near = nearest(
      outcomeName,
      parameters.filter((each) => !isJoinPoint(each)).map(({ name }) => name),
    );
    const option = kind === "afterThrowing" ? "throwing" : "returning";
    return fault(
      `'${option}' names '${outcomeName}', but it has no such parameter to take it.${near ? ` Did you mean '${near}'?` : ""}`,
    );
  }
  if (kind === "afterThrowing" && outcome && isUntestable(hasType(types, { kind: "error" }, UNKNOWN, outcome.type))) {
    return fault(
      `Errors are told apart by class, and ${types.text(outcome.type)} is not one that a call can test. Use a top-level class, or unknown.`,
      outcome.at,
    );
  }
  return undefined;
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
