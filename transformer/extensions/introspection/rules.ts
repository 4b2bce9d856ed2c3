import { forEachApplication } from "../../check/rule.js";
import { injectionsOf } from "../../graph/beans.js";
import { possibleClasses } from "../../graph/possible-classes.js";
import { annotatedMethodsOf, knownTypesOf } from "./annotated.js";
import * as messages from "./messages.js";

/** Only an object that is made for one asker can be told who that is. */
export const sharedInjectionPoints = forEachApplication((_model, { beans }) =>
  beans
    .filter(({ scope }) => scope !== "prototype")
    .flatMap((bean) =>
      injectionsOf(bean)
        .filter(({ supply }) => supply.kind === "injection-point")
        .map(({ at }) => messages.injectionPointOutsidePrototype({ at, bean: bean.name, scope: bean.scope })),
    ),
);

/** The table lists the methods of a bean's declared type, and a factory may return more than it declares. */
export const hiddenAnnotations = forEachApplication((model, application, { testFiles }) => {
  const { types, calls } = model;
  const asked = calls.flatMap(({ name, args }) => (name === "getAnnotatedMethods" ? (args[0]?.value ?? []) : []));
  if (asked.length === 0) return [];
  const isAsked = (key: string): boolean => asked.some((value) => value.kind !== "reference" || value.key === key);
  const beanClasses = new Set(application.beans.map(({ exact }) => exact?.key));
  return application.beans.flatMap((bean) => {
    const { parts, isExact } = knownTypesOf(types, bean);
    if (isExact || bean.bare || bean.origin.kind !== "method" || parts.length === 0) return [];
    const { mayConstruct = [], delegates } = bean.origin.method.body ?? {};
    const listed = new Set(bean.facts.annotated?.methods.flatMap(({ uses }) => uses));
    for (const type of possibleClasses(model, application, testFiles, parts)) {
      if (!mayConstruct.includes(type.key) && (!(delegates || bean.product) || beanClasses.has(type.key))) continue;
      for (const { method, uses } of annotatedMethodsOf(types, type)) {
        const use = uses.find((each) => !listed.has(each) && isAsked(each.key));
        if (!use) continue;
        const names = {
          declared: types.text(bean.product ?? bean.type),
          type: types.text(type),
          method: method.name,
          annotation: use.name,
        };
        return messages.hiddenAnnotatedMethods({ at: bean.at, bean: bean.name, from: use.at, ...names });
      }
    }
    return [];
  });
});
