import type TS from "typescript";
import type { FileEdits } from "../lower/edits.js";

/** What the functions that rewrite one file share. */
export interface Emitter {
  readonly ts: typeof TS;
  readonly context: TS.TransformationContext;
  readonly factory: TS.NodeFactory;
  readonly edits: FileEdits;
  /**
   * Asks for the form that test runners and `weftly dev` use. Each piece of the user's code appears in it exactly once,
   * so a breakpoint has one place to stop, and a coverage tool counts what it would count without Weftly.
   */
  readonly isPlain: boolean;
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

interface MethodParts extends Partial<Pick<TS.MethodDeclaration, "asteriskToken" | "typeParameters" | "type">> {
  readonly modifiers?: readonly TS.ModifierLike[];
  readonly parameters?: readonly TS.ParameterDeclaration[];
}

export function method(
  emitter: Emitter,
  name: TS.PropertyName,
  body: TS.Block,
  parts: MethodParts = {},
): TS.MethodDeclaration {
  const { factory } = emitter;
  const { modifiers, asteriskToken: star, typeParameters, parameters = [], type } = parts;
  return factory.createMethodDeclaration(modifiers, star, name, undefined, typeParameters, parameters, type, body);
}

/**
 * Istanbul, on which Jest and Vitest build their reports, counts any generated code that shares a line with the user's.
 * So the plain form tells it not to. `@preserve` carries the hint through Vite's own transform.
 */
export function uncounted<Node extends TS.Node>({ ts, isPlain }: Emitter, node: Node): Node {
  const hint = " istanbul ignore next -- @preserve ";
  return isPlain ? ts.addSyntheticLeadingComment(node, ts.SyntaxKind.MultiLineCommentTrivia, hint) : node;
}
