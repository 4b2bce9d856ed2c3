import { invoke } from "./create.js";
import type { Finished } from "./entry.js";
import type { PlainContainer } from "./plain-container.js";
import { call, Step, type Work } from "./step.js";

export function forget({ entry }: Finished): void {
  entry.ready = false;
  entry.bean = undefined;
}

function dispose({ disposed }: PlainContainer, bean: Partial<Disposable & AsyncDisposable>): unknown {
  const method = bean[Symbol.asyncDispose] ?? bean[Symbol.dispose];
  // Two beans may be one object.
  if (!method || disposed.has(bean)) return;
  disposed.add(bean);
  return method.call(bean);
}

/** Runs a bean's destroy callbacks. Failures are added to `failures`, and stop nothing. */
export function* destroy(finished: Finished, failures = finished.entry.container.failures): Work {
  const { entry, raw, hooks } = finished;
  const { container, definition } = entry;
  if (definition.bare || raw === undefined || raw === null) return;
  const callbacks = hooks.flatMap(({ destroying }) => (destroying ? () => destroying(finished) : []));
  for (const member of definition.destroy ?? []) callbacks.push(() => invoke(raw, member));
  if (!definition.destroy?.length && definition.disposes !== false) callbacks.push(() => dispose(container, raw));
  for (const callback of callbacks) {
    try {
      yield call(container, callback, raw);
    } catch (error) {
      failures.push([`bean '${definition.name}'`, error]);
    }
  }
}

/** Destroys all singletons. */
export function* destroyAll(container: PlainContainer): Work {
  for (const finished of (yield container.takeFinished()) as Finished[]) {
    yield new Step(destroy(finished));
    forget(finished);
  }
}
