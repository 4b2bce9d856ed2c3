import { visibleBeans } from "../../graph/applications.js";
import { isAdvisable } from "../../graph/beans.js";
import { unknownBase } from "../../messages/annotations.js";
import type { Method, TypeDeclaration } from "../../model/declarations.js";
import { adviceMatcher } from "../../pointcut/advice-matcher.js";
import { forEachApplication } from "../rule.js";

/** Stands for a method of which nothing is known, so only a pointcut that takes every method selects it. */
function anyMethodOf({ at }: TypeDeclaration): Method {
  const modifiers = { visibility: "public", static: false, abstract: false, async: false } as const;
  const returns = { kind: "primitive", name: "any" } as const;
  return { name: " ", form: "method", ...modifiers, parameters: [], returns, result: "maybe", annotations: [], at };
}

/** Advice that is meant for all of a bean's methods misses those of a base class that the build cannot identify. */
export const unknownBases = forEachApplication(({ types }, application) =>
  application.beans.flatMap((bean) => {
    const { exact } = bean;
    const lineage = exact ? types.superclasses(exact).flatMap(({ key }) => types.get(key) ?? []) : [];
    const holder = lineage.find(({ hasUnknownBase, origin }) => hasUnknownBase && origin === "project");
    if (!exact || !holder || !isAdvisable(types, bean)) return [];
    const declaring = { kind: "named", key: "", args: [] } as const;
    const shadow = {
      method: anyMethodOf(holder),
      declaring,
      bean: { types: [exact], names: [bean.name, ...bean.aliases] },
    };
    const advice = visibleBeans(application)
      .flatMap(({ aspect }) => aspect?.advice ?? [])
      .find(({ declaration }) => adviceMatcher(types, declaration, () => {})!.match(shadow));
    return advice
      ? unknownBase({ at: holder.at, type: holder.name, advice: `${advice.declaring.name}.${advice.method.name}` })
      : [];
  }),
);
