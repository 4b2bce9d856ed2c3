// All that a build does to each file, as plain data, and the transformers that apply it.
import { createHash } from "node:crypto";
import type TS from "typescript";
import type { FileModel, Model } from "../model/model.js";
import type { Plan } from "../graph/graph.js";
import type { FileEdits } from "./edits.js";
import { metadataTransformer, metadataWriter } from "./metadata.js";
import { planEdits } from "./file-edits.js";
import { publicationOf } from "./published.js";
import { transformerFor } from "../emit/transformer.js";

export interface FileOutput {
  readonly edits?: FileEdits;
  /** The comment for its declaration file. */
  readonly metadata?: string;
}

/** By path. A file that the build leaves alone has none. */
export type Outputs = ReadonlyMap<string, FileOutput>;

export interface Emission {
  readonly transformers: TS.CustomTransformers;
  /** Changes whenever what the build does to a file does. Empty if it does nothing. */
  planHash(fileName: string): string;
}

/** `require` needs no extension, and ts-node finds a source only by a name that has none. */
function inModuleFormat(edits: FileEdits | undefined, { commonJs }: FileModel): FileEdits | undefined {
  if (!edits || !commonJs) return edits;
  const bare = (specifier: string): string => specifier.replace(/^(\.\.?\/.+)\.js$/, "$1");
  return { ...edits, imports: edits.imports.map(([specifier, alias]) => [bare(specifier), alias]) };
}

export function outputsOf(model: Model, plan: Plan, textOf: (path: string) => string, keepsJsx: boolean): Outputs {
  const publication = publicationOf(model, plan.isTest);
  const allEdits = planEdits(model, plan, publication, textOf, keepsJsx);
  const metadataOf = model.emitsDeclarations ? metadataWriter(model, publication) : undefined;
  const outputs = new Map<string, FileOutput>();
  for (const file of model.files.filter(({ library }) => !library)) {
    const output = { edits: inModuleFormat(allEdits.get(file.path), file), metadata: metadataOf?.(file) };
    if (output.edits ?? output.metadata) outputs.set(file.path, output);
  }
  return outputs;
}

const serialised = new WeakMap<FileOutput, { readonly json: string; readonly hash: string }>();

export function serialise(output: FileOutput): { readonly json: string; readonly hash: string } {
  let known = serialised.get(output);
  if (!known) {
    const json = JSON.stringify(output);
    serialised.set(output, (known = { json, hash: createHash("sha256").update(json).digest("hex").slice(0, 16) }));
  }
  return known;
}

export function emissionOf(ts: typeof TS, outputOf: (fileName: string) => FileOutput | undefined): Emission {
  return {
    transformers: {
      before: [transformerFor(ts, (fileName) => outputOf(fileName)?.edits)],
      afterDeclarations: [metadataTransformer(ts, (fileName) => outputOf(fileName)?.metadata)],
    },
    planHash(fileName) {
      const output = outputOf(fileName);
      return output ? serialise(output).hash : "";
    },
  };
}
