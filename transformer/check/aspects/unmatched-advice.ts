import { closestMethods, methodSitesIn } from "../../graph/advisable-methods.js";
import { chainsOf, knownTypeOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { unmatchedAdvice, unmatchedIntroduction } from "../../messages/advice.js";
import type { Finding } from "../../messages/finding.js";
import type { Place } from "../../model/place.js";
import { once } from "../../once.js";
import { matcherOf } from "../../pointcut/advice-matcher.js";
import type { Rule } from "../rule.js";

/** The same for one declaration of one concrete aspect, in whichever application. */
const idOf = (aspect: Bean, { file, start }: Place): string => `${knownTypeOf(aspect)?.key} ${file}:${start}`;

/** Advice and introductions must apply to something, in at least one application. */
export const unmatched: Rule = (model, { applications, beans, testFiles }) => {
  const settled = new Set<string>();
  for (const bean of beans) {
    for (const { aspect, declaration } of bean.introductions) settled.add(idOf(aspect, declaration.at));
    for (const step of chainsOf(bean).flatMap(({ steps }) => steps)) {
      if (step.kind === "advice") settled.add(idOf(step.aspect, step.advice.at));
    }
  }
  const isNew = (aspect: Bean, at: Place): boolean => !settled.has(idOf(aspect, at)) && !!settled.add(idOf(aspect, at));
  const foreign = new Set(model.files.filter(({ library }) => library).map(({ path }) => path));
  const findings: Finding[] = [];
  for (const application of applications) {
    const candidates = once(() => methodSitesIn(model, application, testFiles));
    // A library's aspect is written for many applications, and may have nothing to do in this one.
    for (const bean of application.beans.filter(({ aspect, at }) => aspect && !foreign.has(at.file))) {
      const type = knownTypeOf(bean);
      const owner = type ? model.types.text(type) : bean.name;
      const placed = (at: Place): Place => (foreign.has(at.file) ? bean.at : at);
      for (const advice of bean.aspect!.advice.filter(({ at }) => isNew(bean, at))) {
        const misses = closestMethods(model, matcherOf(model.types, advice).explain, candidates());
        const { at, method, expression } = advice;
        findings.push(unmatchedAdvice({ at: placed(at), advice: `${owner}.${method.name}`, expression, misses }));
      }
      for (const { at, parent } of bean.aspect!.parents.filter(({ at }) => isNew(bean, at))) {
        findings.push(unmatchedIntroduction({ at: placed(at), parent: model.types.text(parent) }));
      }
    }
  }
  return findings;
};
