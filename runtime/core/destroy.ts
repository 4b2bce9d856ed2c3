import type { Container } from "./container.js";
import { invoke } from "./create.js";
import type { Entry, Finished } from "./entry.js";
import { call, drive, Step, type Work } from "./step.js";

/** For each bean, those that were given it or depend on it, directly. */
export function dependentsOf(container: Container): Map<Entry, Entry[]> {
  const dependents = new Map<Entry, Entry[]>();
  const all = new Set([...container.finished.map(({ entry }) => entry), ...container.entries.values()]);
  for (const entry of all) {
    for (const needed of entry.needs ?? []) {
      all.add(needed);
      if (dependents.get(needed)?.push(entry) === undefined) dependents.set(needed, [entry]);
    }
  }
  return dependents;
}

/** `roots` and all that `before` leads to, each after those that come before it. */
export function postOrder(roots: readonly Entry[], before: (entry: Entry) => Iterable<Entry> | undefined): Entry[] {
  const seen = new Set<Entry>();
  const order: Entry[] = [];
  const stack: [Entry | undefined, Iterator<Entry>][] = [[undefined, roots.values()]];
  for (let top; (top = stack.at(-1));) {
    const next: Entry | undefined = top[1].next().value;
    if (!next) {
      if (stack.pop()![0]) order.push(top[0]!);
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push([next, (before(next) ?? [])[Symbol.iterator]()]);
    }
  }
  return order;
}

/** Takes from the singletons finished since `first` those that `roots` lead to, dependents first. */
function take(container: Container, roots: readonly Entry[], first: number): Finished[] {
  const dependents = dependentsOf(container);
  const finished = new Map(container.finished.splice(first).map((each) => [each.entry, each]));
  const taken = postOrder(roots, (entry) => dependents.get(entry)).flatMap((entry) => finished.get(entry) ?? []);
  for (const { entry } of taken) finished.delete(entry);
  for (const each of finished.values()) container.finished.push(each);
  return taken;
}

function forget({ entry }: Finished): void {
  entry.ready = false;
  entry.bean = undefined;
}

function dispose({ disposed }: Container, bean: Partial<Disposable & AsyncDisposable>): unknown {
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
  if (!definition.destroy?.length) callbacks.push(() => dispose(container, raw));
  for (const callback of callbacks) {
    try {
      yield call(container, callback, raw);
    } catch (error) {
      failures.push([`bean '${definition.name}'`, error]);
    }
  }
}

/** Destroys all singletons: dependents first, and otherwise the last finished first. */
export function* destroyAll(container: Container): Work {
  for (const finished of take(container, container.finished.map(({ entry }) => entry).reverse(), 0)) {
    yield new Step(destroy(finished));
    forget(finished);
  }
}

/** Destroys the beans that hold the early reference of one that then failed, so that a later attempt starts clean. */
export function evictHolders(failed: Entry, firstFinished: number): void {
  const { container } = failed;
  const holders = take(container, [failed], firstFinished);
  holders.forEach(forget);
  function* destroyHolders(): Work {
    for (const holder of holders) yield* destroy(holder);
  }
  container.busy++;
  drive(new Step(destroyHolders()), () => container.release());
}
