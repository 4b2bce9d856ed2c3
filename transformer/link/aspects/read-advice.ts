import { invalidAdvice } from "../../messages/aspects.js";
import type { Finding } from "../../messages/finding.js";
import { didYouMean } from "../../messages/phrases.js";
import { isJoinPoint, type Advice, type AdviceDeclaration } from "../../model/advice.js";
import type { TypeIndex } from "../../model/type-index.js";
import { UNKNOWN, type NamedType } from "../../model/types.js";
import { adviceMatcher } from "../../pointcut/advice-matcher.js";
import { hasType } from "../../pointcut/has-type.js";
import { ownSignature } from "../../pointcut/signatures.js";
import { isUntestable } from "../../pointcut/verdict.js";
import type { Linker } from "../linker.js";

/** Checks an advice method against its pointcut. If they have a fault, that is reported and there is no result. */
export function readAdvice({ types, report, matchers }: Linker, declaration: AdviceDeclaration): Advice | undefined {
  const { kind, source, declared, runs = declared } = declaration;
  const fault = !declaration.intercepts && signatureFault(types, declaration);
  if (fault) return void report(fault);
  const matcher = adviceMatcher(types, declaration, report);
  if (!matcher) return undefined;
  const { expression, at } = source;
  const declaring = types.get(runs.declaring.key)!;
  const advice = { kind, method: runs.method, declaring, expression, at, reads: matcher.reads, declaration };
  matchers.set(advice, matcher);
  return advice;
}

function signatureFault(
  types: TypeIndex,
  { kind, source, declared, outcome: outcomeName }: AdviceDeclaration,
): Finding | undefined {
  const { parameters } = ownSignature(types, declared);
  const outcome = parameters.find(({ name }) => name === outcomeName);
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
    const names = parameters.filter((each) => !isJoinPoint(each)).map(({ name }) => name);
    const option = kind === "afterThrowing" ? "throwing" : "returning";
    const problem = `'${option}' names '${outcomeName}', but it has no such parameter to take it.`;
    return fault([problem, didYouMean(outcomeName, names)].filter(Boolean).join(" "));
  }
  if (kind === "afterThrowing" && outcome && isUntestable(hasType(types, { kind: "error" }, UNKNOWN, outcome.type))) {
    return fault(
      `Errors are told apart by class, and ${types.text(outcome.type)} is not one that a call can test. Use a top-level class, or unknown.`,
      outcome.at,
    );
  }
  return undefined;
}
