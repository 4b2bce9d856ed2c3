// `weftly report`: the weave, without places or anything else that an unrelated edit would change.
import { diffArrays } from "diff";
import { methodTitle, stepLabel } from "./text/explanations.js";
import { printable } from "./text/lines.js";
import type { ApplicationView, BeanView } from "./views.js";

export interface Report {
  readonly applications: readonly {
    readonly name: string;
    readonly profiles?: readonly string[];
    readonly methods: readonly { readonly method: string; readonly bean: string; readonly steps: readonly string[] }[];
    readonly introductions: readonly string[];
    readonly unused: readonly string[];
  }[];
}

/** A heading whose lines differ. Each line starts with `+`, `-` or a space. */
export interface Change {
  readonly heading: string;
  readonly lines: readonly string[];
}

const HEADER = "# Written by `weftly report`. Under each method stands its chain, outermost first.";

/** By code unit, which no locale changes. */
function sorted<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return items.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b))));
}

const beanText = ({ name, conditions }: BeanView): string =>
  conditions.length > 0 ? `${name} under ${conditions.join(" and ")}` : name;

export function reportOf(views: readonly ApplicationView[]): Report {
  const applications = sorted(views, ({ name }) => name).map(({ name, profiles, beans }) => {
    const methods = beans.flatMap((bean) =>
      bean.methods.map((method) => ({
        method: methodTitle(method),
        bean: beanText(bean),
        // That a call of a @Bean method gives the shared bean is wiring, and would bury the advice.
        steps: method.steps
          .filter(({ kind, what }) => kind !== "container" || !what.startsWith("@Bean"))
          .map((step) => `${step.kind} ${stepLabel(step)}`),
      })),
    );
    return {
      name,
      profiles: profiles?.toSorted(),
      methods: sorted(methods, ({ method, bean }) => `${method} ${bean}`).filter(({ steps }) => steps.length > 0),
      introductions: beans.flatMap((bean) => bean.introductions.map((text) => `${beanText(bean)} gets ${text}`)).sort(),
      unused: beans.flatMap((bean) => (bean.unused ? `${beanText(bean)}: ${bean.type}` : [])).sort(),
    };
  });
  return { applications };
}

export function reportText({ applications }: Report): string {
  const block = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[heading, ...lines.map((line) => `  ${line}`)].map(printable).join("\n")] : [];
  const blocks = applications.flatMap(({ name, profiles, methods, introductions, unused }) => [
    printable(`Application ${name}${profiles ? `, with the profiles ${profiles.join(", ")}` : ""}`),
    ...methods.flatMap(({ method, bean, steps }) => block(`${method} (${bean} in ${name})`, steps)),
    ...block(`Introductions in ${name}`, introductions),
    ...block(`Unused beans in ${name}`, unused),
  ]);
  return `${[HEADER, ...blocks].join("\n\n")}\n`;
}

function blocksOf(text: string): Map<string, string[]> {
  const blocks = new Map<string, string[]>();
  let current: string[] = [];
  // Git may have changed the line ends, and a reviewer may have added comments.
  for (const line of text.replace(/^\uFEFF/, "").split(/\r?\n/)) {
    if (/^\s*(#|$)/.test(line)) continue;
    if (!line.startsWith(" ")) blocks.set(line.trimEnd(), (current = blocks.get(line.trimEnd()) ?? []));
    current.push(line.trimEnd());
  }
  return blocks;
}

/** What differs between two texts of the report, method by method. */
export function changesBetween(before: string, after: string): Change[] {
  const [old, now] = [blocksOf(before), blocksOf(after)];
  return [...new Set([...old.keys(), ...now.keys()])].sort().flatMap((heading) => {
    const parts = diffArrays(old.get(heading) ?? [], now.get(heading) ?? []);
    if (!parts.some(({ added, removed }) => added || removed)) return [];
    const lines = parts.flatMap(({ added, removed, value }) =>
      value.map((line) => `${added ? "+" : removed ? "-" : " "} ${line}`),
    );
    return { heading, lines };
  });
}
