import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/wiring.js";
import { stringsOf, usesOf } from "../../model/values.js";
import { beansNamed } from "./resolution.js";
import type { Subject } from "./subject.js";
import { prove } from "../../graph/scenarios.js";

/** `@DependsOn` must name a bean that is there whenever its own is. */
export function unknownDependsOn(subject: Subject): Finding[] {
  return subject.beans.flatMap((bean) =>
    bean.dependsOn.flatMap((name) => {
      const named = beansNamed(subject, name);
      const proof = prove(subject, (world) => (!world.has(bean) ? "absent" : named.some(world.has) ? "fine" : {}));
      if (!proof) return [];
      const at = usesOf(bean, "DependsOn").find(({ args }) => stringsOf(...args).includes(name))?.at ?? bean.at;
      const known = subject.lineage.flatMap(({ beans }) => beans.flatMap((each) => [each.name, ...each.aliases]));
      return messages.unknownDependsOn({ at, bean: bean.name, name, known, inactive: named[0]?.at, when: proof.when });
    }),
  );
}
