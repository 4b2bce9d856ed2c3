// The build plans chains for the classes that the types promise. The real object may differ: its methods were copied from
// those classes, its base class was chosen at run time, or a factory returned something of the same shape.
import type { Chains, Link } from "../core/table.js";
import { ownValue, prototypeChain, siblingKey, wovenMethods, type Method } from "./woven-methods.js";

type InPlace = NonNullable<Chains["inPlace"]>;

/** A planned chain whose wrapper the object lacks. Whatever it has under that name is advised from outside. */
export interface Displaced {
  readonly name: string;
  /** The key of the method in which the chain ends. */
  readonly sibling: symbol;
  readonly chain: Link;
}

export interface FittedChains {
  readonly inPlace: InPlace;
  /** The bodies that were left behind when their wrappers were copied. */
  readonly bodies: readonly (readonly [sibling: symbol, body: Method])[];
  readonly displaced: readonly Displaced[];
}

// A chain's key is its method's name after a `$`.
const namesIn = (chains: object): string[] => Object.keys(chains).map((key) => key.slice(1));

/** Whether objects with this prototype have every method that the chains end in. */
export function isAsPlanned(prototype: object | null, inPlace: InPlace): boolean {
  return inPlace.every(([link, chains]) =>
    namesIn(chains).every((name) => prototype !== null && siblingKey(link, name) in prototype),
  );
}

export function fitChains(bean: object, planned: InPlace): FittedChains {
  const holders = prototypeChain(bean);
  const prototype = (Object.getPrototypeOf(bean) ?? {}) as object;
  const bodies: [symbol, Method][] = [];
  const displaced: Displaced[] = [];
  const seen = new Set<string>();
  const inPlace = planned.map(([link, chains]): InPlace[number] => {
    const kept = { ...chains } as Record<string, Link>;
    for (const name of namesIn(chains)) {
      // The nearest class comes first, and its chain holds the advice that callers must get.
      const isOutermost = !seen.has(name);
      seen.add(name);
      const sibling = siblingKey(link, name);
      if (sibling in prototype) continue;
      const home = wovenMethods.get(sibling)?.home;
      const wrapper = home && ownValue(home, name);
      const isCopied = !!wrapper && holders.some((holder) => ownValue(holder, name) === wrapper);
      if (isCopied || !isOutermost) {
        if (home) bodies.push([sibling, home[sibling]!]);
        continue;
      }
      displaced.push({ name, sibling, chain: kept[`$${name}`]! });
      // The function may yet hold a copy of the wrapper, which must not enter the chain again.
      delete kept[`$${name}`];
    }
    return [link, kept];
  });
  return { inPlace, bodies, displaced };
}
