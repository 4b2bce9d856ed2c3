// What a bean takes from its `parent`.
import type { ArgumentEntry, BeanEntry, Text, ValueEntry } from "../entries.js";
import { fail } from "../problem.js";
import { didYouMean } from "../suggestion.js";
import { settled } from "./names.js";
import type { Merged } from "./registry.js";
import type { Surroundings } from "./wired.js";

/** The bean with all that its parents give it. `lazy-init`, `depends-on`, `autowire` and `primary` are not inherited. */
export function withParents(around: Surroundings, bean: BeanEntry): BeanEntry {
  const { registry } = around;
  // The line stops at the first ancestor that has been merged before, so a long chain is walked only once.
  const line = new Map<BeanEntry, Merged["answers"]>();
  let next = bean;
  let merged: Merged | undefined;
  while (next.parent && !(merged = registry.mergedBefore(next))) {
    const { parent } = next;
    const answers = new Map<string, boolean>();
    line.set(next, answers);
    next = parentNamed({ ...around, registry: registry.noting(answers) }, parent);
    if (line.has(next)) {
      const cycle = [...line.keys(), next].map(({ names }) => names[0] ?? "(unnamed)").join(" → ");
      fail("invalid", parent.at, `The parents form a cycle: ${cycle}.`);
    }
  }
  merged ??= { bean: next, answers: new Map() };
  for (const [child, answers] of [...line].reverse()) {
    merged = registry.keepMerged(child, {
      bean: inherit(merged.bean, child),
      answers: new Map([...answers, ...merged.answers]),
    });
  }
  return merged.bean;
}

function parentNamed(around: Surroundings, parent: Text): BeanEntry {
  const { registry } = around;
  const { name, registration } = registry.find(settled(around, parent));
  if (registration) return registration.bean;
  const why = around.outside(name) ? "A parent must be defined in a bean file." : undefined;
  const hint = registry.mentions(name) ? "Only other profiles define it." : didYouMean(name, registry.knownNames);
  fail("missing-bean", parent.at, `There is no parent named '${name}'.`, why ?? hint);
}

function inherit(parent: BeanEntry, child: BeanEntry): BeanEntry {
  const sameArgument = (a: ArgumentEntry, b: ArgumentEntry): boolean =>
    (a.index !== undefined && a.index === b.index) || (a.name !== undefined && a.name === b.name);
  return {
    ...child,
    class: child.class ?? parent.class,
    value: child.class ? undefined : parent.value,
    factoryBean: child.factoryBean ?? parent.factoryBean,
    factoryMethod: child.factoryMethod ?? parent.factoryMethod,
    scope: child.scope ?? parent.scope,
    init: child.init ?? parent.init,
    destroy: child.destroy ?? parent.destroy,
    args: overlay(parent.args, child.args, sameArgument),
    properties: overlay(parent.properties, child.properties, (a, b) => a.name.text === b.name.text),
    qualifiers: [...new Set([...(parent.qualifiers ?? []), ...(child.qualifiers ?? [])])],
    meta: [...new Map([...(parent.meta ?? []), ...(child.meta ?? [])])],
    overrides: [
      ...new Map(
        [...(parent.overrides ?? []), ...(child.overrides ?? [])].map((each) => [each.method.text, each]),
      ).values(),
    ],
  };
}

function overlay<T extends { readonly value: ValueEntry }>(
  inherited: readonly T[] = [],
  own: readonly T[] = [],
  same: (a: T, b: T) => boolean,
): T[] {
  const result = [...inherited];
  for (const item of own) {
    const index = inherited.findIndex((other) => same(item, other));
    if (index < 0) result.push(item);
    else result[index] = { ...item, value: merged(inherited[index]!.value, item.value) };
  }
  return result;
}

function merged(parent: ValueEntry, child: ValueEntry): ValueEntry {
  if (!("merge" in child) || !child.merge) return child;
  if ("items" in child && "items" in parent) return { ...child, items: [...parent.items, ...child.items] };
  if ("entries" in child && "entries" in parent) return { ...child, entries: [...parent.entries, ...child.entries] };
  fail(
    "type-mismatch",
    child.at,
    `This <${child.kind}> cannot be merged with the parent's ${parent.kind}.`,
    'Set merge="false".',
  );
}
