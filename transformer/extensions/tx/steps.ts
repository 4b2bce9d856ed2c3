import { argumentCode, call, CONTAINER, NEXT, runtime, SIGNATURE, type Code } from "../../lower/code.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { Application, Step } from "../../graph/graph.js";
import { constantOf, option, stringOf, usesOf } from "../../model/values.js";
import { transactionSettingsOf } from "../xml/link/tx.js";
import { ORDER, type StepSource } from "../../link/weaving/site.js";
import { annotationFor } from "./attributes.js";
import { linkManager } from "./managers.js";

const internal = (name: string): Code => runtime(name, "weftly/tx/internal");

const enablers = new WeakMap<Application, AnnotationUse[]>();

/** An application's uses of `@EnableTransactionManagement`, the root's first. */
export function enablersOf(application: Application): AnnotationUse[] {
  if (!enablers.has(application)) {
    const holders = [application.root, ...application.beans];
    enablers.set(application, [...new Set(holders.flatMap((holder) => usesOf(holder, "EnableTransactionManagement")))]);
  }
  return enablers.get(application)!;
}

export function orderGivenBy(use: AnnotationUse): number | undefined {
  const order = constantOf(option(use.args[0], "order"));
  return typeof order === "number" ? order : undefined;
}

/** The retries of a method, then its transaction. Wherever the transaction is ranked, the retries stay outside it. */
export const transactionSteps: StepSource = (linker, { bean, method, declaring, declaration }) => {
  const retry = annotationFor(linker.types, declaring, method, "Retryable");
  const use = annotationFor(linker.types, declaring, method, "Transactional");
  const steps: Step[] = [];
  const fromFile = transactionSettingsOf(linker.application.beans);
  const ranked =
    use && [...enablersOf(linker.application).map(orderGivenBy), fromFile.order].find((order) => order !== undefined);
  if (retry) {
    const link = call(internal("retryable"), argumentCode(retry), SIGNATURE, NEXT);
    steps.push({
      kind: "runtime",
      id: "retry",
      label: "@Retryable",
      order: ranked ?? ORDER.retry,
      at: retry.at,
      link,
      use: retry,
    });
  }
  if (use) {
    const manager = linkManager(linker, bean, use, `${declaration.name}.${method.name}`, fromFile.manager);
    const link = call(internal("transactional"), CONTAINER, manager, argumentCode(use), SIGNATURE, NEXT);
    const label = `@Transactional(${stringOf(option(use.args[0], "propagation")) ?? ""})`.replace("()", "");
    steps.push({
      kind: "runtime",
      id: "transaction",
      label,
      order: ranked ?? ORDER.transaction,
      at: use.at,
      link,
      use,
    });
  }
  return steps;
};

/** How a listener waits for its phase, if it is a `@TransactionalEventListener`. */
export function deliveryOf({ name, args: [options] }: AnnotationUse): Code {
  if (name !== "TransactionalEventListener") return undefined;
  const phase = stringOf(options) ?? stringOf(option(options, "phase")) ?? "AFTER_COMMIT";
  return call(internal("atPhase"), phase, constantOf(option(options, "fallbackExecution")) === true);
}
