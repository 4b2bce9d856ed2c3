import * as messages from "../../messages/beans.js";
import { injectionsOf } from "../../model/plan.js";
import { chainTo, choiceFor, isCertain, slotText } from "../graph.js";
import type { Rule } from "../rule.js";

/** Several beans that always exist fit one injection, and no bean that might exist would settle it. */
export const ambiguousBeans: Rule = ({ types }, { applications }) =>
  applications.flatMap((application) =>
    application.beans.flatMap((bean) =>
      injectionsOf(bean).flatMap((injection) => {
        const { kind, optional, candidates, at, name, wanted } = injection;
        if (candidates.length < 2 || kind === "many" || (kind === "deferred" && optional)) return [];
        const choice = choiceFor(application, injection, isCertain);
        if (choice.chosen || choice.tied.length < 2) return [];
        const settles = (extra: unknown): unknown =>
          choiceFor(application, injection, (b) => isCertain(b) || b === extra).chosen;
        if (candidates.some((candidate) => !isCertain(candidate) && settles(candidate))) return [];
        const chain = [...chainTo(application, bean), name];
        return messages.ambiguousBean({
          at,
          type: types.text(wanted),
          slot: slotText(bean, injection),
          chain,
          candidates: choice.tied,
        });
      }),
    ),
  );
