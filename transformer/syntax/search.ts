// Searches of a node and all below it, in source order.
import type TS from "typescript";

export function someNode(ts: typeof TS, root: TS.Node, test: (node: TS.Node) => boolean | undefined): boolean {
  const visit = (node: TS.Node): boolean => test(node) || !!ts.forEachChild(node, visit);
  return visit(root);
}

/** What `pick` gives for each node. A node that `stopsAt` accepts is offered too, but nothing inside it is. */
export function findAll<Found>(
  ts: typeof TS,
  root: TS.Node,
  pick: (node: TS.Node) => Found | false | undefined,
  stopsAt?: (node: TS.Node) => boolean,
): Found[] {
  const all: Found[] = [];
  const visit = (node: TS.Node): void => {
    const found = pick(node);
    if (found) all.push(found);
    if (!stopsAt?.(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return all;
}

export const mentions = (ts: typeof TS, root: TS.Node, name: string): boolean =>
  someNode(ts, root, (node) => ts.isIdentifier(node) && node.text === name);
