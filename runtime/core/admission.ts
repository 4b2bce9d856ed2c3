import type { Container } from "./container.js";
import type { Entry } from "./entry.js";
import { admit } from "./life.js";
import { need } from "./need.js";
import { fits, nameAndPlace, unregister } from "./registry.js";
import type { Definition } from "./table.js";

/** An object, or what fills a `@Provided`, keeps the types of the definition that it replaces. */
function inherit(old: Definition, definition: Definition): Definition {
  if (!old.provided && !definition.instance) return definition;
  const { type, types = [], primary, fallback, qualifiers, order } = old;
  // The container calls a bean through Weftly's interfaces, which the newcomer need not have.
  const kept = old.provided ? types : types.filter((key) => !key.startsWith("weftly#"));
  return {
    type,
    implements: old.implements,
    primary,
    fallback,
    qualifiers,
    order,
    ...definition,
    types: [...new Set([...kept, ...(definition.types ?? [])])],
  };
}

/** Beans that are settled at start-up: those under conditions, and those that are provided. Install it before other features. */
export function admission(container: Container): void {
  const { parent, options, entries } = container;
  const late: Definition[] = [];
  const provided: string[] = [];
  const unfilled = (): Entry[] =>
    provided.flatMap((name) => entries.get(name) ?? []).filter(({ definition }) => definition.provided);

  container.inherit = inherit;
  container.inactiveFor = (wanted, name) =>
    container.inactive
      .filter(([each]) => each.name === name || (wanted.bean === undefined && fits(each, wanted)))
      .map(([each, reason]) => `\n  ${nameAndPlace(each)} would fit, but ${reason}.`);
  container.admit = (definition) => {
    if (definition.provided) provided.push(definition.name);
    if (definition.when?.some((guard) => guard.late)) late.push(definition);
    else admit(container, definition);
  };
  container.on("register", () => {
    for (const [name, value] of Object.entries(options.beans ?? {})) container.register({ name, instance: { value } });
  });
  container.on("registered", () => {
    for (const definition of late) admit(container, definition);
  });
  container.on("postProcess", () => {
    for (const entry of unfilled()) {
      const inherited = parent?.find(entry.definition.name);
      if (inherited) entry.obtain = (owner, args) => need(inherited, owner, args);
    }
  });
  container.on("prepare", () => {
    for (const { definition, obtain } of unfilled())
      if (definition.provided === "optional" && !obtain) unregister(container, definition.name);
  });
}
