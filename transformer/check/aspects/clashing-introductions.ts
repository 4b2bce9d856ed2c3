import { receiverOf } from "../../link/weaving/read-aspects.js";
import { clashingIntroduction } from "../../messages/advice.js";
import type { Finding } from "../../messages/finding.js";
import { fieldsOf } from "../../model/inherited.js";
import type { Bean } from "../../graph/graph.js";
import type { Subject } from "../wiring/subject.js";
import { prove } from "../../graph/scenarios.js";

/** A member can have only one implementation. Aspects that may each be there without the other are left to start-up. */
export function clashingIntroductions(subject: Subject): Finding[] {
  const reported = new Set<unknown>();
  return subject.beans.flatMap((bean) => {
    if (bean.introductions.length < 2) return [];
    const fields = fieldsOf(subject.types, receiverOf(subject.types, bean)!).map(({ member }) => member.name);
    const bringsAlong = (a: Bean, b: Bean): boolean =>
      !!prove(subject, ({ has }) => (!has(bean) || !has(a) ? "absent" : has(b) ? {} : "fine"));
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
}
