import { definedBeans, ownBeansNamed } from "../../graph/applications.js";
import { namesOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { prove, type Proof } from "../../graph/scenarios.js";
import * as messages from "../../messages/beans.js";
import { forEachApplication } from "../rule.js";

/** Two beans may share a name only if each can be there without the other. */
export const duplicateNames = forEachApplication((_, application) => {
  if (application.allowsOverriding) return [];
  const clash = (a: Bean, b: Bean): Proof<true> | undefined => prove(application, [a], ({ has }) => has(b));
  return definedBeans(application).flatMap((bean) => {
    for (const name of namesOf(bean)) {
      for (const first of ownBeansNamed(application, name)) {
        if (first === bean) break;
        if (first.template || first.origin.kind === "provided") continue;
        const proof = clash(bean, first) ?? clash(first, bean);
        if (proof) return messages.duplicateName({ at: bean.at, name, other: first.at, when: proof.when });
      }
    }
    return [];
  });
});
