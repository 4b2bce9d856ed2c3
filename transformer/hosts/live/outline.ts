// Decides whether an edit to one file can change the JavaScript of the others.
import type TS from "typescript";

/**
 * A file's text without the bodies of its functions. Through decorator metadata and declarations, types reach other files'
 * output, so there a body stays if a return type is inferred from it.
 */
function outlineOf(ts: typeof TS, file: TS.SourceFile, options: TS.CompilerOptions): string {
  const parts: string[] = [];
  let from = 0;
  const visit = (node: TS.Node): void => {
    const { body, type } = ts.isFunctionLike(node)
      ? (node as TS.FunctionLikeDeclaration)
      : ({} as TS.FunctionLikeDeclaration);
    if (!body || ((options.emitDecoratorMetadata || options.declaration) && !type)) return ts.forEachChild(node, visit);
    parts.push(file.text.slice(from, body.pos));
    from = body.end;
  };
  visit(file);
  return JSON.stringify([...parts, file.text.slice(from)]);
}

/** Whether a file differs from its old text only inside bodies that no other file's output depends on. */
export function hasSameOutline(
  ts: typeof TS,
  oldText: string,
  file: TS.SourceFile,
  options: TS.CompilerOptions,
): boolean {
  if (!/\.[cm]?tsx?$/.test(file.fileName)) return false;
  const old = ts.createSourceFile(file.fileName, oldText, file.languageVersion);
  return outlineOf(ts, old, options) === outlineOf(ts, file, options);
}

/**
 * Whether a file whose text and weaving are as before also has the same output in `after`. Other files have a say in
 * it through a const enum's values, decorator metadata, and whether an export is only a type.
 */
export function keepsOtherOutputs(ts: typeof TS, before: TS.Program, after: TS.Program): boolean {
  const options = after.getCompilerOptions();
  const files = after.getSourceFiles();
  if ((options.isolatedModules || options.verbatimModuleSyntax) && !options.emitDecoratorMetadata) return true;
  if (files.length !== before.getSourceFiles().length) return false;
  return files.every((file) => {
    const old = before.getSourceFile(file.fileName);
    if (!old || old.impliedNodeFormat !== file.impliedNodeFormat) return false;
    return old.text === file.text || hasSameOutline(ts, old.text, file, options);
  });
}
