import type TS from "typescript";

/** The innermost node at a position, or that ends there. */
export function nodeAt(file: TS.SourceFile, position: number): TS.Node {
  let node: TS.Node = file;
  const holds = (child: TS.Node): TS.Node | undefined =>
    child.getStart(file) <= position && position <= child.end ? child : undefined;
  for (let inner: TS.Node | undefined = node; inner; inner = node.forEachChild(holds)) node = inner;
  return node;
}
