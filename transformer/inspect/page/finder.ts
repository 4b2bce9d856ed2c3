// The search field, the filters, and the list of the beans that pass both.
import { marksOf } from "../graph/edges.js";
import { counted } from "../text/lines.js";
import type { BeanView } from "../views.js";
import { button, html } from "./elements.js";

const MARKS = ["aspect", "advised", "cycle", "conditional", "unused"];

function wordsOf({ name, aliases, type, group, at, conditions, methods }: BeanView): string {
  const advice = methods.flatMap(({ method, steps }) => [method, ...steps.map(({ kind, what }) => `${kind} ${what}`)]);
  return [name, ...aliases, type, group, at.replace(/:\d+:\d+$/, ""), ...conditions, ...advice]
    .join("\n")
    .toLowerCase();
}

export class Finder {
  readonly input = html("input", { type: "search", placeholder: "Search  ( / )", "aria-label": "Search beans" });
  readonly #filters = html("div", { class: "tags" });
  readonly #status = html("div", { class: "note", role: "status" });
  readonly #list = html("div", { class: "list" });
  readonly elements = [this.input, this.#filters, this.#status, this.#list];
  #rows: { bean: BeanView; words: string; row: HTMLElement }[] = [];
  #mark: string | undefined;
  /** Absent while there is neither a search nor a filter. */
  found: Set<string> | undefined;

  constructor(
    private readonly select: (id: string) => void,
    private readonly changed: () => void,
  ) {
    this.input.addEventListener("input", () => this.#search());
    this.input.addEventListener("keydown", ({ key }) => key === "Enter" && this.#list.querySelector("button")?.click());
    for (const element of [this.input, this.#list] as HTMLElement[]) {
      element.addEventListener("keydown", (event) => this.#step(event));
    }
  }

  show(beans: readonly BeanView[]): void {
    this.#rows = beans.map((bean) => {
      const dot = html("span", { class: ["dot", ...marksOf(bean)].join(" ") });
      const row = button({ title: bean.type }, () => this.select(bean.id), dot, html("span", {}, bean.name));
      return { bean, words: wordsOf(bean), row };
    });
    this.#mark = undefined;
    const filters = MARKS.flatMap((mark) => {
      const count = beans.filter((bean) => marksOf(bean).includes(mark)).length;
      const filter = button(
        { class: `tag ${mark}`, "aria-pressed": "false" },
        () => {
          this.#mark = this.#mark === mark ? undefined : mark;
          for (const each of filters) each.ariaPressed = String(each === filter && !!this.#mark);
          this.#search();
        },
        `${mark} ${count}`,
      );
      return count > 0 ? [filter] : [];
    });
    this.#filters.replaceChildren(...filters);
    this.#search();
  }

  mark(selected: string | undefined): void {
    for (const { bean, row } of this.#rows) {
      row.classList.toggle("selected", bean.id === selected);
      if (bean.id === selected) row.scrollIntoView({ block: "nearest" });
    }
  }

  #step(event: KeyboardEvent): void {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    const from = event.target as HTMLElement;
    const down = from === this.input ? this.#list.firstElementChild : from.nextElementSibling;
    ((event.key === "ArrowDown" ? down : (from.previousElementSibling ?? this.input)) as HTMLElement | null)?.focus();
  }

  #search(): void {
    const query = this.input.value.trim().toLowerCase();
    const words = query.split(/\s+/);
    const rank = ({ name }: BeanView): number =>
      name.toLowerCase() === query ? 0 : name.toLowerCase().includes(query) ? 1 : 2;
    const rows = this.#rows
      .filter((row) => words.every((word) => row.words.includes(word)))
      .filter(({ bean }) => !this.#mark || marksOf(bean).includes(this.#mark))
      .sort((a, b) => rank(a.bean) - rank(b.bean));
    this.found = query || this.#mark ? new Set(rows.map(({ bean }) => bean.id)) : undefined;
    this.#status.textContent = `${this.found ? `${rows.length} of ` : ""}${counted(this.#rows.length, "bean")}`;
    this.#list.replaceChildren(...rows.map(({ row }) => row));
    this.changed();
  }
}
