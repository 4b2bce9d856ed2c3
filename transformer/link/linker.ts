import type { Decision } from "../graph/decision.js";
import type { Application, Choice } from "../graph/graph.js";
import type { Finding } from "../messages/finding.js";
import type { Advice } from "../model/advice.js";
import type { Call, FileModel, Model } from "../model/model.js";
import type { Readings } from "../model/readings.js";
import type { TypeIndex } from "../model/type-index.js";
import type { WeftlyOptions } from "../options.js";
import type { AdviceMatcher } from "../pointcut/advice-matcher.js";
import type { BeanIndex } from "./beans/bean-index.js";
import type { LinkHooks } from "./hooks.js";

/** What linking is given. */
export interface LinkInput {
  readonly model: Model;
  readonly readings: Partial<Readings>;
  readonly hooks: readonly LinkHooks[];
  /** Whether a path, relative to the folder that is scanned, is that of a test file. */
  readonly isTest: (path: string) => boolean;
  readonly unmanaged: WeftlyOptions["unmanaged"];
  /** Takes what cannot be linked at all. Whatever the graph can show is left to the checks. */
  readonly report: (finding: Finding) => void;
  /**
   * Reads a file that is not TypeScript, by its path from the project's folder, and has watchers watch it. A guess is
   * watched only if it exists, as `tsc -b` never finds a project with such inputs up to date.
   */
  readonly readInput: (path: string, options?: { readonly isGuess?: boolean }) => Uint8Array | undefined;
}

/** The state of one linking. None of it is part of the graph. */
export interface Linker extends LinkInput {
  readonly types: TypeIndex;
  readonly files: ReadonlyMap<string, FileModel>;
  readonly testFiles: ReadonlySet<string>;
  /** The recorded calls of all files, by the name of what they call. */
  readonly callsByName: ReadonlyMap<string, readonly Call[]>;
  /** The kinds of injection that extensions add. */
  readonly injectionKinds: NonNullable<LinkHooks["injections"]>;
  /** The compiled pointcut of each advice. */
  readonly matchers: Map<Advice, AdviceMatcher>;
  readonly indexes: Map<Application, BeanIndex>;
}

/** The same, once an application's beans are known. */
export interface ApplicationLinker extends Linker {
  readonly application: Application;
  /** The choices made so far, as many injections have the same candidates. */
  readonly choices: Map<string, Decision<Choice>>;
}

export function linkerFor(linker: Linker, application: Application): ApplicationLinker {
  return { ...linker, application, choices: new Map() };
}
