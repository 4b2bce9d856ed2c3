import { declares, type Entry } from "../core/entry.js";
import type { Ordered } from "../context/interfaces.js";
import { doGetBean } from "../core/get-bean.js";
import { after, each } from "../core/step.js";

/** A bean with its entry. */
export type Made<T = unknown> = readonly [entry: Entry, bean: T];

export function compareOrders(a = Infinity, b = Infinity): number {
  return a === b ? 0 : a - b;
}

export function orderOf([{ definition }, bean]: Made): number | undefined {
  return declares(definition, "Ordered") ? (bean as Ordered).getOrder() : definition.order;
}

/** A step that makes the beans and gives them as `Made` pairs: `PriorityOrdered` first, then by order, else as given. */
export function makeInOrder(
  entries: readonly Entry[],
  owner?: Entry,
  args?: readonly unknown[],
  rank = orderOf,
): unknown {
  const priority = ([{ definition }]: Made): number => +declares(definition, "PriorityOrdered");
  return after(
    each(entries, (entry) => doGetBean(entry, owner, args)),
    (beans: unknown[]) =>
      entries
        .map((entry, index): Made => [entry, beans[index]])
        .sort((a, b) => priority(b) - priority(a) || compareOrders(rank(a), rank(b))),
  );
}
