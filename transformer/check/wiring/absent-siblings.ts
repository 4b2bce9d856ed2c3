import { definedBeans } from "../../graph/applications.js";
import { prove } from "../../graph/scenarios.js";
import { chainTo } from "../../graph/targets.js";
import { missingBean } from "../../messages/beans.js";
import { forEachApplication } from "../rule.js";
import { nearMisses } from "./near-misses.js";

/** A `@Bean` method that always calls another needs that one's bean, whose condition may not hold. */
export const absentSiblings = forEachApplication((model, application) =>
  definedBeans(application).flatMap((bean) =>
    bean.needs.flatMap(({ by, name, at, candidates }) => {
      const [callee] = candidates;
      if (by !== "call" || !callee) return [];
      const proof = prove(application, [bean], ({ has }) => !candidates.some(has));
      if (!proof) return [];
      return missingBean({
        at,
        when: proof.when,
        type: `${model.types.text(callee.type)} named '${name}'`,
        slot: `the call in '${bean.name}'`,
        chain: [...chainTo(application, bean), name],
        nearMisses: nearMisses(model, application, callee.type, bean),
      });
    }),
  ),
);
