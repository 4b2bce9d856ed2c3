import { weavesOf } from "../../graph/beans.js";
import { unreachableClass } from "../../messages/beans.js";
import type { Rule } from "../rule.js";

/** Arguments that only the running program knows are read through a class, which the table must be able to import. */
export const evaluatedArguments: Rule = ({ types }, { beans }) =>
  beans
    .flatMap(weavesOf)
    // A class that a factory only may return does no harm until it does.
    .flatMap(({ when, chains }) => (when ? [] : chains.flatMap(({ steps }) => steps)))
    .flatMap((step) => {
      const holder = step.kind !== "advice" && step.holder && types.get(step.holder);
      return holder && !holder.source
        ? unreachableClass({ at: step.at, name: holder.name, inLibrary: holder.module })
        : [];
    });
