import { printable } from "../text/lines.js";
import type { ApplicationView, BeanView } from "../views.js";
import { edgesOf, marksOf, type Edge } from "./edges.js";

/** Graphviz reads entities and backslash codes even in quoted labels. */
function escaped(text: string): string {
  return printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
}

const EDGES: Record<Edge["kind"], string> = {
  gets: "",
  deferred: " [style=dashed]",
  cycle: ' [color="#d9480f", penwidth=2]',
  advice: ' [color="#7c4dd6", style=dotted, arrowhead=odot]',
};

const MARKS: Readonly<Record<string, string>> = {
  aspect: 'fillcolor="#f1e9ff", color="#7c4dd6"',
  advised: 'fillcolor="#e2f6f1", color="#12866f"',
  cycle: 'color="#d9480f", penwidth=2',
  conditional: 'style="rounded,filled,dashed"',
  unused: 'fontcolor="#687284"',
};

export function dotOf(applications: readonly ApplicationView[]): string {
  const beans = applications.flatMap((application) => application.beans);
  const ids = new Map(beans.map(({ id }, index) => [id, `b${index}`]));
  const node = (bean: BeanView): string => {
    const label = `label="${escaped(bean.name)}\\n${escaped(bean.type)}"`;
    return `${ids.get(bean.id)} [${[label, ...marksOf(bean).map((mark) => MARKS[mark])].join(", ")}];`;
  };
  const nodes = applications.flatMap(({ name, beans }, index) =>
    applications.length === 1
      ? beans.map(node)
      : [`subgraph cluster_${index} {`, `  label="${escaped(name)}";`, ...beans.map((bean) => `  ${node(bean)}`), "}"],
  );
  const lines = [
    "rankdir=LR;",
    'node [shape=box, style="rounded,filled", fillcolor=white, color="#8b95a7", fontname=Helvetica];',
    'edge [color="#8b95a7"];',
    ...nodes,
    ...edgesOf(beans).map(({ from, to, kind }) => `${ids.get(from)} -> ${ids.get(to)}${EDGES[kind]};`),
  ];
  return `digraph beans {\n  ${lines.join("\n  ")}\n}\n`;
}
