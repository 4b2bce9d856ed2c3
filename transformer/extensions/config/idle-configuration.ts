import type { Rule } from "../../check/rule.js";
import { isConstructed } from "../../graph/beans.js";
import { useOf } from "../../model/values.js";
import * as messages from "./messages.js";

/** A decorator for settings must stand where something reads it. */
export const idleConfiguration: Rule = ({ decorations, types, decorators }, { applications, beans }) => {
  // A library's class may be imported, or extended, by an application that this build does not see.
  const mayBeBean = (key: string): boolean =>
    applications.length === 0 ||
    [...types.all()].some(
      (type) => useOf(type, "Application", ...decorators.stereotypes) && types.isSubtype(type.key, key),
    ) ||
    beans.some((bean) => isConstructed(bean) && bean.exact && types.isSubtype(bean.exact.key, key));

  return decorations.flatMap(({ use: { key, name, at }, target, owner, member }) => {
    const idle = (problem: string): ReturnType<Rule> => [messages.nothingToBind({ at, name, problem })];
    if (key === "weftly#PropertySource" || key === "weftly#RequiredProperties") {
      return target === "class" && !mayBeBean(owner) ? idle("The class is not a bean. Add @Configuration().") : [];
    }
    if (!target.endsWith("method") || (key !== "weftly#Value" && key !== "weftly#ConfigurationProperties")) return [];
    const method = types.get(owner)?.members?.methods.find((each) => each.name === member);
    if (!method) return [];
    if (name === "Value")
      return method.parameters.length === 1 ? [] : idle("On a method, it needs exactly one parameter.");
    return useOf(method, "Bean") ? [] : idle("On a method, it needs @Bean() too.");
  });
};
