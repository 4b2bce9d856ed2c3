import { context, trace, type Span } from "@opentelemetry/api";
import { merged } from "../core/merged.js";
import type { TransactionOutcome } from "../tx/errors.js";
import { transactions, type TransactionWatcher } from "../tx/watchers.js";
import { durations, recordFailure, tracer } from "./telemetry.js";

const record = durations(
  "weftly.transaction.duration",
  "The duration of transactions, with the wait for a connection.",
);

const watcher: TransactionWatcher = {
  watch(method) {
    const startTime = performance.now();
    const named = { "weftly.transaction.name": method };
    let span: Span | undefined;
    let outcome: TransactionOutcome = "rolled-back";
    return {
      around(status, run) {
        // A call that joins a transaction, or runs without one, is not a transaction.
        if (!status.isNewTransaction) return run();
        const attributes = merged(named, {
          "weftly.transaction.isolation": status.isolation,
          "weftly.transaction.read_only": status.readOnly,
        });
        span = tracer().startSpan(`transaction ${method}`, { startTime, attributes });
        status.afterCompletion((how) => (outcome = how));
        return context.with(trace.setSpan(context.active(), span), run);
      },
      ended(failure) {
        if (!span) return;
        const ending = { "weftly.transaction.outcome": outcome };
        record(startTime, merged(named, failure ? merged(ending, recordFailure(span, failure.error)) : ending));
        span.setAttributes(ending).end();
      },
    };
  },
};

let users = 0;

/** Traces every transaction of the process, until each caller has called the result. */
export function traceTransactions(): () => void {
  users++;
  transactions.watchers.add(watcher);
  return () => void (--users === 0 && transactions.watchers.delete(watcher));
}
