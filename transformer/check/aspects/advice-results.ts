import { weavesOf } from "../../graph/beans.js";
import type { Chain } from "../../graph/graph.js";
import { asyncAround, asyncAroundUnknown, droppedResult, unawaitedAdvice } from "../../messages/advice.js";
import type { Finding } from "../../messages/finding.js";
import type { Advice } from "../../model/advice.js";
import { methodLabel, type Method } from "../../model/declarations.js";
import { awaited, targetOf } from "../../model/fits.js";
import { substitute, type TypeIndex } from "../../model/type-index.js";
import { isPrimitive, type TypeRef } from "../../model/types.js";
import { isAnything } from "../../pointcut/has-type.js";
import type { Rule } from "../rule.js";

const isNothing = (type: TypeRef): boolean => isPrimitive(type, "void", "undefined", "never");

/** Whether a plain promise can stand for the method's result. */
const takesPromise = ({ result, ownPromise }: Method): boolean => result === "promise" && !ownPromise;

type Fault = typeof asyncAround;

/** Whether a type, or one member of it, passes a test. */
function admits(types: TypeIndex, type: TypeRef, test: (member: TypeRef) => boolean, depth = 0): boolean {
  const inner = type.kind === "union" ? type.members : [targetOf(types, type) ?? []].flat();
  return test(type) || (depth < 8 && inner.some((member) => admits(types, member, test, depth + 1)));
}

/** What is wrong with handing a promise to the callers of a method that may or may not return one. */
function promiseFault(types: TypeIndex, method: Method, returns: TypeRef): Fault | undefined {
  if (method.syncOverload) return asyncAround;
  const isPromise = (type: TypeRef): boolean =>
    type.kind === "named" && ["#Promise", "#PromiseLike"].some((key) => types.isSubtype(type.key, key));
  if (admits(types, returns, isPromise)) return undefined;
  if (admits(types, returns, isAnything)) return asyncAroundUnknown;
  // Without a type parameter, it is in doubt because it holds some other kind of promise.
  if (!admits(types, method.returns, ({ kind }) => kind === "parameter")) return undefined;
  return isNothing(returns) ? unawaitedAdvice : asyncAround;
}

/** `returns` is the method's return type with the bean's type arguments. */
function faultOf(
  types: TypeIndex,
  { kind, method: advice }: Advice,
  method: Method,
  returns: TypeRef,
): Fault | undefined {
  const isAsync = advice.result === "promise";
  if (kind !== "around") {
    const isAwaited = takesPromise(method) || (kind !== "before" && method.result === "maybe");
    return isAsync && !isAwaited ? unawaitedAdvice : undefined;
  }
  if (isAsync && !takesPromise(method)) {
    if (method.result !== "maybe") return isNothing(returns) ? unawaitedAdvice : asyncAround;
    const fault = promiseFault(types, method, returns);
    if (fault) return fault;
  }
  const drops = advice.body?.dropsResult;
  // Advice that awaits a Promise<void> has nothing more to hand on.
  if (drops === "plainly") return isNothing(isAsync ? awaited(returns) : returns) ? undefined : droppedResult;
  const value = takesPromise(method) ? awaited(returns) : returns;
  return drops && !admits(types, value, (type) => isNothing(type) || isAnything(type)) ? droppedResult : undefined;
}

function findingFor(types: TypeIndex, fault: Fault, advice: Advice, chains: readonly Chain[]): Finding {
  const methods = chains.map(({ declaring, method }) => ({
    name: `${declaring.name}.${method.name}`,
    returns: method.syncOverload ? "a plain value in one of its overloads" : types.text(method.returns),
    at: method.at,
  }));
  // A library's aspect cannot be edited, but the method can.
  const at = advice.declaring.origin === "project" ? advice.at : methods[0]!.at;
  return fault({ at, advice: methodLabel(advice), methods });
}

/** Callers must get what a method's type promises, whatever advice is around it. */
export const adviceResults: Rule = ({ types }, { beans }) => {
  const faults = new Map<Advice, Map<Fault, Map<Method, Chain>>>();
  const weaves = beans.flatMap(weavesOf);
  for (const [type, chain] of weaves.flatMap(({ type, chains }) => chains.map((each) => [type, each] as const))) {
    const { method } = chain;
    const declaring =
      chain.declaring.typeParameters.length > 0 && types.ancestors(type).find(({ key }) => key === chain.declaring.key);
    const returns = declaring ? substitute(method.returns, types.bindings(declaring)) : method.returns;
    for (const step of chain.direct ?? chain.steps) {
      const fault = step.kind === "advice" && faultOf(types, step.advice, method, returns);
      if (!fault) continue;
      const own = faults.get(step.advice) ?? new Map<Fault, Map<Method, Chain>>();
      faults.set(step.advice, own.set(fault, (own.get(fault) ?? new Map()).set(chain.method, chain)));
    }
  }
  return [...faults].flatMap(([advice, own]) =>
    [...own].map(([fault, chains]) => findingFor(types, fault, advice, [...chains.values()])),
  );
};
