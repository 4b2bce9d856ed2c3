import type { Rule } from "../../check/rule.js";
import { describeUnmet, unmetIn } from "../../check/wiring/unmet-injections.js";
import { absentBean, idleTransactionAdvisor } from "./messages.js";

/** A reference in a bean file asks for a name, which some bean must have wherever the referring one exists. */
export const absentBeans: Rule = (model, { applications }) =>
  applications.flatMap((application) =>
    unmetIn(model, application, "xml").map((unmet) => {
      const { at, qualifier, candidates } = unmet.injection;
      if (unmet.tied.length > 0) return describeUnmet(model, application, unmet);
      return absentBean({ at, name: qualifier!, when: unmet.when, others: candidates });
    }),
  );

export const idleAdvisors: Rule = (_, { applications }) =>
  applications
    .flatMap(({ facts }) => facts.transactionAdvisors ?? [])
    .flatMap(({ at, used }) => (used ? [] : idleTransactionAdvisor({ at })));
