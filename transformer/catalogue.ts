import { EXTENSIONS } from "./extensions.js";
import * as advice from "./messages/advice.js";
import * as annotations from "./messages/annotations.js";
import * as aspects from "./messages/aspects.js";
import * as beans from "./messages/beans.js";
import type { Entry } from "./messages/finding.js";
import * as contexts from "./messages/contexts.js";
import * as generics from "./messages/generics.js";
import { hostMessages } from "./messages/hosts.js";
import * as libraries from "./messages/libraries.js";
import * as noEffect from "./messages/no-effect.js";
import * as wiring from "./messages/wiring.js";
import * as wrappers from "./messages/wrappers.js";

const areas: readonly Readonly<Record<string, { readonly entry: Entry }>>[] = [
  beans,
  wiring,
  noEffect,
  contexts,
  generics,
  aspects,
  advice,
  wrappers,
  annotations,
  hostMessages,
  libraries,
  ...EXTENSIONS.map(({ messages }) => messages ?? {}),
];

/** Every diagnostic, by code. */
export const catalogue: readonly Entry[] = areas
  .flatMap((area) => Object.values(area).map(({ entry }) => entry))
  .sort((a, b) => a.code - b.code);

/** `77001`, `TS77001` or `missing-bean`. */
export function diagnosticCalled(name: string): Entry | undefined {
  return catalogue.find(({ id, code }) => id === name || String(code) === name.replace(/^ts/i, ""));
}
