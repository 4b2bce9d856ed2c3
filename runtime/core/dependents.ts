// Who depends on whom among the beans that exist, and so in what order they end.
import type { Container } from "./container.js";
import { destroy, forget } from "./destroy.js";
import type { Entry, Finished } from "./entry.js";
import { drive, Step, type Work } from "./step.js";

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

/** Counts off a creation that has ended. */
export function release(container: Container): void {
  if (!--container.busy) container.onIdle?.();
}

/** Waits for the creations under way, and takes all singletons: dependents first, and otherwise the last finished first. */
export function* takeAll(container: Container): Work {
  while (container.busy) yield new Step(new Promise<void>((resolve) => (container.onIdle = resolve)));
  return take(container, container.finished.map(({ entry }) => entry).reverse(), 0);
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
  drive(new Step(destroyHolders()), () => release(container));
}
