// A container's life: starting, publishing, closing.
import type { Container, Phase, Published } from "./container.js";
import { ContextClosedEvent, ContextRefreshedEvent } from "./context-events.js";
import { destroyAll } from "./destroy.js";
import { isSingleton, type Entry } from "./entry.js";
import { ContextStateError, messageOf } from "./errors.js";
import { need } from "./need.js";
import { makePlain } from "./plain-beans.js";
import { call, each, enclosingCallback, later, Step, type Work } from "./step.js";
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

function* run(container: Container, ...phases: Phase[]): Work {
  for (const phase of phases) {
    for (const [when, hook] of container.phases) {
      if (container.state !== "starting") throw new ContextStateError("The context was closed while it was starting.");
      if (when === phase) yield call(container, hook);
    }
  }
}

function* startUp(container: Container): Work {
  const { parent, options, entries } = container;
  parent?.open();
  yield* run(container, "configure");
  const late: Definition[] = [];
  container.definitions.forEach((definition) => {
    if (definition.when?.some((guard) => guard.late)) late.push(definition);
    else admit(container, definition);
  });
  for (const [name, value] of Object.entries(options.beans ?? {})) container.register({ name, instance: { value } });
  yield* run(container, "register");
  for (const definition of late) admit(container, definition);
  yield* run(container, "registered");
  const provided = container.definitions.filter((definition) => definition.provided);
  const unfilled = (): Entry[] =>
    provided.flatMap(({ name }) => entries.get(name) ?? []).filter(({ definition }) => definition.provided);
  for (const entry of unfilled()) {
    const inherited = parent?.find(entry.definition.name);
    if (inherited) entry.obtain = (owner, args) => need(inherited, owner, args);
  }
  yield* run(container, "postProcess");
  for (const { definition, obtain } of unfilled())
    if (definition.provided === "optional" && !obtain) container.remove(definition.name);
  yield* run(container, "prepare");
  for (const entry of entries.values()) {
    const { definition } = entry;
    if (entry.ready || definition.lazy || definition.abstract || definition.inner) continue;
    if (!isSingleton(definition) || !container.eager(entry)) continue;
    if (!container.halted) makePlain(entry);
    if (!entry.ready) yield need(entry);
  }
  yield* run(container, "created");
  const held = container.held!;
  container.held = undefined;
  for (const published of held) yield publish(container, ...published);
  yield* run(container, "initialized", "start");
  if (container.state !== "starting") throw new ContextStateError("The context was closed while it was starting.");
  container.state = "running";
  container.reachable = true;
  yield publish(container, new ContextRefreshedEvent(container.context));
  container.settled = !container.closing;
}

function* shutDown(container: Container, announce: boolean): Work {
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
  if (announce) yield* attempt("a listener", () => publish(container, new ContextClosedEvent(container.context)));
  yield* runAll("stop");
  container.halted = true;
  while (container.busy) yield new Step(new Promise<void>((resolve) => (container.onIdle = resolve)));
  yield* destroyAll(container);
  container.state = "closed";
  yield* runAll("closed");
  // Whoever still holds the context holds no beans through it.
  for (const entry of container.entries.values())
    Object.assign(entry, { ready: false, bean: undefined, make: undefined });
  container.entries.clear();
  container.changed();
  container.hooks.length = container.phases.length = container.listeners.length = 0;
  container.lifecycle = container.held = undefined;
}

/** Throws what went wrong while closing, as one error. */
export function reportFailures(failures: Container["failures"]): void {
  if (!failures.length) return;
  const lines = failures.map(([where, error]) => `\n  ${where}: ${messageOf(error)}`);
  throw new AggregateError(
    failures.splice(0).map(([, error]) => error),
    `Shutting down failed in part:${lines.join("")}`,
  );
}

/** Starts a container. If that fails, what was built is destroyed, and failures in that are put in `suppressed`. */
export async function start(container: Container): Promise<void> {
  if (container.state === "new") {
    container.state = "starting";
    // Assigned first, because a bean may call close() before the first wait.
    let begin!: (started: Promise<void>) => void;
    container.starting = new Promise((resolve) => (begin = resolve));
    begin(later(() => new Step(startUp(container))));
  }
  try {
    await container.starting;
  } catch (error) {
    await close(container, false).catch(({ errors }) => Reflect.set(Object(error), "suppressed", errors));
    throw error;
  }
}

/** Closes a container, once. Only the first caller is told of failures. */
export async function close(container: Container, announce = true): Promise<void> {
  const first = !container.closing;
  if (first) {
    const running = container.state === "running";
    container.halted = !running;
    container.settled = false;
    container.state = "closing";
    container.closing = Promise.allSettled([container.starting]).then(() =>
      later(() => new Step(shutDown(container, running && announce))),
    );
  }
  const closed = container.closing!.then(() => (first ? reportFailures(container.failures) : undefined));
  // Closing waits for the container's own callbacks, so one of them cannot wait for it in turn.
  if (!announce || enclosingCallback()?.container !== container) return closed;
  closed.catch(console.error);
}
