// Where beans and arrows go: in layers while that stays readable, and otherwise as a map of packages.
import { graphlib, layout } from "@dagrejs/dagre";
import type { Edge } from "../graph/edges.js";
import type { BeanView } from "../views.js";
import { pathsInLayers } from "./routes.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  readonly boxes: ReadonlyMap<string, Box>;
  /** Absent on a map, which draws only the arrows of the bean in view. */
  readonly routes?: ReadonlyMap<Edge, string>;
  readonly groups: readonly (Box & { readonly title: string })[];
  readonly width: number;
  readonly height: number;
}

export const fitsInLayers = (beans: number, edges: number): boolean => beans <= 60 && edges <= 150;

const ruler = document.createElement("canvas").getContext("2d")!;
let rulerFont = "";

function widthOf(text: string, font: string): number {
  if (font !== rulerFont) ruler.font = `${(rulerFont = font)} system-ui, sans-serif`;
  return ruler.measureText(text).width;
}

export const NAME_FONT = "600 13px";
export const TYPE_FONT = "11px";
export const PADDING = 12;

export function shortened(text: string, font: string, width: number): string {
  const full = widthOf(text, font);
  if (full <= width + 1) return text;
  return `${[...text].slice(0, Math.max(1, Math.floor((text.length * width) / full) - 2)).join("")}…`;
}

/** The type, or what matters more. */
export function captionOf({ name, type, scope, origin }: BeanView): string {
  const isObvious = name.toLowerCase() === type.toLowerCase();
  return [isObvious ? origin.replace(/ (class|method .*)$/, "") : type, scope !== "singleton" && scope]
    .filter(Boolean)
    .join(" · ");
}

function inLayers(beans: readonly BeanView[], edges: readonly Edge[], isSideways: boolean): Layout {
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: isSideways ? "LR" : "TB", nodesep: 16, edgesep: 10, ranksep: isSideways ? 110 : 58 });
  // Numbers, as the library keeps its nodes in plain objects.
  const keys = new Map(beans.map(({ id }, index) => [id, String(index)]));
  for (const bean of beans) {
    const text = Math.max(widthOf(bean.name, NAME_FONT), widthOf(captionOf(bean), TYPE_FONT));
    graph.setNode(keys.get(bean.id)!, { width: Math.min(220, Math.max(60, text)) + 2 * PADDING, height: 46 });
  }
  const labels = edges.map(({ from, to, kind }, index) => {
    const label: { weight: number; points?: Point[] } = { weight: kind === "advice" ? 1 : 2 };
    graph.setEdge(keys.get(from)!, keys.get(to)!, label, String(index));
    return label;
  });
  layout(graph);
  const boxes = beans.map(({ id }): [string, Box] => {
    const { x, y, width, height } = graph.node(keys.get(id)!) as Box;
    return [id, { x: x - width / 2, y: y - height / 2, width, height }];
  });
  const { width = 0, height = 0 } = graph.graph() as Partial<Box>;
  const boxOf = new Map(boxes);
  const courses = edges.map(({ from, to }, index) => ({
    from: boxOf.get(from)!,
    to: boxOf.get(to)!,
    points: labels[index]!.points ?? [],
  }));
  const paths = pathsInLayers(courses, [...boxOf.values()], isSideways);
  return {
    boxes: boxOf,
    routes: new Map(edges.map((edge, index) => [edge, paths[index]!])),
    groups: [],
    width,
    height,
  };
}

const CELL = { width: 176, height: 26, gap: 6 };
const FRAME = { side: 12, top: 58, gap: 28 };

function asMap(beans: readonly BeanView[], aspectRatio: number): Layout {
  const packages = new Map<string, BeanView[]>();
  for (const bean of beans) if (!packages.get(bean.group)?.push(bean)) packages.set(bean.group, [bean]);
  const [across, down] = [CELL.width + CELL.gap, CELL.height + CELL.gap];
  const area = beans.length * across * down * 1.1 + packages.size * across * 100;
  const columns = Math.max(1, Math.round(Math.sqrt(area * aspectRatio) / across));
  // Packages are stacked in lanes of one width, each into the shortest lane.
  const lanes = Math.min(
    packages.size,
    Math.ceil(columns / 2),
    Math.ceil(beans.length / Math.max(...[...packages.values()].map(({ length }) => length))),
  );
  const perLane = Math.max(1, Math.round(columns / lanes));
  const width = perLane * across - CELL.gap + 2 * FRAME.side;
  const heights = Array.from({ length: lanes }, () => 0);
  const boxes = new Map<string, Box>();
  const groups = [...packages]
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([name, members]) => {
      const lane = heights.indexOf(Math.min(...heights));
      const [x, y] = [lane * (width + FRAME.gap), heights[lane]!];
      members.forEach(({ id }, index) => {
        const [left, top] = [(index % perLane) * across, Math.floor(index / perLane) * down];
        boxes.set(id, { x: x + FRAME.side + left, y: y + FRAME.top + top, width: CELL.width, height: CELL.height });
      });
      const height = FRAME.top + Math.ceil(members.length / perLane) * down - CELL.gap + FRAME.side;
      heights[lane] = y + height + FRAME.gap;
      return { x, y, width, height, title: name || "(root package)" };
    });
  return { boxes, groups, width: lanes * (width + FRAME.gap) - FRAME.gap, height: Math.max(...heights) - FRAME.gap };
}

/** With `isStar`, all arrows meet at one bean, so a map loses little and is preferred to layers too small to read. */
export function layoutOf(
  beans: readonly BeanView[],
  edges: readonly Edge[],
  room: Pick<Box, "width" | "height">,
  isStar = false,
): Layout {
  if (beans.length === 0) return { boxes: new Map(), groups: [], width: 1, height: 1 };
  const scaleOf = ({ width, height }: Layout): number => Math.min(1, room.width / width, room.height / height);
  try {
    const layouts = fitsInLayers(beans.length, edges.length)
      ? [false, true].map((way) => inLayers(beans, edges, way))
      : [];
    const [best] = layouts.sort((a, b) => scaleOf(b) - scaleOf(a));
    if (best && (!isStar || scaleOf(best) > 0.55)) return best;
  } catch (error) {
    // The library gives up on some graphs. A map can always be drawn.
    console.warn(error);
  }
  return asMap(beans, room.width / room.height || 1);
}
