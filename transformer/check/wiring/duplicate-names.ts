import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/beans.js";
import { placeText } from "../../model/place.js";
import type { Bean } from "../../graph/graph.js";
import type { Subject } from "./subject.js";
import { prove, type Proof } from "../../graph/scenarios.js";

/** Two beans may share a name only if each can be there without the other. */
export function duplicateNames(subject: Subject): Finding[] {
  if (subject.overriding) return [];
  const clash = (a: Bean, b: Bean): Proof<object> | undefined =>
    prove(subject, (world) => (!world.has(a) ? "absent" : world.has(b) ? {} : "fine"));
  return subject.beans.flatMap((bean) => {
    for (const name of [bean.name, ...bean.aliases]) {
      for (const first of subject.application.beansNamed(name)) {
        if (first === bean) break;
        if (first.template || first.origin.kind === "provided") continue;
        const proof = clash(bean, first) ?? clash(first, bean);
        if (proof)
          return messages.duplicateName({
            at: bean.at,
            name,
            other: first.at,
            otherText: placeText(first.at),
            when: proof.when,
          });
      }
    }
    return [];
  });
}
