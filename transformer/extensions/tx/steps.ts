import { enablersOf } from "../../graph/applications.js";
import type { Step, StepWords } from "../../graph/graph.js";
import type { StepSource } from "../../link/weaving/site.js";
import type { AnnotationUse, Value } from "../../model/declarations.js";
import { isInUse } from "../../model/decorators.js";
import type { TypeIndex } from "../../model/type-index.js";
import { optionsText, valueText } from "../../model/value-text.js";
import { numberOf, option, stringOf } from "../../model/values.js";
import { STEP_ORDER } from "../step-order.js";
import { wrapperStep } from "../wrappers/wrapper.js";
import { annotationFor, WRAPPERS } from "./attributes.js";
import { linkTransaction } from "./managers.js";

export const orderGivenBy = ({ args }: AnnotationUse): number | undefined => numberOf(option(args[0], "order"));

/** The propagation, then the other options. */
export function transactionWords(types: TypeIndex, { args: [options] }: AnnotationUse): StepWords {
  const words = { kind: "transaction", afterwards: "ends, if this call began it" };
  if (options?.kind === "dynamic") return { ...words, what: optionsText(types, options) };
  const named: [string, Value][] = stringOf(options) === undefined ? [] : [["transactionManager", options!]];
  const entries = options?.kind === "object" ? options.entries.filter(([name]) => name !== "propagation") : named;
  const propagation = option(options, "propagation");
  const first = propagation ? (stringOf(propagation) ?? valueText(types, propagation)) : "REQUIRED";
  return { ...words, what: [first, optionsText(types, { kind: "object", entries })].filter(Boolean).join(", ") };
}

/** The retries of a method, then its transaction. Wherever the transaction is ranked, the retries stay outside it. */
export const transactionSteps: StepSource = (linker) => {
  const { types, application } = linker;
  if (!isInUse(types, ...WRAPPERS)) return () => [];
  const defaults = application.facts.transactionDefaults ?? {};
  const enablers = enablersOf(application, "EnableTransactionManagement");
  const given = [...enablers.map(orderGivenBy), defaults.order].find((order) => order !== undefined);
  return (site) => {
    const { bean, method, declaring } = site;
    const retry = annotationFor(types, declaring, method, "Retryable");
    const use = annotationFor(types, declaring, method, "Transactional");
    const steps: Step[] = [];
    if (retry) {
      const what = optionsText(types, retry.args[0]) || "default settings";
      steps.push({
        ...wrapperStep(types, site, retry, "retry", (use && given) ?? STEP_ORDER.retry),
        kind: "retry",
        words: { kind: "retry", what, afterwards: "tries again, if need be" },
      });
    }
    if (use) {
      steps.push({
        ...wrapperStep(types, site, use, "transaction", given ?? STEP_ORDER.transaction),
        kind: "transaction",
        label: `@Transactional(${stringOf(option(use.args[0], "propagation")) ?? ""})`.replace("()", ""),
        words: transactionWords(types, use),
        transaction: linkTransaction(linker, bean, use, defaults.manager),
      });
    }
    return steps;
  };
};
