import type { NearMiss } from "../messages/beans.js";
import { STEREOTYPES } from "../model/decorators.js";
import { fits } from "../model/fits.js";
import { fieldsOf, methodsOf } from "../model/inherited.js";
import type { Application, Bean } from "../model/plan.js";
import { selfType, type TypeIndex } from "../model/type-index.js";
import type { NamedType, TypeRef } from "../model/types.js";
import { useOf } from "../model/values.js";

const LIMIT = 3;

function requiredNames(types: TypeIndex, type: NamedType): string[] {
  const fields = fieldsOf(types, type).filter(({ member }) => !member.optional);
  return [...methodsOf(types, type), ...fields].filter(({ member }) => !member.static).map(({ member }) => member.name);
}

function beanMiss(types: TypeIndex, bean: Bean, wanted: TypeRef): NearMiss[] {
  const { at, name, type, exact, origin } = bean;
  const text = types.text(wanted);
  const miss = (why: string, fix: string): NearMiss[] => [{ why, fix, at }];
  if (!bean.autowireCandidate && fits(types, type, wanted))
    return miss(
      `'${name}' fits, but has autowireCandidate: false.`,
      "Remove that option, or ask for it with @Resource.",
    );
  const returnType = `Declare ${text} as the return type of '${name}'.`;
  if (exact && origin.kind === "method" && fits(types, exact, wanted))
    return miss(`'${name}' is one, but is declared as ${types.text(type)}.`, returnType);
  if (wanted.kind !== "named") return [];
  const other = type.kind === "named" && types.ancestors(type).find(({ key }) => key === wanted.key);
  if (other)
    return miss(`'${name}' is a ${types.text(other)}: its type arguments differ.`, `Add a bean that declares ${text}.`);
  const isVague =
    type.kind === "anonymous" ||
    (type.kind === "primitive" && (type.name === "any" || types.get(wanted.key)?.kind === "alias"));
  if (origin.kind === "method" && origin.method.body?.inferred && isVague)
    return miss(`'${name}' has no return type, so it declares nothing.`, returnType);
  const required = requiredNames(types, wanted);
  const has = type.kind === "named" && required.length > 0 ? requiredNames(types, type) : [];
  if (has.length === 0 || !required.every((member) => has.includes(member))) return [];
  return miss(
    `${types.text(type)} has the right shape, but does not declare ${text}.`,
    origin.kind === "class" ? `Add 'implements ${text}' to ${types.text(type)}.` : returnType,
  );
}

/** Classes and beans that the user may have expected to be injected as `wanted`. */
export function nearMissesFor(types: TypeIndex, application: Application, needy: Bean, wanted: TypeRef): NearMiss[] {
  const misses: NearMiss[] = [];
  for (const type of wanted.kind === "named" ? types.all() : []) {
    if (misses.length === LIMIT) break;
    const isCandidate =
      type.kind === "class" && !type.abstract && (type.origin === "project" || type.origin === "library");
    if (!isCandidate || !fits(types, selfType(type), wanted) || application.beansOfType(selfType(type)).length > 0)
      continue;
    const subject = wanted.kind === "named" && wanted.key === type.key ? type.name : `${type.name} implements it, but`;
    if (useOf(type, ...STEREOTYPES)) {
      const fix = `Add @Import(${type.name}) to ${application.root.name}, or widen its @ComponentScan.`;
      misses.push({ at: type.at, why: `${subject} is not reached by the scan of ${application.root.name}.`, fix });
    } else {
      misses.push({
        at: type.at,
        why: `${subject} has no @Component.`,
        fix: `Add @Component() to ${type.name}, or return it from a @Bean method.`,
      });
    }
  }
  return [
    ...misses,
    ...application.beans.flatMap((bean) => (bean === needy ? [] : beanMiss(types, bean, wanted))),
  ].slice(0, LIMIT);
}
