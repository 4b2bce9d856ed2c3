import { definedBeans } from "../../graph/applications.js";
import { receiverOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { prove } from "../../graph/scenarios.js";
import { clashingIntroduction } from "../../messages/advice.js";
import { fieldsOf } from "../../model/inherited.js";
import { forEachApplication } from "../rule.js";

/** A member can have only one implementation. Aspects that may each be there without the other are left to start-up. */
export const clashingIntroductions = forEachApplication(({ types }, application) => {
  const reported = new Set<unknown>();
  return definedBeans(application).flatMap((bean) => {
    if (bean.introductions.length < 2) return [];
    const fields = fieldsOf(types, receiverOf(types, bean)!).map(({ member }) => member.name);
    const bringsAlong = (a: Bean, b: Bean): boolean => !!prove(application, [bean, a], ({ has }) => has(b));
    return bean.introductions.flatMap(({ aspect, declaration, members }, index) => {
      for (const first of reported.has(declaration) ? [] : bean.introductions.slice(0, index)) {
        const member = members.find((name) => first.members.includes(name) && !fields.includes(name));
        if (member === undefined || first.declaration.implementation === declaration.implementation) continue;
        if (!bringsAlong(aspect, first.aspect) && !bringsAlong(first.aspect, aspect)) continue;
        reported.add(declaration);
        return clashingIntroduction({
          at: declaration.at,
          bean: bean.name,
          member,
          implementations: [first.declaration.implementation.name, declaration.implementation.name],
          other: first.declaration.at,
        });
      }
      return [];
    });
  });
});
