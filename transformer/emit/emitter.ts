import type TS from "typescript";
import type { FileEdits } from "../lower/edits.js";

/** What the functions that rewrite one file share. */
export interface Emitter {
  readonly ts: typeof TS;
  readonly context: TS.TransformationContext;
  readonly factory: TS.NodeFactory;
  readonly edits: FileEdits;
}

/**
 * Generated JavaScript as one node. The printer writes an identifier's text as it is, so a table of thousands of rows
 * keeps its layout and is not walked by each of the compiler's own transformers. The text must be valid ES2020.
 */
export function verbatim({ ts, factory, context }: Emitter, text: string): TS.Identifier {
  const isCrLf = context.getCompilerOptions().newLine === ts.NewLineKind.CarriageReturnLineFeed;
  return factory.createIdentifier(isCrLf ? text.replace(/\r?\n/g, "\r\n") : text);
}

export function constStatement(
  { ts, factory }: Emitter,
  name: string,
  value: TS.Expression,
  modifiers?: TS.Modifier[],
): TS.Statement {
  const declaration = factory.createVariableDeclaration(name, undefined, undefined, value);
  return factory.createVariableStatement(
    modifiers,
    factory.createVariableDeclarationList([declaration], ts.NodeFlags.Const),
  );
}

export function parameter({ ts, factory }: Emitter, name: string, rest = false): TS.ParameterDeclaration {
  return factory.createParameterDeclaration(
    undefined,
    rest ? factory.createToken(ts.SyntaxKind.DotDotDotToken) : undefined,
    name,
  );
}

/** `[key]`, where `key` names a constant. */
export function computedKey({ factory }: Emitter, key: string): TS.ComputedPropertyName {
  return factory.createComputedPropertyName(factory.createIdentifier(key));
}

/** `static [key]() { return value; }` */
export function staticMethod(
  emitter: Emitter,
  key: string,
  value: TS.Expression,
  parameter?: string,
): TS.MethodDeclaration {
  const { ts, factory } = emitter;
  const body = factory.createBlock([factory.createReturnStatement(value)], true);
  const modifiers = [factory.createModifier(ts.SyntaxKind.StaticKeyword)];
  return factory.createMethodDeclaration(
    modifiers,
    undefined,
    computedKey(emitter, key),
    undefined,
    undefined,
    parameter ? [factory.createParameterDeclaration(undefined, undefined, parameter)] : [],
    undefined,
    body,
  );
}
