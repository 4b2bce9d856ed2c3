import { beansNamed, definedBeans } from "../../graph/applications.js";
import { injectionsOf } from "../../graph/beans.js";
import type { Application, Bean, Injection } from "../../graph/graph.js";
import { prove } from "../../graph/scenarios.js";
import { chainTo } from "../../graph/targets.js";
import * as messages from "../../messages/beans.js";
import type { Finding } from "../../messages/finding.js";
import type { Model } from "../../model/model.js";
import { forEachApplication } from "../rule.js";
import { mayBeGiven } from "./given-arguments.js";
import { nearMisses } from "./near-misses.js";

function pointOf(bean: Bean, injection: Injection): string {
  const { name } = injection;
  if (bean.lookups.includes(injection)) return `method '${name}'`;
  return bean.properties.some(({ method, values }) => !method && values.includes(injection))
    ? `field '${name}'`
    : `parameter '${name}'`;
}

declare module "../../graph/graph.js" {
  interface ApplicationFacts {
    /** A source of its beans could not be read. That has been reported, and any bean that is missing may be there. */
    lacksUnreadBeans: true;
  }
}

/** An injection that comes to no bean or, with `tied`, to several. */
export interface Unmet {
  readonly bean: Bean;
  readonly injection: Injection;
  readonly tied: readonly Bean[];
  readonly when?: string;
}

export function describeUnmet(model: Model, application: Application, { bean, injection, tied, when }: Unmet): Finding {
  const { types } = model;
  const { at, name, wanted, qualifier, byName, candidates } = injection;
  const chain = [...chainTo(application, bean), name];
  const need = { at, when, type: types.text(wanted), slot: pointOf(bean, injection), chain };
  if (tied.length > 0) return messages.ambiguousBean({ ...need, candidates: tied });
  const ofType = injection.fitting.filter((each) => each !== bean && !each.template);
  const names = ofType.flatMap((each) => [each.name, ...each.aliases, ...each.qualifiers]);
  if (qualifier !== undefined && candidates.length === 0) {
    if (byName) return messages.needsName({ ...need, name, names });
    if (names.length > 0 && !names.includes(qualifier)) return messages.unknownQualifier({ ...need, qualifier, names });
  }
  const misses = nearMisses(model, application, wanted, bean);
  if (qualifier === undefined) return messages.missingBean({ ...need, nearMisses: misses });
  const namesakes = beansNamed(application, qualifier)
    .filter((each) => !candidates.includes(each) && !ofType.includes(each))
    .map((each) => ({
      at: each.at,
      why: `'${qualifier}' is a ${types.text(each.product ?? each.type)}.`,
      fix: "Correct the name or the type.",
    }));
  const type = `${need.type} named '${qualifier}'`;
  return messages.missingBean({ ...need, type, nearMisses: [...namesakes, ...misses] });
}

/** The unmet injections that an extension checks or, without `checkedBy`, those that none does. */
export function unmetIn({ types }: Model, application: Application, checkedBy?: string): Unmet[] {
  return definedBeans(application).flatMap((bean) =>
    injectionsOf(bean).flatMap((injection) => {
      const { kind, deferred, optional, candidates, choice, qualifier } = injection;
      if (injection.checkedBy !== checkedBy || kind === "value" || (deferred && optional)) return [];
      if (application.facts.lacksUnreadBeans && candidates.length === 0) return [];
      // A collection may be empty, but not for a qualifier that nothing has.
      if (kind === "many" && (optional || qualifier === undefined || candidates.length > 0)) return [];
      if (choice.kind === "value" && choice.value.chosen) return [];
      const proof = prove(application, [bean], ({ read }) => {
        const { chosen, tied } = read(choice);
        return !chosen && (!optional || tied.length > 0) && tied;
      });
      if (!proof || mayBeGiven(types, application, bean, injection)) return [];
      return { bean, injection, tied: proof.fault, when: proof.when };
    }),
  );
}

/** Each injection point must come to exactly one bean, or be able to do without. */
export const unmetInjections = forEachApplication((model, application) =>
  unmetIn(model, application).map((unmet) => describeUnmet(model, application, unmet)),
);
