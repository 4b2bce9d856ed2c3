import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/beans.js";
import { absentBean } from "../../extensions/xml/messages.js";
import { injectionsOf, type Bean, type Injection } from "../../graph/graph.js";
import { mayBeGiven } from "./given-arguments.js";
import { nearMisses } from "./near-misses.js";
import { beansNamed, chainTo, resolve } from "./resolution.js";
import type { Subject } from "./subject.js";
import { prove, type Outcome, type Proof } from "../../graph/scenarios.js";

function pointOf(bean: Bean, injection: Injection): string {
  const { name } = injection;
  if (bean.lookups.includes(injection)) return `method '${name}'`;
  return bean.properties.some(({ method, values }) => !method && values.includes(injection))
    ? `field '${name}'`
    : `parameter '${name}'`;
}

function describe(
  subject: Subject,
  bean: Bean,
  injection: Injection,
  { fault: tied, when }: Proof<readonly Bean[]>,
): Finding {
  const { types, lineage } = subject;
  const { at, name, wanted, qualifier, byName, candidates } = injection;
  const need = {
    at,
    when,
    type: types.text(wanted),
    slot: pointOf(bean, injection),
    chain: [...chainTo(subject, bean), name],
  };
  if (tied.length > 0) return messages.ambiguousBean({ ...need, candidates: tied });
  // A reference in a bean file asks for a name and no type.
  if (qualifier !== undefined && wanted.kind === "primitive" && wanted.name === "any" && !byName) {
    return absentBean({ at, name: qualifier, when, others: candidates });
  }
  const ofType = lineage
    .flatMap(({ beansOfType }) => beansOfType(wanted))
    .filter((each) => each !== bean && !each.template);
  const names = ofType.flatMap((each) => [each.name, ...each.aliases, ...each.qualifiers]);
  if (qualifier !== undefined && candidates.length === 0) {
    if (byName) return messages.needsName({ ...need, name, names });
    if (names.length > 0 && !names.includes(qualifier)) return messages.unknownQualifier({ ...need, qualifier, names });
  }
  const misses = nearMisses(subject, wanted, bean);
  if (qualifier === undefined) return messages.missingBean({ ...need, nearMisses: misses });
  const namesakes = beansNamed(subject, qualifier)
    .filter((each) => !candidates.includes(each) && !ofType.includes(each))
    .map((each) => ({
      at: each.at,
      why: `'${qualifier}' is a ${types.text(each.product ?? each.type)}.`,
      fix: "Correct the name or the type.",
    }));
  return messages.missingBean({
    ...need,
    type: `${need.type} named '${qualifier}'`,
    nearMisses: [...namesakes, ...misses],
  });
}

/** Each injection point must come to exactly one bean, or be able to do without. */
export function unmetInjections(subject: Subject): Finding[] {
  return subject.beans.flatMap((bean) =>
    injectionsOf(bean).flatMap((injection) => {
      const { kind, optional, candidates, qualifier } = injection;
      // A collection may be empty, but not for a qualifier that nothing has.
      if (kind === "other" || (kind === "deferred" && optional)) return [];
      if (kind === "many" && (optional || qualifier === undefined || candidates.length > 0)) return [];
      if (candidates.length === 1 && candidates[0]!.conditions.length === 0 && !subject.overriding) return [];
      const proof = prove(subject, (world): Outcome<readonly Bean[]> => {
        if (!world.has(bean)) return "absent";
        const { chosen, tied } = resolve(subject, world, candidates, injection.name);
        return chosen || (optional && tied.length === 0) ? "fine" : tied;
      });
      return proof && !mayBeGiven(subject, bean, injection) ? describe(subject, bean, injection, proof) : [];
    }),
  );
}
