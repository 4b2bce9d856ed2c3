import type { Bean, ChainLink, Step, StepWords } from "../../graph/graph.js";
import type { Method, TypeDeclaration } from "../../model/declarations.js";
import type { Declaring } from "../../model/inherited-annotations.js";
import type { Place } from "../../model/place.js";
import type { NamedType } from "../../model/types.js";
import type { ApplicationLinker } from "../linker.js";

/** One method body of one bean. */
export interface Site {
  readonly bean: Bean;
  /** The bean's class, or that of its product if it is a factory and the method is the product's. */
  readonly type: NamedType;
  readonly method: Method;
  readonly declaring: Declaring;
  readonly declaration: TypeDeclaration;
}

/** Called once for each application. The result gives the steps that one part adds to a method's chain. */
export type StepSource = (linker: ApplicationLinker) => (site: Site) => Step[];

/** Where the container's own steps stand among aspects, whose orders are safe integers. Lower is further out. */
export const ORDER = {
  beanMethod: -1e300,
  unorderedAspect: Number.MAX_SAFE_INTEGER,
  replacesBody: 3e300,
} as const;

/** What the container's own steps have in common. */
export function containerStep(id: string, label: string, order: number, at: Place): ChainLink & { words: StepWords } {
  return { id, label, order, at, words: { kind: "container", what: label } };
}
