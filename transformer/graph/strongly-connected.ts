/** The groups of nodes that can all reach each other, if they hold a cycle. Tarjan's algorithm, without recursion. */
export function stronglyConnected<Node>(nodes: readonly Node[], next: (node: Node) => readonly Node[]): Node[][] {
  const groups: Node[][] = [];
  /** A node's place in `open`, or `Infinity` once its group is complete. */
  const places = new Map<Node, number>();
  const open: Node[] = [];
  const visits: { node: Node; targets: readonly Node[]; cursor: number; lowest: number }[] = [];
  const enter = (node: Node): void => {
    places.set(node, open.length);
    visits.push({ node, targets: next(node), cursor: 0, lowest: open.length });
    open.push(node);
  };
  for (const root of nodes) {
    if (!places.has(root)) enter(root);
    for (let visit; (visit = visits.at(-1));) {
      const target = visit.targets[visit.cursor++];
      if (target !== undefined) {
        if (places.has(target)) visit.lowest = Math.min(visit.lowest, places.get(target)!);
        else enter(target);
        continue;
      }
      visits.pop();
      const parent = visits.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest < places.get(visit.node)!) continue;
      const group = open.splice(visit.lowest);
      for (const node of group) places.set(node, Infinity);
      if (group.length > 1 || visit.targets.includes(visit.node)) groups.push(group);
    }
  }
  return groups;
}
