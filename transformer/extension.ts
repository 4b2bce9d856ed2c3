// The one interface through which an optional part joins the build. The phases see only their own part of it.
import type { Rule } from "./check/rule.js";
import type { Wording } from "./check/uses/verdict.js";
import type { LinkHooks } from "./link/hooks.js";
import type { Lowerings } from "./lower/lowerings.js";
import type { Entry } from "./messages/finding.js";
import type { DecoratorRule } from "./model/decorators.js";
import type { ScanHooks } from "./scan/hooks.js";

export interface Extension {
  /** Its decorators, by name. Each is declared in the runtime with `decorator` or `marker`. */
  readonly decorators?: Readonly<Record<string, DecoratorRule>>;
  /** Its diagnostics, for the catalogue. */
  readonly messages?: Readonly<Record<string, { readonly entry: Entry }>>;
  /** What it reads with the type checker. */
  readonly scan?: ScanHooks;
  /** What it adds to the graph. */
  readonly link?: LinkHooks;
  /** What it checks in the graph. */
  readonly rules?: readonly Rule[];
  /** Its own diagnostics for those of its decorators that take no effect. Without them, the general ones are used. */
  readonly wording?: Wording;
  /** The code for each kind of thing that it added to the graph. */
  readonly lower?: Lowerings;
}
