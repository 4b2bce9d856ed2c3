import { visibleBeans } from "../../graph/applications.js";
import { isAdvisable, namesOf } from "../../graph/beans.js";
import { unknownBase } from "../../messages/annotations.js";
import { methodLabel, type Method, type TypeDeclaration } from "../../model/declarations.js";
import { ANY_TYPE, typeNamed } from "../../model/types.js";
import { matcherOf } from "../../pointcut/advice-matcher.js";
import { forEachApplication } from "../rule.js";

/** Stands for a method of which nothing is known, so only a pointcut that takes every method selects it. */
function anyMethodOf({ at }: TypeDeclaration): Method {
  const modifiers = { visibility: "public", static: false, abstract: false, async: false } as const;
  const returns = ANY_TYPE;
  return { name: " ", form: "method", ...modifiers, parameters: [], returns, result: "maybe", annotations: [], at };
}

/** Advice that is meant for all of a bean's methods misses those of a base class that the build cannot identify. */
export const unknownBases = forEachApplication(({ types }, application) =>
  application.beans.flatMap((bean) => {
    const { exact } = bean;
    const lineage = exact ? types.lineage(exact) : [];
    const holder = lineage.find(({ hasUnknownBase, origin }) => hasUnknownBase && origin === "project");
    if (!exact || !holder || !isAdvisable(types, bean)) return [];
    const shadow = {
      method: anyMethodOf(holder),
      declaring: typeNamed(""),
      bean: { types: [exact], names: namesOf(bean) },
    };
    const advice = visibleBeans(application)
      .flatMap(({ aspect }) => aspect?.advice ?? [])
      .find((each) => matcherOf(types, each).match(shadow));
    return advice ? unknownBase({ at: holder.at, type: holder.name, advice: methodLabel(advice) }) : [];
  }),
);
