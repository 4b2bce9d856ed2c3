// Words that many diagnostics share.
import { nearest } from "../../runtime/text/nearest.js";
import type { Place } from "../model/place.js";
import type { Related } from "./finding.js";

export interface Named {
  readonly name: string;
  readonly at: Place;
}

/** Why a class that looks right was not injected, and what to do at its place. */
export interface NearMiss {
  readonly why: string;
  readonly fix: string;
  readonly at: Place;
}

/** `when` names the profiles under which a fault arises, if it needs any. */
export const during = (when: string | undefined): string => (when ? ` ${when}` : "");

export const definedHere = ({ name, at }: Named): Related => ({ at, message: `'${name}' is defined here.` });
export const declaredHere = ({ name, at }: Named): Related => ({ at, message: `${name} is declared here.` });
export const fixHere = ({ fix, at }: NearMiss): Related => ({ at, message: fix });

export function didYouMean(name: string | undefined, known: Iterable<string>): string | undefined {
  const found = name === undefined ? undefined : nearest(name, known);
  return found && `Did you mean '${found}'?`;
}

/** An object of an annotated class that is made with `new`. */
export interface Stray {
  readonly decorator: string;
  readonly type: string;
  readonly annotation: Place;
}

export const madeOutside = {
  fix: "Inject the bean, or return the object from a `@Bean` method.",
  lines: ({ decorator, type }: Stray) => [
    `This ${type} is made outside the container, so its @${decorator} has no effect.`,
    "Inject the bean, or return the object from a @Bean method.",
  ],
  related: ({ annotation }: Stray) => [{ at: annotation, message: "The annotation is here." }],
};
