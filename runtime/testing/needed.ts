// Starting part of an application.
import type { Container } from "../core/container.js";
import { isSingleton, type Entry } from "../core/entry.js";
import { BeansError } from "../core/errors.js";
import { doGetBean } from "../core/get-bean.js";
import { after, each } from "../core/step.js";
import type { Class, Dependency } from "../core/table.js";
import { dependenciesOf } from "../features/definition-parts.js";

/** The bean that a class or a name stands for. */
export function entryFor(container: Container, bean: Class | string): Entry {
  return container.select(typeof bean === "string" ? { bean } : { class: bean })!;
}

function targetsOf(container: Container, wanted: Dependency, owner: Entry): readonly Entry[] {
  if (wanted.type === undefined && wanted.bean === undefined) return [];
  try {
    const entry = container.select(wanted, owner, true);
    return entry ? [entry] : [];
  } catch (error) {
    // A collection or a provider takes several.
    if (error instanceof BeansError) return container.candidates(wanted);
    throw error;
  }
}

/** What a bean may ask for, also after it is made: through a stand-in, a provider, or its advice. */
function neededBy(entry: Entry): Entry[] {
  const { container, definition, dependencies = [] } = entry;
  const { factory, dependsOn = [], uses = [], weave = [] } = definition;
  const aspects = weave.flatMap(({ aspects }) => aspects).filter((name) => !container.find(name)?.definition.muted);
  const names = [...(factory?.bean === undefined ? [] : [factory.bean]), ...dependsOn, ...uses, ...aspects];
  return [
    ...dependencies,
    ...names.flatMap((name) => container.find(name) ?? []),
    ...dependenciesOf(definition).flatMap((wanted) => targetsOf(container, wanted, entry)),
  ];
}

/** Makes only these beans at start-up, and what they need. Any other is made if it is asked for. */
export function startOnly(container: Container, beans: readonly (Class | string)[]): void {
  const needed = new Set<Entry>();
  const chosen = new Set<Entry>();
  const follow = (entry: Entry): void => {
    if (entry.container === container) for (const next of neededBy(entry)) needed.add(next);
  };
  container.eager = (entry) => needed.has(entry);
  container.on("postProcess", () => {
    for (const bean of beans) chosen.add(entryFor(container, bean));
    for (const entry of chosen) needed.add(entry);
    for (const entry of needed) follow(entry);
  });
  // A stand-in cannot wait, so the singletons behind one must exist before it is used. Making them may show more.
  container.on("created", () =>
    each(needed, (entry) => {
      const { definition } = entry;
      const isMade =
        entry.container === container && isSingleton(definition) && (!definition.lazy || chosen.has(entry));
      return after(isMade && doGetBean(entry), () => follow(entry));
    }),
  );
}
