// The one interface through which an optional part joins the build. The phases see only their own part of it.
import type { CheckHooks } from "./check/uses/verdict.js";
import type { LinkHooks } from "./link/hooks.js";
import type { Lowerings } from "./lower/lowerings.js";
import type { Entry } from "./messages/finding.js";
import type { ScanHooks } from "./scan/hooks.js";

export interface Extension extends CheckHooks {
  /** Its diagnostics, for the catalogue. */
  readonly messages?: Readonly<Record<string, { readonly entry: Entry }>>;
  /** What it reads with the type checker. */
  readonly scan?: ScanHooks;
  /** What it adds to the graph. */
  readonly link?: LinkHooks;
  /** The code for each kind of thing that it added to the graph. */
  readonly lower?: Lowerings;
}
