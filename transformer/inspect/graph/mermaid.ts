import { printable } from "../text/lines.js";
import type { ApplicationView } from "../views.js";
import { edgesOf, marksOf, type Edge } from "./edges.js";

/** Labels are read as HTML and Markdown, so all but plain characters become entities. */
function escaped(text: string): string {
  return printable(text).replace(/[^\p{L}\p{N} ,]/gu, (character) => `#${character.codePointAt(0)};`);
}

const ARROWS: Record<Edge["kind"], string> = { gets: "-->", deferred: "-.->", cycle: "==>", advice: "-.-o" };

const STYLES = {
  aspect: "fill:#f1e9ff,stroke:#7c4dd6,color:#1c2330",
  advised: "fill:#e2f6f1,stroke:#12866f,color:#1c2330",
  cycle: "stroke:#d9480f,stroke-width:2px",
  conditional: "stroke-dasharray:5 3",
  unused: "fill:#f1f3f5,color:#687284",
};

export function mermaidOf(applications: readonly ApplicationView[]): string {
  const beans = applications.flatMap((application) => application.beans);
  const ids = new Map(beans.map(({ id }, index) => [id, `b${index}`]));
  const nodes = applications.flatMap(({ name, beans }, index) => {
    const lines = beans.map((bean) => `${ids.get(bean.id)}["${escaped(bean.name)}<br>${escaped(bean.type)}"]`);
    if (applications.length === 1) return lines;
    return [`subgraph a${index}["${escaped(name)}"]`, ...lines.map((line) => `  ${line}`), "end"];
  });
  const edges = edgesOf(beans).map(({ from, to, kind }) => `${ids.get(from)} ${ARROWS[kind]} ${ids.get(to)}`);
  const classes = Object.entries(STYLES).flatMap(([mark, style]) => {
    const marked = beans.filter((bean) => marksOf(bean).includes(mark)).map(({ id }) => ids.get(id));
    return marked.length > 0 ? [`classDef ${mark} ${style}`, `class ${marked.join(",")} ${mark}`] : [];
  });
  return `${["flowchart LR", ...nodes, ...edges, ...classes].join("\n  ")}\n`;
}
