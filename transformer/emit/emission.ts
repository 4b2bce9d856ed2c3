// The transformers that apply a build's outputs.
import type TS from "typescript";
import type { FileOutput } from "../lower/outputs.js";
import { editFile } from "./transformer.js";

export interface Emission {
  readonly transformers: TS.CustomTransformers;
  /** The same for JavaScript alone, in the slower form that debuggers and coverage tools can follow. */
  readonly plainTransformers: TS.CustomTransformers;
  /** Changes whenever what the build does to a file does. Empty if it does nothing. */
  planHash(fileName: string): string;
}

type OutputOf = (fileName: string) => FileOutput | undefined;

/** Appends the comment as a statement, which `removeComments` leaves alone. */
function metadataTransformer(ts: typeof TS, outputOf: OutputOf): TS.TransformerFactory<TS.SourceFile | TS.Bundle> {
  return ({ factory }) =>
    (file) => {
      const comment = ts.isSourceFile(file) && outputOf(file.fileName)?.metadata;
      if (!comment) return file;
      const statements = [...file.statements, factory.createExpressionStatement(factory.createIdentifier(comment))];
      return factory.updateSourceFile(file, ts.setTextRange(factory.createNodeArray(statements), file.statements));
    };
}

export function emissionOf(ts: typeof TS, outputOf: OutputOf): Emission {
  function editor(isPlain: boolean): TS.TransformerFactory<TS.SourceFile> {
    return (context) => (file) => {
      const edits = outputOf(file.fileName)?.edits;
      return edits ? editFile({ ts, context, factory: context.factory, edits, isPlain }, file) : file;
    };
  }
  return {
    transformers: { before: [editor(false)], afterDeclarations: [metadataTransformer(ts, outputOf)] },
    plainTransformers: { before: [editor(true)] },
    planHash: (fileName) => outputOf(fileName)?.hash ?? "",
  };
}
