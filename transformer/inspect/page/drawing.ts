// The picture of some beans and the arrows between them.
import { marksOf, type Edge } from "../graph/edges.js";
import type { BeanView } from "../views.js";
import { svg } from "./elements.js";
import { captionOf, layoutOf, NAME_FONT, PADDING, shortened, TYPE_FONT } from "./layout.js";
import type { Box, Layout } from "./layout.js";
import { pathOnMap } from "./routes.js";
import { Viewport } from "./viewport.js";

function nodeOf(bean: BeanView, { x, y, width, height }: Box): SVGGElement {
  const room = width - 2 * PADDING;
  const isTall = height > 30;
  return svg(
    "g",
    { class: ["bean", ...marksOf(bean)].join(" "), transform: `translate(${x} ${y})` },
    svg("title", {}, `${bean.name}: ${bean.type}`),
    svg("rect", { width, height, rx: isTall ? 8 : 5 }),
    svg("text", { class: "name", x: PADDING, y: isTall ? 20 : 17.5 }, shortened(bean.name, NAME_FONT, room)),
    isTall && svg("text", { class: "caption", x: PADDING, y: 36 }, shortened(captionOf(bean), TYPE_FONT, room)),
  );
}

function arrowheads(): SVGDefsElement {
  const size = {
    viewBox: "0 0 10 10",
    refX: 9,
    refY: 5,
    markerWidth: 9,
    markerHeight: 9,
    markerUnits: "userSpaceOnUse",
  };
  const heads = ["gets", "cycle", "advice", "near"].map((kind) =>
    svg("marker", { ...size, id: `head-${kind}`, orient: "auto" }, svg("path", { d: "M0 1L10 5L0 9z" })),
  );
  return svg("defs", {}, ...heads);
}

/** On a map, more arrows than this would hide the beans that they point at. */
const MOST_ARROWS = 40;

export class Drawing {
  readonly #content = svg("g");
  readonly #arrows = svg("g");
  readonly element = svg("svg", { role: "img", "aria-label": "The graph of beans" }, arrowheads(), this.#content);
  readonly viewport = new Viewport(this.element, this.#content);
  #layout: Layout = layoutOf([], [], { width: 1, height: 1 });
  #edges: readonly Edge[] = [];
  #nodes = new Map<string, SVGGElement>();
  #selected: string | undefined;

  constructor(private readonly select: (id: string | undefined) => void) {
    this.element.addEventListener("click", () => this.viewport.dragged || select(undefined));
  }

  get isMap(): boolean {
    return !this.#layout.routes;
  }

  draw(beans: readonly BeanView[], edges: readonly Edge[], isStar: boolean): void {
    this.#edges = edges;
    this.#layout = layoutOf(beans, edges, this.element.getBoundingClientRect(), isStar);
    this.element.classList.toggle("map", this.isMap);
    this.#nodes = new Map(beans.map((bean) => [bean.id, nodeOf(bean, this.#layout.boxes.get(bean.id)!)]));
    for (const [id, node] of this.#nodes) {
      node.addEventListener("click", (event) => {
        event.stopPropagation();
        this.select(id);
      });
      node.addEventListener("pointerenter", () => this.#selected ?? this.#emphasise(id));
      node.addEventListener("pointerleave", () => this.#selected ?? this.#emphasise(undefined));
    }
    const groups = this.#layout.groups.map(({ title, ...box }) => {
      const label = svg(
        "text",
        { x: box.x + PADDING, y: box.y + 42 },
        shortened(title, "600 38px", box.width - 2 * PADDING),
      );
      label.addEventListener("click", (event) => {
        event.stopPropagation();
        this.viewport.fit({ ...box, height: Math.min(box.height, this.element.clientHeight) });
      });
      return svg("g", { class: "package" }, svg("title", {}, title), svg("rect", { ...box, rx: 12 }), label);
    });
    const nodes = svg("g", {}, ...this.#nodes.values());
    this.#content.replaceChildren(...groups, ...(this.isMap ? [nodes, this.#arrows] : [this.#arrows, nodes]));
    this.fit();
  }

  fit(): void {
    this.viewport.fit({ x: 0, y: 0, width: this.#layout.width, height: this.#layout.height });
  }

  /** Marks the selected bean, and those that a search has found. */
  mark(selected: string | undefined, found: ReadonlySet<string> | undefined): void {
    this.#selected = selected;
    this.element.classList.toggle("searching", !!found && selected === undefined);
    this.element.classList.toggle("selecting", selected !== undefined);
    for (const [id, node] of this.#nodes) {
      node.classList.toggle("selected", id === selected);
      node.classList.toggle("found", !!found?.has(id));
    }
    this.#emphasise(selected);
  }

  reveal(id: string): void {
    const box = this.#layout.boxes.get(id);
    if (box) this.viewport.reveal(box);
  }

  #emphasise(id: string | undefined): void {
    const { routes, boxes } = this.#layout;
    const own = new Set(this.#edges.filter(({ from, to }) => from === id || to === id));
    const near = new Set([id, ...[...own].flatMap(({ from, to }) => [from, to])]);
    for (const [each, node] of this.#nodes) node.classList.toggle("near", near.has(each));
    const shown = routes ? this.#edges : own.size <= MOST_ARROWS ? [...own] : [];
    const arrows = shown.map((edge) => {
      const d = routes?.get(edge) ?? pathOnMap(boxes.get(edge.from)!, boxes.get(edge.to)!);
      return svg("path", { class: `arrow ${edge.kind}${own.has(edge) ? " near" : ""}`, d });
    });
    this.#arrows.replaceChildren(...arrows);
  }
}
