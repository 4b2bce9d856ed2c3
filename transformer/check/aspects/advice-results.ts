import { asyncAround, droppedResult, unawaitedAdvice } from "../../messages/advice.js";
import type { Finding } from "../../messages/finding.js";
import type { Advice } from "../../model/advice.js";
import type { Method } from "../../model/declarations.js";
import { awaited } from "../../model/fits.js";
import { chainsOf, type Chain } from "../../model/plan.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { TypeRef } from "../../model/types.js";
import type { Rule } from "../rule.js";

const isNothing = (type: TypeRef): boolean =>
  type.kind === "primitive" && ["void", "undefined", "never"].includes(type.name);

/** Whether a plain promise can stand for the method's result. */
const takesPromise = ({ result, ownPromise }: Method): boolean => result === "promise" && !ownPromise;

type Fault = typeof asyncAround | typeof droppedResult | typeof unawaitedAdvice;

function faultOf({ kind, method: advice }: Advice, method: Method): Fault | undefined {
  const isAsync = advice.result === "promise";
  if (kind === "around") {
    if (isAsync && !takesPromise(method) && method.result !== "maybe")
      return isNothing(method.returns) ? unawaitedAdvice : asyncAround;
    // Advice that awaits a Promise<void> has nothing more to hand on.
    return advice.body?.dropsResult && !isNothing(isAsync ? awaited(method.returns) : method.returns)
      ? droppedResult
      : undefined;
  }
  const isAwaited = takesPromise(method) || (kind !== "before" && method.result === "maybe");
  return isAsync && !isAwaited ? unawaitedAdvice : undefined;
}

function findingFor(types: TypeIndex, fault: Fault, advice: Advice, chains: readonly Chain[]): Finding {
  const methods = chains.map(({ declaring, method }) => ({
    name: `${declaring.name}.${method.name}`,
    returns: types.text(method.returns),
    at: method.at,
  }));
  // A library's aspect cannot be edited, but the method can.
  const at = advice.declaring.origin === "project" ? advice.at : methods[0]!.at;
  return fault({ at, advice: `${advice.declaring.name}.${advice.method.name}`, methods });
}

/** Callers must get what a method's type promises, whatever advice is around it. */
export const adviceResults: Rule = ({ types }, { applications }) => {
  const faults = new Map<Advice, Map<Fault, Map<Method, Chain>>>();
  for (const chain of applications.flatMap(({ beans }) => beans.flatMap(chainsOf))) {
    for (const step of chain.direct ?? chain.steps) {
      const fault = step.kind === "advice" && faultOf(step.advice, chain.method);
      if (!fault) continue;
      const own = faults.get(step.advice) ?? new Map<Fault, Map<Method, Chain>>();
      faults.set(step.advice, own.set(fault, (own.get(fault) ?? new Map()).set(chain.method, chain)));
    }
  }
  return [...faults].flatMap(([advice, own]) =>
    [...own].map(([fault, chains]) => findingFor(types, fault, advice, [...chains.values()])),
  );
};
