import type TS from "typescript";
import type { IgnoreComment } from "../model/model.js";
import { identityOf } from "./identity.js";
import { placeIn, type Scanner } from "./scanner.js";

const COMMENT = /\/\/[ \t]*weftly-ignore(?![\w-])[ \t]*([\w-]*)/g;

/** The token that holds an offset, or whose leading comments do. */
function tokenAround(node: TS.Node, offset: number): TS.Node {
  const child = node.getChildren().find(({ pos, end }) => pos <= offset && offset < end);
  return child ? tokenAround(child, offset) : node;
}

/** The file's `// weftly-ignore` comments. Text in a string or inside another comment is none. */
export function ignoreCommentsIn(scanner: Scanner, file: TS.SourceFile): IgnoreComment[] {
  const { ts } = scanner;
  const lineOf = (node: TS.Node): number => file.getLineAndCharacterOfPosition(node.getStart(file)).line + 1;
  return [...file.text.matchAll(COMMENT)].flatMap(({ 0: text, 1: id, index }) => {
    const next = tokenAround(file, index);
    const comments = [ts.getLeadingCommentRanges, ts.getTrailingCommentRanges].flatMap(
      (ranges) => ranges(file.text, next.pos) ?? [],
    );
    if (ts.isJsxText(next) || !comments.some(({ pos }) => pos === index)) return [];
    // Above a decorator, it covers the declaration as far as its name, where some warnings stand.
    const declared = ts.isDecorator(next.parent) && (next.parent.parent as TS.NamedDeclaration).name;
    const at = placeIn(identityOf(scanner, file).path, file, index, index + text.length);
    scanner.consulted.add(at.file);
    return { id: id!, at, firstLine: lineOf(next), lastLine: lineOf(declared || next) };
  });
}
