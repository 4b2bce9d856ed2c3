import { forEachApplication } from "../../../check/rule.js";
import { visibleBeans } from "../../../graph/applications.js";
import { constantOf, option } from "../../../model/values.js";
import { isManager } from "../managers.js";
import * as messages from "../messages.js";

/** A listener that waits for a transaction's end never runs in an application that has no transactions. */
export const transactionListeners = forEachApplication((_, application) => {
  const waiting = application.beans
    .flatMap(({ listeners }) => listeners.flatMap(({ use }) => (use?.name === "TransactionalEventListener" ? use : [])))
    .filter(({ args }) => constantOf(option(args[0], "fallbackExecution")) !== true);
  if (waiting.length === 0 || visibleBeans(application).some(isManager)) return [];
  const why = `would never run: ${application.root.name} has no transaction manager`;
  const fix = "Add one, set fallbackExecution, or use @EventListener.";
  return waiting.map(({ at, name }) => messages.idleTransactionAnnotation({ at, decorator: name, why, fix }));
});
