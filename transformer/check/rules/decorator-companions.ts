import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/wiring.js";
import type { Field, Method } from "../../model/declarations.js";
import { ADVICE, type Decorators } from "../../model/decorators.js";
import { allMembersOf, constructorParametersOf, methodNamed } from "../../model/inherited.js";
import type { Decoration } from "../../model/model.js";
import { selfType, type TypeIndex } from "../../model/type-index.js";
import { option, referencesOf, useOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

const CONDITIONS = ["Profile", "Conditional", "ConditionalOnProperty", "ConditionalOnBean", "ConditionalOnMissingBean"];

/** The decorators of which a member needs one, for this one to mean anything there. */
function companionsOf(
  { rules, injectors, listeners, scopes }: Decorators,
  { use: { name }, target, member }: Decoration,
): readonly string[] | undefined {
  if (target === "class" || !rules[name]?.on.includes(target)) return undefined;
  if (target === "parameter") return member === "constructor" ? undefined : ["Bean", ...injectors];
  const isField = target === "field" || target === "setter";
  if (name === "Qualifier") return isField ? [...injectors, "Provided"] : ["Bean", ...injectors, "Lookup"];
  if (name === "Lazy") return isField ? injectors : ["Bean", ...injectors];
  if (name === "Order") return ["Bean", ...listeners, ...ADVICE];
  if (name === "Primary" || name === "Fallback") return [isField ? "Provided" : "Bean"];
  return ["DependsOn", ...scopes, ...CONDITIONS].includes(name) ? ["Bean"] : undefined;
}

function membersNamed(types: TypeIndex, { owner, member: name }: Decoration): (Method | Field)[] {
  const type = types.get(owner);
  return allMembersOf(types, type && selfType(type)).filter((member) => member.name === name);
}

const isRootOrItsBase = (types: TypeIndex, key: string): boolean =>
  [...types.all()].some((type) => useOf(type, "Application") && types.isSubtype(type.key, key));

function conditionFaults(types: TypeIndex, { use: { args, at } }: Decoration): Finding[] {
  return referencesOf(...args).flatMap((key) => {
    const type = types.get(key);
    if (!type?.members) return [];
    if (!methodNamed(types, selfType(type), "matches")) {
      return messages.undeclaredInterface({ at, name: type.name, role: "Condition" });
    }
    const needsArguments = constructorParametersOf(types, selfType(type)).some(({ optional }) => !optional);
    return needsArguments ? messages.notInjected({ at, name: type.name }) : [];
  });
}

/** Some decorators stand in the right kind of place, but mean nothing without something else. */
export const decoratorCompanions: Rule = ({ decorations, types, decorators }) =>
  decorations
    .filter(({ use }) => use.origin === "weftly")
    .flatMap((decoration) => {
      const { at, name } = decoration.use;
      const companions = companionsOf(decorators, decoration);
      const members =
        companions || name === "PostConstruct" || name === "PreDestroy" ? membersNamed(types, decoration) : [];
      const [own] = members;
      // An override may add to the decorators of the method that it overrides.
      if (companions && own && !members.some((member) => useOf(member, ...companions))) {
        return messages.lonelyDecorator({ at, name, needs: `@${companions.slice(0, 2).join(" or @")}` });
      }
      const parameters = !companions && own && "parameters" in own ? own.parameters : [];
      if (parameters.some(({ optional, rest }) => !optional && !rest))
        return messages.callbackParameters({ at, name, method: own!.name });
      if (name === "Provided" && decoration.target === "field" && !isRootOrItsBase(types, decoration.owner)) {
        return messages.lonelyDecorator({ at, name, needs: "@Application on its class" });
      }
      const [parentKey] = name === "Application" ? referencesOf(option(decoration.use.args[0], "parent")) : [];
      const parent = parentKey === undefined ? undefined : types.get(parentKey);
      if (parent && !useOf(parent, "Application")) {
        const needs = `@Application on ${parent.name}`;
        return messages.lonelyDecorator({ at, name: "Application({ parent })", needs });
      }
      return name === "Conditional" ? conditionFaults(types, decoration) : [];
    });
