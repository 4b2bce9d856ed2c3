import { definedBeans, visibleBeans } from "../../graph/applications.js";
import { namesOf } from "../../graph/beans.js";
import { prove } from "../../graph/scenarios.js";
import * as messages from "../../messages/wiring.js";
import { stringsOf, usesOf } from "../../model/values.js";
import { forEachApplication } from "../rule.js";

/** `@DependsOn` must name a bean that is there whenever its own is. */
export const unknownDependsOn = forEachApplication((_, application) =>
  definedBeans(application).flatMap((bean) =>
    bean.needs.flatMap(({ by, name, candidates }) => {
      if (by !== "dependsOn") return [];
      const proof = prove(application, [bean], ({ has }) => !candidates.some(has));
      if (!proof) return [];
      const at = usesOf(bean, "DependsOn").find(({ args }) => stringsOf(...args).includes(name))?.at ?? bean.at;
      const known = visibleBeans(application).flatMap(namesOf);
      const inactive = candidates[0]?.at;
      return messages.unknownDependsOn({ at, bean: bean.name, name, known, inactive, when: proof.when });
    }),
  ),
);
