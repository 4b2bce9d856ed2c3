import * as messages from "../../messages/beans.js";
import type { Place } from "../../model/place.js";
import { partsOf, referencesOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

const NAMES_CLASSES = ["Import", "Conditional", "DeclareParents"];

/** A table must be able to import and construct the classes that it names. */
export const beanClasses: Rule = ({ decorations, types, decorators }) => {
  const reach = (key: string, at: Place): ReturnType<Rule> => {
    const type = types.get(key);
    return !type || type.source ? [] : [messages.unreachableClass({ at, name: type.name, inLibrary: type.module })];
  };
  return decorations.flatMap(({ use, target, owner }) => {
    if (use.origin !== "weftly") return [];
    if (NAMES_CLASSES.includes(use.name))
      return referencesOf(...use.args.flatMap(partsOf)).flatMap((key) => reach(key, use.at));
    if (target !== "class" || ![...decorators.stereotypes, "Application"].includes(use.name)) return [];
    const type = types.get(owner)!;
    if (!type.abstract) return reach(owner, use.at);
    return use.name === "Aspect" ? [] : [messages.abstractBean({ at: use.at, name: type.name })];
  });
};
