import type { Finding } from "../messages/finding.js";
import type { FileModel, Model } from "../model/model.js";
import type { Application } from "../graph/graph.js";
import type { TypeIndex } from "../model/type-index.js";

/** What every step of linking can ask. */
export interface Linker {
  readonly model: Model;
  readonly types: TypeIndex;
  readonly files: ReadonlyMap<string, FileModel>;
  /** Whether a path, relative to the folder that is scanned, is that of a test file. */
  readonly isTest: (path: string) => boolean;
  readonly report: (finding: Finding) => void;
  /** Reads a file that is not TypeScript, by its path from the project's folder, and has watchers watch it. */
  readonly readInput: (path: string) => Uint8Array | undefined;
}

/** The same, once an application's beans are known. */
export interface ApplicationLinker extends Linker {
  readonly application: Application;
}
