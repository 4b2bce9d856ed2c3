// The paths of arrows.
import type { Box, Point } from "./layout.js";

/** An arrow as the layout gives it: from border to border, by way of a point in each gap and layer between. */
export interface Course {
  readonly from: Box;
  readonly to: Box;
  readonly points: readonly Point[];
}

const turned = ({ x, y, width, height }: Box): Box => ({ x: y, y: x, width: height, height: width });
const middle = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

/** Arrows cross layers straight and turn only in the gaps, so that none runs behind a bean. */
export function pathsInLayers(courses: readonly Course[], boxes: readonly Box[], isSideways: boolean): string[] {
  // All is worked out for layers that run downwards.
  const upright = (box: Box): Box => (isSideways ? turned(box) : box);
  const text = (x: number, y: number): string => (isSideways ? `${y} ${x}` : `${x} ${y}`);
  const layers = boxes.map(upright);
  const reachAt = (y: number): number =>
    Math.max(0, ...layers.filter((box) => Math.abs(middle(box).y - y) < 1).map(({ height }) => height / 2));

  const ends = courses.flatMap(({ from, to, points }) => {
    const inner = points.slice(1, -1).map(({ x, y }) => (isSideways ? { x: y, y: x } : { x, y }));
    const crossings = inner.filter(({ y }) => reachAt(y) > 0);
    const way = Math.sign(middle(upright(to)).y - middle(upright(from)).y);
    return [
      { box: from, side: way, towards: (crossings[0] ?? middle(upright(to))).x, crossings },
      { box: to, side: -way, towards: (crossings.at(-1) ?? middle(upright(from))).x, crossings },
    ];
  });
  /** The arrows at one side of a bean are spread along it, in the order of where they lead. */
  const portOf = (end: (typeof ends)[number]): Point => {
    const sharing = ends
      .filter(({ box, side }) => box === end.box && side === end.side)
      .sort((a, b) => a.towards - b.towards);
    const box = upright(end.box);
    const step = Math.min(16, (box.width - 12) / sharing.length);
    const { x, y } = middle(box);
    return { x: x + (sharing.indexOf(end) - (sharing.length - 1) / 2) * step, y: y + (end.side * box.height) / 2 };
  };

  return courses.map(({ from, to }, index) => {
    if (from === to) return loopOn(from);
    const [start, end] = [ends[2 * index]!, ends[2 * index + 1]!];
    const [first, last] = [portOf(start), portOf(end)];
    const stops = [
      { x: first.x, y: middle(upright(from)).y },
      ...start.crossings,
      { x: last.x, y: middle(upright(to)).y },
    ];
    const turns = stops.slice(1).map((next, before) => {
      const { x, y } = stops[before]!;
      // The last stretch is straight, for the arrow's head.
      const head = next === stops.at(-1) ? 8 : 0;
      const [leave, arrive] = [y + start.side * reachAt(y), next.y - start.side * (reachAt(next.y) + head)];
      const half = (leave + arrive) / 2;
      return `L${text(x, leave)}C${text(x, half)} ${text(next.x, half)} ${text(next.x, arrive)}`;
    });
    return `M${text(first.x, first.y)}${turns.join("")}L${text(last.x, last.y)}`;
  });
}

function loopOn({ x, y, width }: Box): string {
  return `M${x + width - 14} ${y}c0 -22 36 -22 32 0s-10 14 -18 14`;
}

/** On a map, from the side of one box to the facing side of the other. */
export function pathOnMap(from: Box, to: Box): string {
  if (from === to) return loopOn(from);
  const [y1, y2] = [middle(from).y, middle(to).y];
  const [x1, out] = to.x >= from.x ? [from.x + from.width, 60] : [from.x, -60];
  const [x2, back] = to.x > from.x ? [to.x, -60] : [to.x + to.width, 60];
  return `M${x1} ${y1}C${x1 + out} ${y1} ${x2 + back} ${y2} ${x2} ${y2}`;
}
