// What emitted code imports for @Async, @Scheduled and @DurableEventListener. It is not for users.
import type { Container } from "../core/container.js";
import { ContextStartedEvent, ContextStoppedEvent } from "../context/context-events.js";
import type { Signature } from "../weaving/join-point.js";
import { reportFailures } from "../core/destroy.js";
import { Step } from "../core/step.js";
import type { Link } from "../core/table.js";
import { flagOption, readOptions } from "../environment/annotation-options.js";
import { isSwitchedOff } from "../features/switches.js";
import { callApart } from "./async-call.js";
import { BackgroundWork } from "./background.js";
import { drivenByHand, jobControls } from "./controls.js";
import { reportFailure } from "./error-handler.js";

const ENABLED = "weftly.jobs.enabled";

/** Whether this process runs schedules and deliveries. One that does not still stores events for the others. */
function isEnabled(container: Container): boolean {
  const settings = { [ENABLED]: container.environment.getProperty(ENABLED, "true") };
  return readOptions(settings, { [ENABLED]: flagOption }, "weftly/jobs")[ENABLED]! && !drivenByHand.has(container);
}

/** The feature that ties background work to a context's life. */
export function jobs(container: Container): void {
  const work = new BackgroundWork(container);
  jobControls.set(container, work);
  const start = async (): Promise<void> => (isEnabled(container) ? work.start() : undefined);
  const stop = (failures: Container["failures"]): Promise<void> => (work.halt(), work.finish("jobs", failures));

  function follow(event: unknown): Promise<void> | void {
    if (event instanceof ContextStartedEvent && event.applicationContext === container.context) return start();
    if (!(event instanceof ContextStoppedEvent && event.applicationContext === container.context)) return;
    const failures: Container["failures"] = [];
    return stop(failures).then(() => reportFailures(failures));
  }

  // An event is stored before any other listener can change it.
  container.listeners.unshift((event, types) => {
    const done = follow(event) ?? work.store(event, types);
    return done && new Step(done);
  });
  container.on("created", () => work.prepare());
  // Jobs use Lifecycle beans, so they start after those and stop before them. Requests that a stopping server
  // finishes can still make @Async calls, so those are awaited last.
  container.phaseHooks.unshift(["closing", () => work.halt()], ["stop", () => stop(container.failures)]);
  container.on("configure", () => {
    container.on("start", start);
    container.on("stop", () => work.finish("asyncCalls", container.failures).then(() => work.closeQueue()));
  });
  container.on("closed", () => work.finish("asyncCalls", container.failures));
}

/** The chain step of an `@Async` method. */
export function asynchronous(container: Container, { declaringType, name }: Signature, next: Link): Link {
  if (isSwitchedOff(container, "Async")) return next;
  container.use(jobs);
  const { asyncCalls } = jobControls.get(container)!;
  const method = `${declaringType}.${name}`;
  return (target, ...args) =>
    callApart(
      asyncCalls,
      method,
      () => next(target, ...args),
      (error) => reportFailure(container, error, { kind: "async", method, args }),
    );
}
