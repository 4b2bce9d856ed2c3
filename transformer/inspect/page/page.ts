// The page of `weftly graph`. The address holds the selection, so Back works and a bean can be linked to.
import { edgesOf, type Edge } from "../graph/edges.js";
import type { ApplicationView, BeanView } from "../views.js";
import { beanDetails, summary } from "./details.js";
import { Drawing } from "./drawing.js";
import { button, html } from "./elements.js";
import { Finder } from "./finder.js";
import { fitsInLayers } from "./layout.js";

const applications = JSON.parse(document.getElementById("applications")!.textContent) as ApplicationView[];
const byId = new Map(applications.flatMap(({ beans }) => beans).map((bean) => [bean.id, bean]));

let application: ApplicationView | undefined;
let beans: BeanView[] = [];
let edges: Edge[] = [];
let selected: BeanView | undefined;
/** Whether a selected bean is drawn with only its neighbours. */
let isFocused = false;
let drawn = "";

function go(app: string, bean?: string): void {
  location.hash = new URLSearchParams(bean === undefined ? { app } : { app, bean }).toString();
}

function select(id: string | undefined): void {
  const isOwn = id === undefined || beans.some((bean) => bean.id === id);
  go(isOwn ? application!.name : byId.get(id)!.application, id);
}

const drawing = new Drawing(select);
const finder = new Finder(select, () => drawing.mark(selected?.id, finder.found));
const details = html("aside", { class: "details", "aria-label": "Details" });
const hint = html("span", { class: "note hint" });
const chooser = html(
  "select",
  { "aria-label": "Application" },
  ...applications.map(({ name }) => html("option", {}, name)),
);
chooser.addEventListener("change", () => go(applications[chooser.selectedIndex]!.name));
const whole = button({}, () => focus(false), "All beans");
const neighbours = button({}, () => focus(true), "Neighbours");

function focus(on: boolean): void {
  isFocused = on;
  render();
}

/** An application's beans, and those of its parents that it gets, directly or not. */
function open(next: ApplicationView): void {
  application = next;
  const all = new Set(next.beans);
  for (const { gets } of all) {
    for (const { id } of gets.flatMap(({ outcomes }) => outcomes.flatMap((outcome) => outcome.beans))) {
      if (byId.has(id)) all.add(byId.get(id)!);
    }
  }
  beans = [...all].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  edges = edgesOf(beans);
  isFocused = !fitsInLayers(beans.length, edges.length);
  chooser.selectedIndex = applications.indexOf(next);
  document.title = `${next.name}: beans`;
  finder.show(beans);
}

function draw(): void {
  const centre = isFocused ? selected?.id : undefined;
  const key = JSON.stringify([application!.name, centre]);
  if (key === drawn) return selected && drawing.reveal(selected.id);
  drawn = key;
  const own = centre === undefined ? edges : edges.filter(({ from, to }) => from === centre || to === centre);
  const near = new Set([centre, ...own.flatMap(({ from, to }) => [from, to])]);
  drawing.draw(centre === undefined ? beans : beans.filter(({ id }) => near.has(id)), own, centre !== undefined);
}

function render(): void {
  const address = new URLSearchParams(location.hash.slice(1));
  const wanted = applications.find(({ name }) => name === address.get("app")) ?? applications[0]!;
  if (wanted !== application) open(wanted);
  selected = beans.find(({ id }) => id === address.get("bean"));
  draw();
  drawing.mark(selected?.id, finder.found);
  finder.mark(selected?.id);
  details.replaceChildren(html("div", {}, ...(selected ? beanDetails(selected, select) : summary(wanted, select))));
  details.scrollTop = 0;
  neighbours.disabled = !selected;
  neighbours.ariaPressed = String(isFocused && !!selected);
  whole.ariaPressed = String(!isFocused || !selected);
  hint.textContent = drawing.isMap ? "Grouped by package. Point at a bean to see its arrows." : "";
}

const key = (kind: string, text: string): HTMLElement => html("span", {}, html("i", { class: kind }), text);

document.body.append(
  html(
    "nav",
    { class: "finder" },
    applications.length > 1 ? chooser : html("h1", {}, applications[0]!.name),
    ...finder.elements,
  ),
  html(
    "main",
    {},
    html(
      "div",
      { class: "toolbar" },
      html("span", { class: "buttons" }, whole, neighbours),
      hint,
      html(
        "span",
        { class: "buttons" },
        button({ "aria-label": "Zoom out" }, () => drawing.viewport.zoom(1 / 1.4), "−"),
        button({ "aria-label": "Zoom in" }, () => drawing.viewport.zoom(1.4), "+"),
        button({}, () => drawing.fit(), "Fit"),
      ),
    ),
    drawing.element,
    html(
      "div",
      { class: "legend note" },
      key("gets", "gets"),
      key("deferred", "looks up when used"),
      key("cycle", "cycle"),
      key("advice", "advises"),
    ),
  ),
  details,
);

addEventListener("hashchange", render);
addEventListener("resize", () => drawing.fit());
addEventListener("keydown", (event) => {
  if (event.key === "Escape") select(undefined);
  if (event.key !== "/" || event.target === finder.input) return;
  event.preventDefault();
  finder.input.select();
});
render();
