import { missingBean } from "../../messages/beans.js";
import type { Finding } from "../../messages/finding.js";
import { nearMisses } from "./near-misses.js";
import { chainTo, needsOf } from "./resolution.js";
import type { Subject } from "./subject.js";
import { prove } from "../../graph/scenarios.js";

/** A `@Bean` method that always calls another needs that one's bean, whose condition may not hold. */
export function absentSiblings(subject: Subject): Finding[] {
  return subject.beans.flatMap((bean) =>
    (bean.calls ? needsOf(subject, bean) : []).flatMap(({ by, name, at, candidates }) => {
      const [callee] = candidates;
      if (by !== "call" || !callee) return [];
      const proof = prove(subject, (world) => (!world.has(bean) ? "absent" : candidates.some(world.has) ? "fine" : {}));
      if (!proof) return [];
      return missingBean({
        at,
        when: proof.when,
        type: `${subject.types.text(callee.type)} named '${name}'`,
        slot: `the call in '${bean.name}'`,
        chain: [...chainTo(subject, bean), name],
        nearMisses: nearMisses(subject, callee.type, bean),
      });
    }),
  );
}
