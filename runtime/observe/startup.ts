import { context, SpanStatusCode, trace, type Context } from "@opentelemetry/api";
import { INSTALL } from "../context/new-container.js";
import type { Container } from "../core/container.js";
import { BufferingApplicationStartup } from "../features/startup-steps.js";
import { isSwitchedOff } from "../features/switches.js";
import { tracer } from "./telemetry.js";

/** Times the start, and makes the spans when it is over, as a bean may be what registers the SDK. */
export function traceStartup(container: Container): void {
  const startup = new BufferingApplicationStartup();
  startup[INSTALL](container);
  let isDone = false;
  const report = (hasFailed: boolean): void => {
    if (isDone || isSwitchedOff(container, "Observed")) return;
    isDone = true;
    const contexts = new Map<number | undefined, Context>([[undefined, context.active()]]);
    for (const { id, parentId, name, beanName, startTime, duration } of startup.steps) {
      const parent = contexts.get(parentId)!;
      const attributes = beanName === undefined ? {} : { "weftly.bean.name": beanName };
      const span = tracer().startSpan(
        beanName === undefined ? name : `${name} ${beanName}`,
        { startTime, attributes },
        parent,
      );
      if (hasFailed && parentId === undefined) span.setStatus({ code: SpanStatusCode.ERROR });
      span.end(startTime + duration);
      contexts.set(id, trace.setSpan(parent, span));
    }
  };
  container.on("refreshed", () => report(false));
  container.on("stop", () => report(true));
}
