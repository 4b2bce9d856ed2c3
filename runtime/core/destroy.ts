// Destroys beans, each before those that it depends on.
import type { Container } from "./container.js";
import type { CreatedBean, Entry } from "./entry.js";
import { messageOf } from "./errors.js";
import { append } from "./maps.js";
import { each, runStep, Step, type Work } from "./step.js";
import { callUserCode, invoke } from "./user-code.js";

/** What went wrong while stopping or destroying beans. No such failure stops the rest. */
export type Failures = [where: string, error: unknown][];

/** Throws the failures so far, if there are any, as one error. */
export function reportFailures(failures: Failures): void {
  if (!failures.length) return;
  const lines = failures.map(([where, error]) => `\n  ${where}: ${messageOf(error)}`);
  const errors = failures.splice(0).map(([, error]) => error);
  throw new AggregateError(errors, `Shutting down failed in part:${lines.join("")}`);
}

/** Runs a bean's destroy callbacks, and adds what they throw to `failures`. */
export function* destroyBean(created: CreatedBean, failures = created.entry.container.failures): Work {
  const { entry, raw, hooks } = created;
  const { container, definition } = entry;
  if (definition.bare || raw == null) return;
  const callbacks = hooks.flatMap((hook) => hook.destroyCallbacks?.(created) ?? []);
  for (const member of definition.destroy ?? []) callbacks.push(() => invoke(raw, member));
  if (!definition.destroy?.length && definition.disposes !== false) callbacks.push(() => dispose(container, raw));
  for (const callback of callbacks) {
    try {
      yield callUserCode(container, callback, raw);
    } catch (error) {
      failures.push([`bean '${definition.name}'`, error]);
    }
  }
}

function dispose({ disposed }: Container, bean: Partial<Disposable & AsyncDisposable>): unknown {
  const method = bean[Symbol.asyncDispose] ?? bean[Symbol.dispose];
  // Two beans may be one object.
  if (!method || disposed.has(bean)) return;
  disposed.add(bean);
  return method.call(bean);
}

/** Waits for the beans in creation, and destroys all singletons: dependents first, and otherwise the newest first. */
export function* destroySingletons(container: Container): Work {
  yield* container.whenIdle();
  const newestFirst = container.disposableBeans.map(({ entry }) => entry).reverse();
  for (const created of takeWithDependents(container, newestFirst, 0)) {
    yield* destroyBean(created);
    removeSingleton(created.entry);
  }
}

/** Destroys the beans that hold the early reference of one that then failed, so that a later attempt starts clean. */
export function destroyEarlyHolders(failed: Entry, firstDisposable: number): void {
  const { container } = failed;
  const holders = takeWithDependents(container, [failed], firstDisposable);
  for (const { entry } of holders) removeSingleton(entry);
  const destroyAll = each(holders, (holder) => new Step(destroyBean(holder)));
  container.beginWork();
  runStep(destroyAll, () => container.endWork());
}

export function removeSingleton(entry: Entry): void {
  entry.ready = false;
  entry.bean = entry.createDirectly = undefined;
}

/** Takes `entries` and their dependents out of `disposableBeans`, looking from index `first` on. Dependents come first. */
function takeWithDependents(container: Container, entries: readonly Entry[], first: number): CreatedBean[] {
  const dependents = dependentsOf(container);
  const left = new Map(container.disposableBeans.splice(first).map((created) => [created.entry, created]));
  const taken = postOrder(entries, (entry) => dependents.get(entry)).flatMap((entry) => left.get(entry) ?? []);
  for (const { entry } of taken) left.delete(entry);
  for (const created of left.values()) container.disposableBeans.push(created);
  return taken;
}

/** For each bean, those that were given it or depend on it, directly. */
export function dependentsOf(container: Container): Map<Entry, Entry[]> {
  const dependents = new Map<Entry, Entry[]>();
  const all = new Set([...container.disposableBeans.map(({ entry }) => entry), ...container.entries.values()]);
  for (const entry of all) {
    for (const dependency of entry.dependencies ?? []) {
      all.add(dependency);
      append(dependents, dependency, entry);
    }
  }
  return dependents;
}

/** `roots` and all that `before` leads to, each after those that come before it. Chains may be too long for recursion. */
export function postOrder(roots: readonly Entry[], before: (entry: Entry) => Iterable<Entry> | undefined): Entry[] {
  const seen = new Set<Entry>();
  const order: Entry[] = [];
  const stack: { entry?: Entry; rest: Iterator<Entry> }[] = [{ rest: roots.values() }];
  while (stack.length) {
    const { entry, rest } = stack.at(-1)!;
    const next: Entry | undefined = rest.next().value;
    if (!next) {
      stack.pop();
      if (entry) order.push(entry);
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ entry: next, rest: (before(next) ?? [])[Symbol.iterator]() });
    }
  }
  return order;
}
