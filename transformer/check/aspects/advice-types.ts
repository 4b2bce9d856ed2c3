import { introducedInto, weavesOf } from "../../graph/beans.js";
import type { Bean, Chain } from "../../graph/graph.js";
import { adviceResultType, adviceTargetType } from "../../messages/advice.js";
import type { Finding } from "../../messages/finding.js";
import type { Advice } from "../../model/advice.js";
import { methodLabel } from "../../model/declarations.js";
import { awaited, fits, targetOf } from "../../model/fits.js";
import { holdersOf } from "../../model/inherited.js";
import type { Place } from "../../model/place.js";
import { substitute, type TypeIndex } from "../../model/type-index.js";
import type { NamedType, TypeRef } from "../../model/types.js";
import type { Rule } from "../rule.js";

/** What `typeof` would say of the values of a type, once awaited. Nothing if that is not plain to see. */
function sortsOf(types: TypeIndex, written: TypeRef, depth = 0): string[] | undefined {
  const type = awaited(written);
  const inner = (next: TypeRef | undefined): string[] | undefined =>
    next && depth < 8 ? sortsOf(types, next, depth + 1) : undefined;
  switch (type.kind) {
    case "primitive":
      if (type.name === "any" || type.name === "unknown") return undefined;
      return ["void", "undefined", "null", "never"].includes(type.name) ? [] : [type.name];
    case "array":
      return ["object"];
    case "parameter":
      return inner(type.constraint);
    case "union": {
      const sorts = type.members.map(inner);
      return sorts.includes(undefined) ? undefined : (sorts as string[][]).flat();
    }
    case "intersection":
      // A branded primitive is still a primitive.
      return inner(type.members.find(({ kind }) => kind === "primitive"));
    case "anonymous":
      return type.callable || /^(\[|\{ *(readonly )?(?!length\b)\w+:)/.test(type.text) ? ["object"] : undefined;
    case "named": {
      const { kind, origin, members } = types.get(type.key) ?? {};
      if (kind === "alias" || kind === "enum") return inner(targetOf(types, type));
      // A primitive can be a `String` or an `Iterable`, and a thenable gives who knows what.
      const names = [...(members?.fields ?? []), ...(members?.methods ?? [])].map(({ name }) => name);
      const isOwn = origin === "project" || origin === "library";
      return isOwn && !names.includes("then") && names.some((name) => !(name in Object(""))) ? ["object"] : undefined;
    }
  }
}

/** Whether no value but `null` or `undefined` has both types. Two object types may always fit by their shape. */
function areDisjoint(types: TypeIndex, a: TypeRef, b: TypeRef): boolean {
  const [one, other] = [sortsOf(types, a), sortsOf(types, b)];
  return !!one?.length && !!other?.length && !one.some((sort) => other.includes(sort));
}

/** The names of an object's members, unless some of its classes are closed to the build. */
function memberNamesOf(types: TypeIndex, parts: readonly NamedType[]): Set<string> | undefined {
  const names = new Set<string>();
  for (const { key } of parts.flatMap((part) => holdersOf(types, part))) {
    const { members, origin } = types.get(key) ?? {};
    if (!members || origin === "global") return undefined;
    for (const member of [...members.fields, ...members.methods]) if (!member.static) names.add(member.name);
    for (const name of members.getters ?? []) names.add(name);
  }
  return names;
}

/** What both faults say of advice and a method. A library's aspect cannot be edited, but the method can. */
function matched(advice: Advice, chain: Chain): { at: Place; advice: string; method: string; methodAt: Place } {
  const methodAt = chain.method.at;
  const at = advice.declaring.origin === "project" ? advice.at : methodAt;
  return { at, advice: methodLabel(advice), method: methodLabel(chain), methodAt };
}

function targetFault(types: TypeIndex, advice: Advice, bean: Bean, type: NamedType, chain: Chain): Finding | undefined {
  const [call] = advice.method.parameters;
  const wanted = call?.type.kind === "named" && call.type.args.at(-1);
  if (!wanted || !call.targetMembers || fits(types, type, wanted)) return undefined;
  const names = memberNamesOf(types, [type, ...introducedInto(types, bean, type)]);
  const member = names && call.targetMembers.find((name) => !names.has(name));
  if (member === undefined) return undefined;
  return adviceTargetType({ ...matched(advice, chain), wanted: types.text(wanted), type: types.text(type), member });
}

function resultFault(types: TypeIndex, advice: Advice, type: NamedType, chain: Chain): Finding | undefined {
  if (advice.kind !== "around") return undefined;
  const { method } = chain;
  const call = advice.method.parameters[0]?.type;
  const proceeds = call?.kind === "named" && /^weftly#(ProceedingJoinPoint|MethodInvocation)$/.test(call.key);
  const claims = [advice.method.returns, ...(proceeds ? call.args.slice(0, 1) : [])];
  if (!claims.some((claim) => sortsOf(types, claim)?.length)) return undefined;
  const declaring = types.ancestors(type).find(({ key }) => key === chain.declaring.key);
  const returns = declaring ? substitute(method.returns, types.bindings(declaring)) : method.returns;
  const index = claims.findIndex((claim) => areDisjoint(types, claim, returns));
  if (index < 0) return undefined;
  const claim = types.text(claims[index]!);
  return adviceResultType({ ...matched(advice, chain), claim, ofProceed: index > 0, returns: types.text(returns) });
}

/** What advice declares of its target and its result must be true of what it matches. The first breach is reported. */
export const adviceTypes: Rule = ({ types }, { beans }) => {
  const targets = new Map<Advice["method"], Finding | undefined>();
  const results = new Map<Advice["method"], Finding | undefined>();
  for (const bean of beans) {
    for (const { type, chains } of weavesOf(bean)) {
      for (const chain of chains) {
        for (const step of chain.direct ?? chain.steps) {
          if (step.kind !== "advice") continue;
          const { advice } = step;
          targets.set(advice.method, targets.get(advice.method) ?? targetFault(types, advice, bean, type, chain));
          results.set(advice.method, results.get(advice.method) ?? resultFault(types, advice, type, chain));
        }
      }
    }
  }
  return [...targets.values(), ...results.values()].filter((finding) => finding !== undefined);
};
