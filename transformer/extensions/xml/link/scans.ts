// <context:component-scan>, as the @ComponentScan that says the same.
import { fail } from "../../../../runtime/xml/problem.js";
import type { XmlElement } from "../../../../runtime/xml/read/elements.js";
import { content, flag, word, words } from "../../../../runtime/xml/read/schema.js";
import type { BeanSource } from "../../../link/beans/collect.js";
import { componentScan } from "../../../link/beans/component-scan.js";
import type { Linker } from "../../../link/linker.js";
import type { Finding } from "../../../messages/finding.js";
import type { Value } from "../../../model/declarations.js";
import { beanFilesOf } from "../bean-files.js";
import { checked } from "./checked.js";
import { profileConditions } from "./variants.js";

const text = (value: string): Value => ({ kind: "constant", value });

function filterOf(linker: Linker, element: XmlElement): Value {
  const type = word(element, "type")!.text;
  const expression = word(element, "expression")!;
  if (type === "regex" || type === "aspectj") {
    return { kind: "object", entries: [[type === "regex" ? "regex" : "pattern", text(expression.text)]] };
  }
  const ours = linker.model.decorators.stereotypes.find((name) =>
    new RegExp(`^(weftly[#.]|org\\.(springframework|aspectj)\\.[a-z.]+)?${name}$`).test(expression.text),
  );
  const found =
    ours && type === "annotation"
      ? { key: `weftly#${ours}` }
      : beanFilesOf(linker).classes.declarationNamed(expression.text);
  if ("problem" in found) fail("unknown-class", expression.at, ...found.problem);
  return {
    kind: "object",
    entries: [[type === "annotation" ? type : "assignableTo", { kind: "reference", key: found.key }]],
  };
}

export const beanFileScans: BeanSource = (base, holder, conditions) => {
  const own = beanFilesOf(base).imports.filter(({ owner }) => owner === holder.key);
  for (const [{ problems }, statement] of own.flatMap((each) => each.statements.map((one) => [each, one] as const))) {
    if (statement.kind !== "directive" || statement.tag !== "context:component-scan") continue;
    const { element, when } = statement;
    // Whether a fault under a profile counts is decided with the file's other faults.
    const collector =
      when.length > 0 ? { ...base, report: (finding: Finding) => void problems.push({ finding, when }) } : base;
    checked(collector, element.at, () => {
      const filters = (name: string): Value => ({
        kind: "array",
        items: content(element).flatMap((child) => (child.name === name ? filterOf(collector, child) : [])),
      });
      const options: Value = {
        kind: "object",
        entries: [
          ["includeFilters", filters("include-filter")],
          ["excludeFilters", filters("exclude-filter")],
          ["useDefaultFilters", { kind: "constant", value: flag(element, "use-default-filters") }],
        ],
      };
      const packages = word(element, "base-package")!;
      const where = words(packages).map((each) => each.text.replace(/\.\*\*?$/, ""));
      // Unlike the root's own scan, it covers only what it names. Folders start from the bean file.
      const from = {
        ...holder,
        at: { ...holder.at, file: where.some((each) => each.startsWith(".")) ? element.at.file : holder.at.file },
      };
      const found = componentScan(collector, collector.root, { holder: from, where, options, at: packages.at });
      for (const type of found) base.addClass(type, [...conditions, ...profileConditions(when, element.at)]);
    });
  }
};
