// The usual bean needs only its constructor called. This makes such beans with none of the general bookkeeping.
import { addNeed, isSingleton, NO_HOOKS, type Entry } from "./entry.js";
import { BeanCreationError, messageOf } from "./errors.js";

interface Pending {
  readonly entry: Entry;
  readonly parent: Pending | undefined;
  /** The beans for its arguments, of which the first `found` are known. */
  readonly needs: Entry[];
  found: number;
}

function pending(entry: Entry, parent?: Pending): Pending {
  return { entry, parent, needs: new Array(entry.definition.args?.length ?? 0), found: 0 };
}

const beanOf = (entry: Entry): unknown => entry.bean;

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
  let top: Pending | undefined = pending(first);
  for (let depth = 1; top;) {
    const { entry, needs }: Pending = top;
    const { definition } = entry;
    if (top.found < needs.length) {
      const next = container.onlyFor(definition.args![top.found]!);
      if (next?.ready) {
        needs[top.found++] = next;
        continue;
      }
      // Only a cycle can be deeper than there are beans.
      if (!next || !isPlain(next) || ++depth > container.entries.size) return;
      top = pending(next, top);
      continue;
    }
    try {
      entry.bean = new (definition.type as new (...args: unknown[]) => unknown)(...needs.map(beanOf));
    } catch (cause) {
      throw new BeanCreationError(top, messageOf(cause), { cause });
    }
    entry.ready = true;
    if (entry.needs) for (const needed of needs) addNeed(entry, needed);
    else entry.needs = needs;
    container.finished.push({ entry, raw: entry.bean, hooks: NO_HOOKS });
    top = top.parent;
    depth--;
  }
}
