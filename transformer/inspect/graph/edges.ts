// The arrows between beans, for every form of the graph.
import type { BeanView } from "../views.js";

export interface Edge {
  readonly from: string;
  readonly to: string;
  /** `advice` goes from an aspect to a bean that it advises. The others go from a bean to one that it gets. */
  readonly kind: "gets" | "deferred" | "cycle" | "advice";
}

/** Only those between these beans, and one for each pair and direction, apart from advice. */
export function edgesOf(beans: readonly BeanView[]): Edge[] {
  const ids = new Set(beans.map(({ id }) => id));
  return beans.flatMap(({ id: from, gets, cycle, advises }) => {
    const kinds = new Map<string, Edge["kind"]>();
    for (const { deferred, outcomes } of gets) {
      for (const { id } of outcomes.flatMap((outcome) => outcome.beans)) {
        if (!deferred || !kinds.has(id)) kinds.set(id, deferred ? "deferred" : "gets");
      }
    }
    for (const { id } of cycle) kinds.set(id, "cycle");
    const advised = new Set(advises.map(({ bean }) => bean.id));
    return [
      ...[...kinds].map(([to, kind]): Edge => ({ from, to, kind })),
      ...[...advised].map((to): Edge => ({ from, to, kind: "advice" })),
    ].filter(({ to }) => ids.has(to));
  });
}

/** Whether an aspect or a transaction wraps one of its methods. */
function isAdvised({ methods }: BeanView): boolean {
  return methods.some(({ steps }) => steps.some(({ kind }) => kind !== "container"));
}

/** The marks that every form of the graph shows. */
export function marksOf(bean: BeanView): string[] {
  const marks = {
    aspect: bean.roles.includes("aspect"),
    advised: isAdvised(bean),
    cycle: bean.cycle.length > 0,
    conditional: bean.conditions.length > 0,
    unused: bean.unused,
  };
  return Object.entries(marks).flatMap(([mark, isSet]) => (isSet ? mark : []));
}
