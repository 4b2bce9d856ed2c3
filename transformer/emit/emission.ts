// The transformers that apply a build's outputs.
import type TS from "typescript";
import type { FileOutput } from "../lower/outputs.js";
import { inPlainForm } from "./plain-form.js";
import { transformerFor } from "./transformer.js";

export interface Emission {
  readonly transformers: TS.CustomTransformers;
  /** The same for JavaScript alone, in the slower form that debuggers and coverage tools can follow. */
  readonly plainTransformers: TS.CustomTransformers;
  /** Changes whenever what the build does to a file does. Empty if it does nothing. */
  planHash(fileName: string): string;
}

/** Appends the comment as a statement, which `removeComments` leaves alone. */
function metadataTransformer(
  ts: typeof TS,
  metadataOf: (fileName: string) => string | undefined,
): TS.TransformerFactory<TS.SourceFile | TS.Bundle> {
  return ({ factory }) =>
    (file) => {
      const comment = ts.isSourceFile(file) && metadataOf(file.fileName);
      if (!comment) return file;
      const statements = [...file.statements, factory.createExpressionStatement(factory.createIdentifier(comment))];
      return factory.updateSourceFile(file, ts.setTextRange(factory.createNodeArray(statements), file.statements));
    };
}

export function emissionOf(ts: typeof TS, outputOf: (fileName: string) => FileOutput | undefined): Emission {
  return {
    transformers: {
      before: [transformerFor(ts, (fileName) => outputOf(fileName)?.edits)],
      afterDeclarations: [metadataTransformer(ts, (fileName) => outputOf(fileName)?.metadata)],
    },
    plainTransformers: { before: [transformerFor(ts, (fileName) => inPlainForm(outputOf(fileName)?.edits))] },
    planHash: (fileName) => outputOf(fileName)?.hash ?? "",
  };
}
