// All that a build does to each file, as plain data.
import { createHash } from "node:crypto";
import type { Graph } from "../graph/graph.js";
import type { FileEdits } from "./edits.js";
import { fileEditsOf } from "./file-edits.js";
import type { Lowering } from "./lowerings.js";
import { metadataWriter } from "./metadata.js";
import { publicationOf } from "./published.js";

export interface FileOutput {
  readonly edits?: FileEdits;
  /** The comment for its declaration file. */
  readonly metadata?: string;
  /** Changes whenever the edits or the comment do. */
  readonly hash: string;
}

/** By path. A file that the build leaves alone has none. */
export type Outputs = ReadonlyMap<string, FileOutput>;

export function fileOutputOf(edits: FileEdits | undefined, metadata: string | undefined): FileOutput {
  const hash = createHash("sha256")
    .update(JSON.stringify([edits, metadata]))
    .digest("hex");
  return { edits, metadata, hash: hash.slice(0, 16) };
}

/** Lowers the graph. `textOf` gives a file's source. */
export function outputsOf(lower: Lowering, graph: Graph, textOf: (path: string) => string, keepsJsx: boolean): Outputs {
  const { model } = lower;
  const publication = publicationOf(model, graph.testFiles);
  const allEdits = fileEditsOf(lower, graph, publication, textOf, keepsJsx);
  const metadataOf = model.emitsDeclarations ? metadataWriter(model, publication) : undefined;
  const outputs = new Map<string, FileOutput>();
  for (const file of model.files.filter(({ library }) => !library)) {
    const [edits, metadata] = [allEdits.get(file.path), metadataOf?.(file)];
    if (edits ?? metadata) outputs.set(file.path, fileOutputOf(edits, metadata));
  }
  return outputs;
}
