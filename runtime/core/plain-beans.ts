// The usual bean needs only its constructor called. This makes such beans with none of the general bookkeeping.
import { isSingleton, NO_HOOKS, type Entry } from "./entry.js";
import { BeanCreationError, messageOf } from "./errors.js";

interface Pending {
  readonly entry: Entry;
  readonly parent: Pending | undefined;
  readonly args: unknown[];
}

function isPlain({ container, definition: own }: Entry): boolean {
  const extra = own.factory ?? own.supplier ?? own.properties ?? own.init ?? own.dependsOn ?? own.uses;
  if (extra || !own.type || own.provided || own.abstract || !isSingleton(own)) return false;
  return !container.hooks.length || !container.hooks.some((hooks) => hooks.applies(own));
}

/**
 * Makes a singleton and what it needs, in the usual order, until it meets anything else: a callback, a cycle,
 * a missing bean. The general way goes on from there. It is safe only while no bean can call the container.
 */
export function makePlain(first: Entry): void {
  const { container } = first;
  if (container.reachable || !isPlain(first)) return;
  let top: Pending | undefined = { entry: first, parent: undefined, args: [] };
  for (let depth = 1; top;) {
    const { entry, args }: Pending = top;
    const { definition } = entry;
    const wanted = definition.args?.[args.length];
    if (wanted) {
      const next = container.onlyFor(wanted);
      if (next?.ready) {
        args.push(next.bean);
        (entry.needs ??= new Set()).add(next);
        continue;
      }
      // Only a cycle can be deeper than there are beans.
      if (!next || !isPlain(next) || ++depth > container.entries.size) return;
      top = { entry: next, parent: top, args: [] };
      continue;
    }
    try {
      entry.bean = new (definition.type as new (...args: unknown[]) => unknown)(...args);
    } catch (cause) {
      throw new BeanCreationError(top, messageOf(cause), { cause });
    }
    entry.ready = true;
    container.finished.push({ entry, raw: entry.bean, hooks: NO_HOOKS });
    top = top.parent;
    depth--;
  }
}
