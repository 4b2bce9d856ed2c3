// Recognises an edit that no other file can notice.
import type TS from "typescript";
import { boundNames, valueNamesIn } from "../syntax/value-names.js";

/** The text from `start` to `end` was replaced by text that is `growth` longer. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly growth: number;
}

function differenceOf(before: string, after: string): TextEdit {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let tail = 0;
  while (tail < shorter - start && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return { start, end: before.length - tail, growth: after.length - before.length };
}

/** The outermost body around a stretch of text whose function states its return type, so that nothing is inferred from it. */
function sealedBodyAround(ts: typeof TS, file: TS.SourceFile, start: number, end: number): TS.Node | undefined {
  const visit = (node: TS.Node): TS.Node | undefined => {
    if (node.pos >= start || node.end <= end) return undefined;
    const body = ts.isFunctionLike(node) && node.type ? (node as TS.FunctionLikeDeclaration).body : undefined;
    return body && ts.isBlock(body) && body.getStart(file) < start && end < body.end
      ? body
      : ts.forEachChild(node, visit);
  };
  return ts.forEachChild(file, visit);
}

/** What the build reads from anywhere in a file: which imports load, and which names its additions must avoid. */
function namesOf(ts: typeof TS, file: TS.SourceFile): string {
  const used = valueNamesIn(ts, file);
  const imported = file.statements
    .filter(ts.isImportDeclaration)
    .flatMap(({ importClause }) => (importClause ? boundNames(ts, importClause) : []));
  const taken = file.text.match(/[\p{ID_Continue}$]+/gu)?.filter((word) => word.includes("$") && word !== "$") ?? [];
  return JSON.stringify([imported.filter((name) => used.has(name)), [...new Set(taken)].sort()]);
}

/** Whether a body holds one of these methods' names other than to call it. */
function takesHoldOf(body: string, methods: ReadonlySet<string>): boolean {
  return [...body.matchAll(/(#?[\p{ID_Continue}$]+)(\()?/gu)].some(([, word, call]) => !call && methods.has(word!));
}

/**
 * The edit that turned `oldText` into `file`, if it lies inside one body that no type is inferred from,
 * and which only calls the `watched` methods.
 */
export function bodyEditOf(
  ts: typeof TS,
  oldText: string,
  file: TS.SourceFile,
  watched: ReadonlySet<string>,
): TextEdit | undefined {
  if (file.isDeclarationFile || !/\.[cm]?tsx?$/.test(file.fileName)) return undefined;
  const edit = differenceOf(oldText, file.text);
  const body = sealedBodyAround(ts, file, edit.start, edit.end + edit.growth);
  if (!body) return undefined;
  const old = ts.createSourceFile(file.fileName, oldText, file.languageVersion);
  const oldBody = sealedBodyAround(ts, old, edit.start, edit.end);
  const isSameBody = oldBody?.pos === body.pos && oldBody.end + edit.growth === body.end;
  if (!isSameBody || takesHoldOf(oldBody.getText(old) + body.getText(file), watched)) return undefined;
  return namesOf(ts, old) === namesOf(ts, file) ? edit : undefined;
}
