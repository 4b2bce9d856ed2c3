// Parts of a definition: what it depends on, and what another definition takes over from it.
import { isSingleton } from "../core/entry.js";
import type { Definition, Dependency } from "../core/table.js";

/** The container calls back beans of these types, which a test's replacement need not implement. */
const CALLED_BACK = /^weftly#(\w+Aware|\w*Lifecycle|\w*Ordered|\w+PostProcessor|SmartInitializingSingleton)$/;

/** What a bean's constructor or factory, its fields and its setters are given. */
export function dependenciesOf({ args = [], properties = [] }: Definition): Dependency[] {
  return [...args, ...properties.flatMap((property) => ("args" in property ? property.args : property.value))];
}

export function hasCustomScope(definition: Definition): boolean {
  return !isSingleton(definition) && definition.scope !== "prototype";
}

/** A new object with these fields of a definition. */
export function pick<D extends Partial<Definition>, Key extends keyof D>(from: D, ...keys: Key[]): Pick<D, Key> {
  return Object.fromEntries(keys.map((key) => [key, from[key]])) as Pick<D, Key>;
}

/** What a bean is found and chosen by, apart from its types. */
export function identityOf(definition: Definition): Definition {
  return {
    ...pick(definition, "name", "aliases", "qualifiers", "annotations", "annotated", "at"),
    ...pick(definition, "primary", "fallback", "autowireCandidate", "order", "genericTypes"),
  };
}

/** What a class asks for in each of its objects, whether or not that is a bean. */
export function membersOf(definition: Partial<Definition>): Partial<Definition> {
  return pick(definition, "args", "properties", "settings", "validatedSettings", "init", "destroy", "weave");
}

/** For a test's replacement of a bean. It is found as the original is, and gets no injection, advice or callbacks. */
export function replacementFor(original: Definition): Definition {
  const { type, types } = original.product ?? original;
  const kept = types?.filter((key) => !CALLED_BACK.test(key));
  return { ...identityOf(original), ...pick(original, "implements", "listeners"), type, types: kept, muted: true };
}
