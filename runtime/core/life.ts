// A container's life: starting, publishing, closing.
import type { Container, Published } from "./container.js";
import { destroyAll } from "./destroy.js";
import { isSingleton } from "./entry.js";
import { ContextStateError, messageOf } from "./errors.js";
import { need } from "./need.js";
import { makePlain } from "./plain-beans.js";
import type { Phase, PlainContainer } from "./plain-container.js";
import { call, each, enclosingCallback, perform, type Work } from "./step.js";
import type { Definition } from "./table.js";

/** Registers a definition, unless one of its guards refuses. */
export function admit(container: Container, definition: Definition): void {
  const refusal = definition.when?.find((guard) => !guard(container, definition));
  if (!refusal) return void container.register(definition);
  const profiles = container.environment.activeProfiles.join(", ") || "none";
  container.inactive.push([definition, `${refusal.text ?? "its condition"} is not met (active profiles: ${profiles})`]);
}

/** A step that hands an event to the listeners, and then to the parent's. */
export function publish(container: Container, ...published: Published): unknown {
  const { held, parent } = container;
  if (held) return void held.push(published);
  const passUp = (): unknown => parent && parent.state !== "closed" && publish(parent, ...published);
  return each([...container.listeners, passUp], (listener) => listener(...published));
}

function* run(container: PlainContainer, ...phases: Phase[]): Work {
  const goOn = (): void => {
    if (container.state !== "starting") throw new ContextStateError("The context was closed while it was starting.");
  };
  for (const phase of phases) {
    goOn();
    for (const [when, hook] of container.phases) {
      if (when !== phase) continue;
      yield call(container, hook);
      goOn();
    }
  }
}

function* startUp(container: PlainContainer): Work {
  container.parent?.open();
  yield* run(container, "configure");
  container.definitions.forEach(container.admit);
  yield* run(container, "register", "registered", "postProcess", "prepare");
  for (const entry of container.entries.values()) {
    const { definition } = entry;
    if (entry.ready || definition.lazy || definition.abstract || definition.inner) continue;
    if (!isSingleton(definition) || !container.eager(entry)) continue;
    if (!container.halted) makePlain(entry);
    if (!entry.ready) yield need(entry);
  }
  yield* run(container, "created", "initialized", "start");
  container.state = "running";
  container.reachable = true;
  yield container.announce?.refreshed();
  container.settled = !container.closing;
}

function* shutDown(container: PlainContainer, announce: boolean): Work {
  function* attempt(what: string, action: () => unknown): Work {
    try {
      yield call(container, action);
    } catch (error) {
      container.failures.push([what, error]);
    }
  }
  function* runAll(phase: Phase): Work {
    for (const [when, hook] of container.phases) if (when === phase) yield* attempt("closing", hook);
  }
  if (announce) yield* attempt("a listener", () => container.announce?.closed());
  yield* runAll("stop");
  container.halted = true;
  yield* destroyAll(container);
  container.state = "closed";
  yield* runAll("closed");
  container.clear();
}

/** Throws what went wrong while closing, as one error. */
export function reportFailures(failures: PlainContainer["failures"]): void {
  if (!failures.length) return;
  const lines = failures.map(([where, error]) => `\n  ${where}: ${messageOf(error)}`);
  throw new AggregateError(
    failures.splice(0).map(([, error]) => error),
    `Shutting down failed in part:${lines.join("")}`,
  );
}

/** Starts a container. If that fails, what was built is destroyed, and failures in that are put in `suppressed`. */
export async function start(container: PlainContainer): Promise<void> {
  if (container.state === "new") {
    container.state = "starting";
    // Assigned first, because a bean may call close() before the first wait.
    let begin!: (started: Promise<void>) => void;
    container.starting = new Promise((resolve) => (begin = resolve));
    begin(perform(startUp(container)));
  }
  try {
    await container.starting;
  } catch (error) {
    await close(container, false).catch(({ errors }) => Reflect.set(Object(error), "suppressed", errors));
    throw error;
  }
}

/** Closes a container, once. Only the first caller is told of failures. */
export async function close(container: PlainContainer, announce = true): Promise<void> {
  const first = !container.closing;
  if (first) {
    const running = container.state === "running";
    container.halted = !running;
    container.settled = false;
    container.state = "closing";
    container.closing = Promise.allSettled([container.starting]).then(() =>
      perform(shutDown(container, running && announce)),
    );
  }
  const closed = container.closing!.then(() => (first ? reportFailures(container.failures) : undefined));
  // Closing waits for the container's own callbacks, so one of them cannot wait for it in turn.
  if (!announce || enclosingCallback()?.container !== container) return closed;
  closed.catch(console.error);
}
