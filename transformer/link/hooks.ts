// How an extension takes part in linking. The hooks are listed in the order that they run.
import type { Application, ApplicationFacts, Bean, Feature, Graph } from "../graph/graph.js";
import type { TypeDeclaration } from "../model/declarations.js";
import type { BeanSource } from "./beans/collect.js";
import type { Rewriter } from "./calls/rewrites.js";
import type { InjectionKind } from "./injection/kinds.js";
import type { ApplicationLinker, Linker } from "./linker.js";
import type { StepSource } from "./weaving/site.js";

/** An application whose list of beans is still open. */
export interface ApplicationDraft {
  readonly root: TypeDeclaration;
  readonly parent?: Application;
  readonly beans: Bean[];
  readonly features: Feature[];
  readonly facts: Partial<ApplicationFacts>;
}

export interface LinkHooks {
  /** The names of its functions that start an application, given the root and then the options. */
  readonly starts?: readonly string[];
  /** Finds the classes that a class of the application brings in. */
  readonly classes?: BeanSource;
  /** Adds beans, once those of the classes are known. */
  readonly beans?: (linker: Linker, draft: ApplicationDraft) => void;
  /** Kinds of value that a parameter or field can ask for. They come before the look-up by type. */
  readonly injections?: readonly InjectionKind[];
  /** Completes a bean whose injections and callbacks are linked, a registered one too. */
  readonly bean?: (linker: ApplicationLinker, bean: Bean) => void;
  readonly steps?: StepSource | readonly StepSource[];
  /** What the application's container needs of the extension, once every bean is linked. */
  readonly features?: (linker: ApplicationLinker) => Feature[];
  readonly calls?: Rewriter;
  /** Completes the graph of all applications. */
  readonly finish?: (linker: Linker, graph: Graph) => void;
}
