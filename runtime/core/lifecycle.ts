// Starts and closes a container.
import type { Container, Phase } from "./container.js";
import { destroySingletons, removeSingleton, reportFailures } from "./destroy.js";
import { isSingleton } from "./entry.js";
import { ContextStateError } from "./errors.js";
import { doGetBean } from "./get-bean.js";
import { awaited, runAsync, runningStack, Step, type Work } from "./step.js";
import { isInCallbackOf } from "./user-code.js";

/** Starts a container. If that fails, what was built is destroyed, and failures in that are put in `suppressed`. */
export async function refresh(container: Container): Promise<void> {
  if (container.state === "new") {
    container.state = "starting";
    container.isInTransition = true;
    // The promise must be there before any bean runs, as one may call close(), which waits for it.
    let begin!: (started: Promise<void>) => void;
    container.refreshing = new Promise((resolve) => (begin = resolve));
    begin(runAsync(() => new Step(doRefresh(container))));
  }
  try {
    await container.refreshing;
  } catch (error) {
    await close(container, true).catch(({ errors }) => Reflect.set(Object(error), "suppressed", errors));
    throw error;
  }
}

function* doRefresh(container: Container): Work {
  container.parent?.assertActive();
  container.refreshStack = runningStack();
  yield* runPhases(container, "configure", "register", "registered", "postProcess", "prepare");
  yield* preInstantiateSingletons(container);
  yield* runPhases(container, "created", "initialized", "start");
  container.state = "running";
  for (const hook of hooksOf(container, "refreshed")) yield awaited(hook());
  container.isInTransition = !!container.closing;
}

/** A hook may add more hooks to the phase that is running. */
function* hooksOf(container: Container, phase: Phase): Generator<() => unknown> {
  for (const [when, hook] of container.phaseHooks) if (when === phase) yield hook;
}

function* runPhases(container: Container, ...phases: Phase[]): Work {
  assertStarting(container);
  for (const phase of phases) {
    for (const hook of hooksOf(container, phase)) {
      yield awaited(hook());
      assertStarting(container);
    }
  }
}

function assertStarting({ state }: Container): void {
  if (state !== "starting") throw new ContextStateError("The context was closed while it was starting.");
}

export function* preInstantiateSingletons(container: Container, isEager = container.eager): Work {
  for (const entry of container.entries.values()) {
    const { definition } = entry;
    if (entry.ready || definition.lazy || definition.abstract || definition.inner) continue;
    if (!isSingleton(definition) || !isEager(entry)) continue;
    const step = doGetBean(entry);
    // Yielding a finished bean would have it tested for being a step, which is slow for each new class.
    if (!entry.ready) yield step;
  }
}

/** Closes a container, once. Only the first caller is told of failures. */
export async function close(container: Container, refreshFailed = false): Promise<void> {
  const isFirst = !container.closing;
  if (isFirst) {
    const wasRunning = container.state === "running";
    // Listeners and `Lifecycle` beans may still use lazy beans, but a start that is under way must stop.
    container.singletonCreationAllowed = wasRunning;
    container.isInTransition = true;
    container.state = "closing";
    container.closing = Promise.allSettled([container.refreshing]).then(() =>
      runAsync(() => new Step(doClose(container, wasRunning && !refreshFailed))),
    );
  }
  const closed = container.closing!.then(() => (isFirst ? reportFailures(container.failures) : undefined));
  if (refreshFailed || !isInCallbackOf(container)) return closed;
  // Closing waits for the callback that is calling, so the callback cannot wait for closing in turn.
  closed.catch(console.error);
}

function* doClose(container: Container, hadStarted: boolean): Work {
  if (hadStarted) yield* runDespiteFailures(container, "closing", "a listener");
  yield* runDespiteFailures(container, "stop", "closing");
  container.singletonCreationAllowed = false;
  yield* destroySingletons(container);
  container.state = "closed";
  yield* runDespiteFailures(container, "closed", "closing");
  // Whoever still holds the context must hold no beans through it.
  container.entries.forEach(removeSingleton);
  container.entries.clear();
  container.changed();
  container.hooks.length = container.phaseHooks.length = 0;
}

function* runDespiteFailures(container: Container, phase: Phase, where: string): Work {
  for (const hook of hooksOf(container, phase)) {
    try {
      yield awaited(hook());
    } catch (error) {
      container.failures.push([where, error]);
    }
  }
}
