import * as messages from "../../messages/beans.js";
import type { Finding } from "../../messages/finding.js";
import { injectionsOf, type Application, type Bean, type Injection } from "../../model/plan.js";
import type { TypeIndex } from "../../model/type-index.js";
import { chainTo, slotText } from "../graph.js";
import { nearMissesFor } from "../near-misses.js";
import type { Rule } from "../rule.js";

function explain(types: TypeIndex, application: Application, bean: Bean, injection: Injection): Finding {
  const { at, name, wanted, qualifier } = injection;
  const need = {
    at,
    type: types.text(wanted),
    slot: slotText(bean, injection),
    chain: [...chainTo(application, bean), name],
  };
  const names = application.beansOfType(wanted).flatMap((other) => [other.name, ...other.qualifiers]);
  if (injection.byName) return messages.needsName({ ...need, name, names });
  if (qualifier !== undefined && names.length > 0) return messages.unknownQualifier({ ...need, qualifier, names });
  return messages.missingBean({ ...need, nearMisses: nearMissesFor(types, application, bean, wanted) });
}

/** A dependency that no bean fits fails under every condition. */
export const missingBeans: Rule = ({ types }, { applications }) =>
  applications.flatMap((application) =>
    application.beans.flatMap((bean) =>
      injectionsOf(bean)
        .filter(
          ({ kind, optional, candidates }) =>
            (kind === "one" || kind === "deferred") && !optional && candidates.length === 0,
        )
        .map((injection) => explain(types, application, bean, injection)),
    ),
  );
